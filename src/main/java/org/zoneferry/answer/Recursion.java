package org.zoneferry.answer;

import org.zoneferry.dns.Reply;
import org.zoneferry.dns.Requester;

/** A resolver, as query threads see it. Neither method blocks or allocates. */
public interface Recursion {
  /** Whether a client gets recursion and the cache. */
  boolean serves(Requester requester);

  /** Finishes a reply that has no records yet, or returns false and leaves it alone. */
  boolean answerFromCache(Reply reply);
}
