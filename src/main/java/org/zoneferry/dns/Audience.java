package org.zoneferry.dns;

/** A set of clients. It is asked for every query, from any thread, and must not allocate. */
public interface Audience {
  boolean includes(Requester requester);
}
