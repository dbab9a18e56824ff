package org.zoneferry.zone;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireNames;

/** The members that a catalog zone lists (RFC 9432), keyed by their names in lower case. */
public record CatalogZone(Map<Name, Member> members) {
  private static final String SCHEMA_VERSION = "2";
  private static final Name INVALID = Name.parse("invalid");
  private static final int REFRESH = 3600;
  private static final int RETRY = 60;
  private static final int EXPIRE = 0x7fff_fffe;

  /**
   * One member zone.
   *
   * @param label its unique label; under a new one, the zone starts afresh (section 5.4)
   * @param newOwner the catalog zone that may take it over (section 4.3.1)
   */
  public record Member(String label, List<String> groups, @Nullable Name newOwner) {
    /** A member whose label follows from its name, and so is the same on every run. */
    public static Member of(Name zone, List<String> groups, @Nullable Name newOwner) {
      byte[] hash = Nsec3Parameters.newDigest().digest(zone.toLowerCase().wire());
      return new Member(HexFormat.of().formatHex(hash, 0, 16), groups, newOwner);
    }
  }

  /** Reads the members, or fails if section 5.1 calls the catalog zone broken. */
  public static CatalogZone parse(Zone zone) throws InvalidZoneException {
    if (zone.origin().length() > Name.MAX_LENGTH - Name.MAX_LABEL_LENGTH) {
      throw broken(zone.origin(), Type.SOA, "the name is too long for a catalog zone");
    }
    Name version = zone.origin().child("version");
    if (!zone.records(version, Type.TXT).stream()
        .map(CatalogZone::text)
        .toList()
        .equals(List.of(SCHEMA_VERSION))) {
      throw broken(version, Type.TXT, "a catalog zone needs exactly one version, \"2\"");
    }
    Name list = zone.origin().child("zones");
    Map<Name, Member> members = new LinkedHashMap<>();
    for (Node node : zone.nodes()) {
      int parent = WireNames.skipLabels(node.page(), node.nameAt(), 1);
      if (node.has(Type.PTR) && list.matches(node.page(), parent, node.first() - parent)) {
        Name entry = node.name();
        Name member = requireNonNull(target(zone, entry));
        if (members.put(member, member(zone, entry)) != null) {
          throw broken(entry, Type.PTR, member + " is listed under two labels");
        }
      }
    }
    return new CatalogZone(members);
  }

  /** The zone that lists these members. */
  public Zone toZone(Name origin, Serial serial) throws InvalidZoneException {
    ByteBuffer soa =
        ByteBuffer.allocate(2 * INVALID.length() + 20).put(INVALID.wire()).put(INVALID.wire());
    soa.putInt((int) serial.value()).putInt(REFRESH).putInt(RETRY).putInt(EXPIRE).putInt(0);
    ZoneBuilder builder = new ZoneBuilder(origin, SizeLimit.NONE);
    builder.add(new ResourceRecord(origin, Type.SOA, 0, soa.array()));
    builder.add(new ResourceRecord(origin, Type.NS, 0, INVALID.wire()));
    builder.add(txt(origin.child("version"), SCHEMA_VERSION));
    Name list = origin.child("zones");
    members.forEach(
        (name, member) -> {
          Name entry = list.child(member.label);
          builder.add(new ResourceRecord(entry, Type.PTR, 0, name.wire()));
          member.groups.forEach(group -> builder.add(txt(entry.child("group"), group)));
          if (member.newOwner != null) {
            builder.add(
                new ResourceRecord(entry.child("coo"), Type.PTR, 0, member.newOwner.wire()));
          }
        });
    return builder.build();
  }

  private static Member member(Zone zone, Name entry) throws InvalidZoneException {
    String label = new String(entry.toLowerCase().firstLabel(), ISO_8859_1);
    if (entry.length() + ".group".length() > Name.MAX_LENGTH) {
      return new Member(label, List.of(), null);
    }
    List<String> groups =
        zone.records(entry.child("group"), Type.TXT).stream().map(CatalogZone::text).toList();
    return new Member(label, groups, target(zone, entry.child("coo")));
  }

  private static @Nullable Name target(Zone zone, Name owner) throws InvalidZoneException {
    List<ResourceRecord> pointers = zone.records(owner, Type.PTR);
    if (pointers.size() > 1) {
      throw broken(owner, Type.PTR, "there must be exactly one such record");
    }
    return pointers.isEmpty() ? null : Name.copyOf(pointers.get(0).rdata(), 0).toLowerCase();
  }

  private static String text(ResourceRecord txt) {
    byte[] rdata = txt.rdata();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (int at = 0; at < rdata.length; at += Octets.u8(rdata, at) + 1) {
      text.write(rdata, at + 1, Math.min(Octets.u8(rdata, at), rdata.length - at - 1));
    }
    return text.toString(UTF_8);
  }

  private static ResourceRecord txt(Name owner, String value) {
    byte[] text = value.getBytes(UTF_8);
    ByteArrayOutputStream rdata = new ByteArrayOutputStream();
    for (int at = 0; at == 0 || at < text.length; at += 255) {
      int length = Math.min(255, text.length - at);
      rdata.write(length);
      rdata.write(text, at, length);
    }
    return new ResourceRecord(owner, Type.TXT, 0, rdata.toByteArray());
  }

  private static InvalidZoneException broken(Name owner, int type, String cause) {
    return new InvalidZoneException(List.of(new ZoneProblem(owner, type, cause)));
  }
}
