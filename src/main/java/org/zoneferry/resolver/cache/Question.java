package org.zoneferry.resolver.cache;

import org.xbill.DNS.DClass;
import org.xbill.DNS.ExtendedFlags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.OPTRecord;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.dns.Edns;

/** A name and a type, in class IN. */
public record Question(Name name, int type) {
  /** The name whose zone has the answer: a DS record is the parent's. */
  public Name home() {
    return type == Type.DS ? parent() : name;
  }

  public Name parent() {
    return name.labels() > 1 ? new Name(name, 1) : name;
  }

  /** A query that asks for signatures too. */
  public Message toQuery() {
    Message query = toPlainQuery();
    query.addRecord(new OPTRecord(Edns.UDP_SIZE, 0, 0, ExtendedFlags.DO), Section.ADDITIONAL);
    return query;
  }

  /** A query without EDNS. Whoever sends it gives it an ID. */
  public Message toPlainQuery() {
    Message query = new Message(0);
    query.addRecord(Record.newRecord(name, type, DClass.IN), Section.QUESTION);
    return query;
  }

  @Override
  public String toString() {
    return name + " " + Type.string(type);
  }
}
