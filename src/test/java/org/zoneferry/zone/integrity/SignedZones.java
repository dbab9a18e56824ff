package org.zoneferry.zone.integrity;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.testing.Tools;
import org.zoneferry.zone.InvalidZoneException;
import org.zoneferry.zone.SizeLimit;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneBuilder;
import org.zoneferry.zonefile.RecordText;

/** A zone with every shape of name, and real signers for it. */
record SignedZones(Path folder) {
  static final Name ORIGIN = Name.parse("example.com");

  static final String TEXT =
      """
      $TTL 300
      @ SOA Ns Admin 7 3600 600 86400 300
      @ NS Ns
      @ MX 10 Ns
      @ HTTPS 1 Ns alpn=h2
      Ns A 192.0.2.1
      www A 192.0.2.2
      www A 192.0.2.3
      *.wild TXT "any"
      deep.below.empty TXT "deep"
      old DNAME Example.ORG.
      secure NS ns.secure
      secure DS 7 13 1 0123456789abcdef0123456789abcdef01234567
      ns.secure A 192.0.2.4
      insecure.only NS insecure.only
      insecure.only A 192.0.2.5
      """;

  static List<ResourceRecord> records(String text) {
    return RecordText.parse(text, ORIGIN);
  }

  static Zone build(List<ResourceRecord> records) {
    ZoneBuilder builder = new ZoneBuilder(ORIGIN, SizeLimit.NONE);
    records.forEach(builder::add);
    try {
      return builder.build();
    } catch (InvalidZoneException e) {
      throw new AssertionError(e);
    }
  }

  /** The zone without the records whose text matches, and with those of more lines. */
  static Zone edit(List<ResourceRecord> records, String removed, String added) {
    Pattern pattern = Pattern.compile(removed);
    return build(
        Stream.concat(
                records.stream()
                    .filter(record -> !pattern.matcher(RecordText.format(record)).find()),
                records(added).stream())
            .toList());
  }

  /** Makes a key, and returns the name of its files without their endings. */
  String newKey(String algorithm, String... options) {
    return run(
            "dnssec-keygen",
            "-q -a " + algorithm + " " + String.join(" ", options) + " example.com")
        .strip();
  }

  /** Signs with BIND and all keys made so far. It also writes the file dsset-example.com. */
  List<ResourceRecord> sign(String text, String options) throws IOException {
    Files.writeString(folder.resolve("zone"), text);
    run("dnssec-signzone", "-q -n 1 -S -o example.com -f signed " + options + " zone");
    return records(Files.readString(folder.resolve("signed")));
  }

  String run(String program, String arguments) {
    Tools.Result result = Tools.run(folder, program, arguments.split(" +", -1));
    assertThat(result.exitCode()).as(result.output()).isZero();
    return result.output();
  }
}
