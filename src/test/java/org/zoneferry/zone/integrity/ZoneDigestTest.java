package org.zoneferry.zone.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zone.integrity.SignedZones.TEXT;
import static org.zoneferry.zone.integrity.SignedZones.build;
import static org.zoneferry.zone.integrity.SignedZones.edit;
import static org.zoneferry.zone.integrity.SignedZones.records;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Serial;
import org.zoneferry.dns.Type;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.integrity.ZoneDigest.Verdict;
import org.zoneferry.zonefile.RecordText;

class ZoneDigestTest {
  /** A ZONEMD record below the apex is data like any other. */
  private static final String ZONE = TEXT + "www ZONEMD 1 1 240 0123456789abcdef01234567\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"1:1", "1:2"})
  void theDigestOfASignedZoneFromLdnsIsVerified(String schemeAndHash) throws IOException {
    SignedZones signer = new SignedZones(folder);
    List<ResourceRecord> signed =
        ldns("-z " + schemeAndHash + " zone " + signer.newKey("ECDSAP256SHA256", "-f KSK"));
    assertThat(ZoneDigest.verify(build(signed))).isEqualTo(new Verdict.Verified());
    assertThat(ZoneDigest.verify(edit(signed, "192.0.2.4", "")))
        .isInstanceOf(Verdict.Mismatch.class);
  }

  @Test
  void aFreshDigestIsTheOneThatLdnsMakes() throws IOException {
    Zone stale = build(records(ZONE + "@ ZONEMD 1 1 240 0123456789abcdef01234567"));
    assertThat(ZoneDigest.withDigest(stale).apex().records(Type.ZONEMD))
        .singleElement()
        .extracting(RecordText::formatData)
        .isEqualTo(
            RecordText.formatData(
                build(ldns("-Z -z 1:1 zone")).apex().records(Type.ZONEMD).get(0)));
  }

  /** The types whose names RFC 4034 section 6.2 lowers, and whose data is not a name alone. */
  @ParameterizedTest
  @ValueSource(
      strings = {"A6 64 ::4142 %s", "A6 128 %s", "NXT %s A", "PX 1 %s %<s", "KX 1 %s", "RP %s %<s"})
  void theCaseOfANameInDataDoesNotChangeTheDigest(String record) {
    assertThat(digestWith(record.formatted("Net.EXAMPLE.")))
        .isEqualTo(digestWith(record.formatted("net.example.")));
  }

  @Test
  void theAddressInA6DataIsNotTakenForLetters() {
    assertThat(digestWith("A6 64 ::4142 a.")).isNotEqualTo(digestWith("A6 64 ::6162 a."));
  }

  private static byte[] digestWith(String record) {
    Zone zone = ZoneDigest.withDigest(build(records(ZONE + "old 60 " + record)));
    return zone.apex().records(Type.ZONEMD).get(0).rdata();
  }

  @Test
  void removingTheDigestRestoresTheZone() {
    Zone zone = build(records(ZONE));
    Zone restored = ZoneDigest.withoutDigest(ZoneDigest.withDigest(zone));
    assertThat(ZoneDigest.verify(restored)).isEqualTo(new Verdict.Absent());
    assertThat(restored.recordCount()).isEqualTo(zone.recordCount());
    assertThat(restored.serial()).isEqualTo(zone.serial());
  }

  @Test
  void aDigestForAnotherSerialIsAMismatch() {
    Zone zone = ZoneDigest.withDigest(build(records(ZONE))).withSerial(new Serial(8));
    assertThat(ZoneDigest.verify(zone))
        .isEqualTo(new Verdict.Mismatch("the ZONEMD record is for serial 7, but the zone has 8"));
  }

  @Test
  void oneGoodRecordIsEnoughUnlessItsHashIsRepeated() {
    String good =
        RecordText.format(
                ZoneDigest.withDigest(build(records(ZONE))).apex().records(Type.ZONEMD).get(0))
            + "\n";
    assertThat(verify(good + "@ ZONEMD 7 1 2 " + "00".repeat(64)))
        .isEqualTo(new Verdict.Verified());
    assertThat(verify(good + "@ ZONEMD 7 1 1 " + "00".repeat(48)))
        .isInstanceOf(Verdict.Mismatch.class);
    assertThat(verify("@ ZONEMD 7 240 1 " + "00".repeat(48))).isEqualTo(new Verdict.Unsupported());
  }

  private static Verdict verify(String digests) {
    return ZoneDigest.verify(build(records(ZONE + digests)));
  }

  private List<ResourceRecord> ldns(String arguments) throws IOException {
    Files.writeString(folder.resolve("zone"), ZONE);
    new SignedZones(folder).run("ldns-signzone", "-o example.com -f signed " + arguments);
    return records(Files.readString(folder.resolve("signed")));
  }
}
