package org.zoneferry.dns;

import java.util.Arrays;

/**
 * One record of class IN in reusable arrays, so that a million records can pass from a parser to a
 * builder without a million objects. Its contents last until its producer fills it again.
 */
public final class RecordBuffer {
  private final byte[] owner = new byte[Name.MAX_LENGTH + Long.BYTES];
  private int ownerLength;
  private int type;
  private int ttl;
  private byte[] rdata = new byte[256];
  private int rdataLength;

  /** The uncompressed owner, from index 0. Producers write into it, then set its length. */
  public byte[] owner() {
    return owner;
  }

  public int ownerLength() {
    return ownerLength;
  }

  public void setOwnerLength(int length) {
    ownerLength = length;
  }

  public int type() {
    return type;
  }

  public void setType(int type) {
    this.type = type;
  }

  public int ttl() {
    return ttl;
  }

  public void setTtl(int ttl) {
    this.ttl = ttl;
  }

  /** The uncompressed data, from index 0. */
  public byte[] rdata() {
    return rdata;
  }

  /** The data array, grown if need be, for a producer to write into before it sets the length. */
  public byte[] rdataWithRoom(int capacity) {
    if (capacity > rdata.length) {
      rdata = Octets.ensure(rdata, capacity);
    }
    return rdata;
  }

  public int rdataLength() {
    return rdataLength;
  }

  public void setRdataLength(int length) {
    rdataLength = length;
  }

  public RecordBuffer set(ResourceRecord record) {
    ownerLength = record.owner().length();
    System.arraycopy(record.owner().wire(), 0, owner, 0, ownerLength);
    type = record.type();
    ttl = record.ttl();
    rdataLength = record.rdata().length;
    System.arraycopy(record.rdata(), 0, rdataWithRoom(rdataLength), 0, rdataLength);
    return this;
  }

  public ResourceRecord toRecord() {
    return new ResourceRecord(Name.copyOf(owner, 0), type, ttl, Arrays.copyOf(rdata, rdataLength));
  }
}
