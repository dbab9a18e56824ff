package org.zoneferry.dns;

import org.jspecify.annotations.Nullable;

/** Who sent a request, and how. One instance is filled again for each request. */
public final class Requester {
  private final AddressBuffer address = new AddressBuffer();
  private final AddressBuffer asked = new AddressBuffer();
  private @Nullable Name key;
  private boolean overTls;

  public AddressBuffer address() {
    return address;
  }

  /** The address of ours that the request came to. */
  public AddressBuffer asked() {
    return asked;
  }

  /** The key that validly signed the request. */
  public @Nullable Name key() {
    return key;
  }

  public boolean isOverTls() {
    return overTls;
  }

  public void setCredentials(@Nullable Name signedWith, boolean tls) {
    key = signedWith;
    overTls = tls;
  }

  /** A copy that outlives the next request. */
  public Requester copy() {
    Requester copy = new Requester();
    copy.address.set(address);
    copy.asked.set(asked);
    copy.setCredentials(key, overTls);
    return copy;
  }
}
