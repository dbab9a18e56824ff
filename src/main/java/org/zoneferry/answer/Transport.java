package org.zoneferry.answer;

/** How a request arrived. */
public enum Transport {
  UDP,
  TCP,
  TLS
}
