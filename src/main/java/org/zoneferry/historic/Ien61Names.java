package org.zoneferry.historic;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.zoneferry.answer.ZoneAnswers;
import org.zoneferry.dns.DnsClass;
import org.zoneferry.dns.Message;
import org.zoneferry.dns.MessageWriter;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.dns.Requester;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Section;
import org.zoneferry.dns.Type;
import org.zoneferry.dns.WireFormatException;
import org.zoneferry.dns.WireReader;
import org.zoneferry.zone.Catalog;
import org.zoneferry.zone.CatalogSlot;
import org.zoneferry.zone.Node;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneSearch;

/** Translates IEN 61's names, {@code !NET!HOST}, through the catalog. For one thread. */
public final class Ien61Names {
  /** A datagram that every host takes. What does not fit is left out. */
  public static final int MAX_REPLY = 512;

  private static final int MAX_NAMES = 4;
  private static final int MAX_ITEM = 255;
  private static final int HOST_BITS = 0xffffff;
  private static final int UNDETERMINED = 0;
  private static final int NOT_FOUND = 1;
  private static final int BAD_SYNTAX = 2;
  private static final int SIMILAR = 3;
  private static final Pattern SYNTAX =
      Pattern.compile("(?:!([\"-~]+)!)?(#[0-9]{1,8}|[\"$-~][!-~]*)");

  private final Catalog catalog;
  private final ZoneAnswers answers;

  public Ien61Names(Catalog catalog) {
    this.catalog = catalog;
    answers = new ZoneAnswers(catalog);
  }

  /** Null for a block that is itself a reply, lest two servers answer each other for ever. */
  public @Nullable Ien61Block reply(
      Ien61Block request, Map<String, Name> networks, Requester client) {
    List<Ien61Block.Item> asked = request.items();
    if (asked.stream()
        .anyMatch(item -> item.code() == Ien61Block.ADDRESS || item.code() == Ien61Block.ERROR)) {
      return null;
    }
    List<Ien61Block.Item> items = new ArrayList<>();
    if (asked.isEmpty()
        || asked.size() > MAX_NAMES
        || asked.stream().anyMatch(item -> item.code() != Ien61Block.NAME)) {
      items.add(error(UNDETERMINED, "a request is 1 to " + MAX_NAMES + " names"));
      items.addAll(0, asked);
      return new Ien61Block(request.identifier(), items);
    }
    int room =
        MAX_REPLY - Ien61Block.HEAD_LENGTH - asked.stream().mapToInt(Ien61Block.Item::length).sum();
    for (Ien61Block.Item name : asked) {
      List<Ien61Block.Item> results =
          translate(new String(name.data(), US_ASCII), networks, client);
      items.add(name);
      for (int i = 0; i < results.size() && (i == 0 || results.get(i).length() <= room); i++) {
        items.add(results.get(i));
        room -= results.get(i).length();
      }
    }
    return new Ien61Block(request.identifier(), items);
  }

  private List<Ien61Block.Item> translate(
      String text, Map<String, Name> networks, Requester client) {
    Matcher parts = SYNTAX.matcher(text);
    if (!parts.matches()) {
      return List.of(error(BAD_SYNTAX, "improper name syntax"));
    }
    String network =
        parts.group(1) == null
            ? networks.keySet().iterator().next()
            : parts.group(1).toUpperCase(Locale.ROOT);
    Name domain = networks.get(network);
    String host = parts.group(2);
    if (domain == null) {
      return notFound();
    }
    Name name;
    try {
      name = host.startsWith("#") ? domain : below(domain, host);
    } catch (IllegalArgumentException e) {
      return List.of(error(BAD_SYNTAX, "improper name syntax"));
    }
    CatalogSlot slot = catalog.enclosingSlot(name.wire(), 0, name.length());
    if (slot == null || !slot.isVisibleTo(client)) {
      return notFound();
    }
    if (!(slot.entry() instanceof Catalog.Served served)) {
      return List.of(error(UNDETERMINED, "the zone is not available"));
    }
    if (served.confidential()) {
      return notFound();
    }
    List<byte[]> addresses =
        host.startsWith("#")
            ? numbered(served.zone(), domain, Integer.parseInt(host.substring(1)))
            : named(served.zone(), name, client);
    if (!addresses.isEmpty()) {
      return addresses.stream()
          .map(address -> new Ien61Block.Item(Ien61Block.ADDRESS, address))
          .toList();
    }
    return host.startsWith("#")
        ? notFound()
        : similar(served.zone(), below(Name.ROOT, host), domain, network);
  }

