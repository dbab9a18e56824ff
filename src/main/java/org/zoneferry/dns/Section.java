package org.zoneferry.dns;

/** The sections of a message. */
public enum Section {
  QUESTION(4),
  ANSWER(6),
  AUTHORITY(8),
  ADDITIONAL(10);

  final int countAt;

  Section(int countAt) {
    this.countAt = countAt;
  }
}
