package org.zoneferry.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.Type;
import org.xbill.DNS.Update;

/** Writes UPDATE messages with dnsjava, from lines much like those of nsupdate. */
public final class Updates {
  private Updates() {}

  /**
   * Each line is {@code add NAME TTL TYPE DATA}, or one of {@code delete}, {@code present} and
   * {@code absent} with {@code NAME [TYPE [DATA]]}. {@code key} may be null.
   */
  public static Update of(String zone, TSIG key, String... lines) {
    Update update = new Update(Dig.name(zone));
    try {
      for (String line : lines) {
        apply(update, Dig.name(zone), line);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (key != null) {
      update.setTSIG(key);
    }
    return update;
  }

  /** Sends one over TCP, and returns the response code. */
  public static String send(Dig server, String zone, TSIG key, String... lines) {
    return Rcode.string(server.tcp(of(zone, key, lines)).getRcode());
  }

  private static void apply(Update update, org.xbill.DNS.Name origin, String line)
      throws IOException {
    boolean add = line.startsWith("add ");
    List<String> words = new ArrayList<>(List.of(line.split(" ", add ? 5 : 4)));
    long ttl = add ? Long.parseLong(words.remove(2)) : 0;
    org.xbill.DNS.Name name = org.xbill.DNS.Name.fromString(words.get(1), origin);
    int type = words.size() > 2 ? Type.value(words.get(2)) : Type.ANY;
    Record record =
        words.size() > 3
            ? Record.fromString(name, type, DClass.IN, ttl, words.get(3), origin)
            : null;
    switch (words.get(0) + (record == null ? "" : " data")) {
      case "add data" -> update.add(record);
      case "delete data" -> update.delete(record);
      case "delete" -> update.delete(name, type);
      case "present data" -> update.present(record);
      case "present" -> update.present(name, type);
      case "absent" -> update.absent(name, type);
      default -> throw new IllegalArgumentException(line);
    }
  }
}