  /** As a query would find them, through wildcards and the zone's aliases. */
  private List<byte[]> named(Zone zone, Name name, Requester client) {
    MessageWriter query = new MessageWriter();
    query.begin(0, 0, MAX_REPLY);
    query.writeQuestion(name.wire(), 0, name.length(), Type.A, DnsClass.IN);
    query.commit(Section.QUESTION);
    List<byte[]> addresses = new ArrayList<>();
    try {
      byte[] wire = answers.answer(zone, Arrays.copyOf(query.bytes(), query.length()), client);
      Message response = Message.parse(wire, wire.length);
      WireReader records = response.answers();
      RecordBuffer buffer = new RecordBuffer();
      for (int i = response.count(Section.ANSWER); i > 0; i--) {
        records.readRecord(buffer);
        ResourceRecord record = buffer.toRecord();
        if (record.type() == Type.A) {
          addresses.add(record.rdata());
        }
      }
    } catch (IOException | WireFormatException e) {
      throw new IllegalStateException("our own messages are well formed", e);
    }
    return addresses;
  }

  /** In 1978 an address was 8 bits of network and 24 of host. */
  private static List<byte[]> numbered(Zone zone, Name domain, int number) {
    Set<Integer> found = new TreeSet<>();
    for (Node node : zone.nodes()) {
      for (ResourceRecord record : node.records(Type.A)) {
        int address = Octets.i32(record.rdata(), 0);
        if ((address & HOST_BITS) == number && record.owner().isWithin(domain)) {
          found.add(address);
        }
      }
    }
    return found.stream()
        .map(address -> ByteBuffer.allocate(Integer.BYTES).putInt(address).array())
        .toList();
  }

  /** The names that begin alike. */
  private static List<Ien61Block.Item> similar(
      Zone zone, Name prefix, Name domain, String network) {
    List<Ien61Block.Item> items = new ArrayList<>(List.of(error(SIMILAR, "similar names exist")));
    ZoneSearch.complete(List.of(zone), prefix, domain, Type.A, false).stream()
        .map(match -> match.record().owner())
        .distinct()
        .map(
            owner ->
                Name.copyOf(
                        Arrays.copyOf(
                            Arrays.copyOf(owner.wire(), owner.length() - domain.length()),
                            Name.MAX_LENGTH),
                        0)
                    .toString())
        .map(
            host ->
                "!" + network + "!" + host.substring(0, host.length() - 1).toUpperCase(Locale.ROOT))
        .filter(name -> name.length() <= MAX_ITEM)
        .limit(MAX_REPLY)
        .forEach(name -> items.add(new Ien61Block.Item(Ien61Block.NAME, name.getBytes(US_ASCII))));
    return items.size() > 1 ? items : notFound();
  }

  private static Name below(Name domain, String host) {
    String[] labels = host.split("\\.", -1);
    Name name = domain;
    for (int i = labels.length - 1; i >= 0; i--) {
      if (labels[i].isEmpty()) {
        throw new IllegalArgumentException("an empty label");
      }
      name = name.child(labels[i].getBytes(US_ASCII));
    }
    return name;
  }

  private static List<Ien61Block.Item> notFound() {
    return List.of(error(NOT_FOUND, "name not found"));
  }

  private static Ien61Block.Item error(int code, String text) {
    return new Ien61Block.Item(Ien61Block.ERROR, ((char) code + text).getBytes(US_ASCII));
  }
}
