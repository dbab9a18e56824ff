package org.zoneferry.zone.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zone.integrity.SignedZones.ORIGIN;
import static org.zoneferry.zone.integrity.SignedZones.TEXT;
import static org.zoneferry.zone.integrity.SignedZones.build;
import static org.zoneferry.zone.integrity.SignedZones.edit;
import static org.zoneferry.zone.integrity.SignedZones.records;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.zone.Zone;
import org.zoneferry.zone.ZoneProblem;
import org.zoneferry.zonefile.TrustAnchorFile;

class DnssecValidatorTest {
  private static final String NOTHING = "^$";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "RSASHA256,''",
    "RSASHA512,-3 -",
    "ECDSAP256SHA256,-3 AB12 -H 3",
    "ECDSAP384SHA384,''",
    "ED25519,-3 - -A",
    "ED448,''"
  })
  void aZoneThatBindSignedIsValid(String algorithm, String options) throws IOException {
    SignedZones signer = new SignedZones(folder);
    String keyFile = signer.newKey(algorithm, "-f KSK") + ".key";
    signer.newKey(algorithm);
    Zone zone = build(signer.sign(TEXT, options));
    assertThat(problems(zone)).isEmpty();
    for (String anchors : List.of(keyFile, "dsset-example.com.")) {
      assertThat(
              DnssecValidator.validate(
                  zone, TrustAnchorFile.read(folder.resolve(anchors), ORIGIN), Instant.now()))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-n", "-n -p"})
  void aZoneThatLdnsSignedIsValid(String options) throws IOException {
    SignedZones signer = new SignedZones(folder);
    String key = signer.newKey("ECDSAP256SHA256", "-f KSK");
    Files.writeString(folder.resolve("zone"), TEXT);
    signer.run("ldns-signzone", "-o example.com " + options + " zone " + key);
    assertThat(problems(build(records(Files.readString(folder.resolve("zone.signed")))))).isEmpty();
  }

  @Test
  void anUnsignedZoneIsAProblem() {
    assertThat(problems(build(records(TEXT))))
        .containsExactly("example.com. DNSKEY: the zone is not signed: it has no zone key");
  }

  @Test
  void changedRecordsAndMissingSignaturesAreFound() throws IOException {
    List<ResourceRecord> signed = signed("");
    assertOnly(
        edit(signed, "192.0.2.3", ""),
        "www.example.com. A: the signature by key \\d+ does not match the records");
    assertOnly(
        edit(signed, "^secure.* RRSIG DS", ""),
        "secure.example.com. DS: the records have no signature");
    assertThat(problems(edit(signed, NOTHING, "more.secure 5 A 192.0.2.9"))).isEmpty();
  }

  @Test
  void signaturesHoldOnlyForTheirTime() throws IOException {
    Zone zone = build(signed(""));
    Instant expiry = SignatureExpiry.earliest(zone, Instant.now()).orElseThrow();
    assertThat(DnssecValidator.validate(zone, List.of(), expiry)).isEmpty();
    assertThat(DnssecValidator.validate(zone, List.of(), expiry.plusSeconds(1)).toString())
        .contains("expired at " + expiry);
    assertThat(
            DnssecValidator.validate(zone, List.of(), Instant.now().minus(Duration.ofDays(1)))
                .toString())
        .contains("not valid until");
  }

  @Test
  void anAnchorMustMatchAKeyThatSignsTheKeys() throws IOException {
    SignedZones signer = new SignedZones(folder);
    signer.newKey("ED25519", "-f KSK");
    Path zoneSigningKey = folder.resolve(signer.newKey("ED25519") + ".key");
    Zone zone = build(signer.sign(TEXT, "-x"));
    assertThat(
            DnssecValidator.validate(
                    zone, TrustAnchorFile.read(zoneSigningKey, ORIGIN), Instant.now())
                .toString())
        .contains("vouches for the keys");

    List<ResourceRecord> digests =
        TrustAnchorFile.read(folder.resolve("dsset-example.com."), ORIGIN);
    digests.forEach(ds -> ds.rdata()[10]++);
    assertThat(DnssecValidator.validate(zone, digests, Instant.now()).toString())
        .contains("none of the zone's keys");
  }

  @Test
  void aBrokenNsecChainIsFound() throws IOException {
    List<ResourceRecord> signed = signed("");
    assertOnly(
        edit(signed, "^www", ""),
        "\\*.wild.example.com. NSEC: the chain leads to www.example.com., but the next name is example.com.");
    assertOnly(
        edit(signed, "^www.* NSEC ", ""), "www.example.com. NSEC: the name has no NSEC record");
    assertOnly(
        edit(signed, "^secure.* IN (RRSIG )?DS ", ""),
        "secure.* lists NS DS RRSIG NSEC, but the name has NS RRSIG NSEC");
    assertOnly(edit(signed, " NSEC ", ""), ".* neither NSEC records nor .*");
  }

  @Test
  void aBrokenNsec3ChainIsFound() throws IOException {
    List<ResourceRecord> signed = signed("-3 -");
    assertOnly(edit(signed, "^www", ""), ".* NSEC3: the record matches no name in the zone");
    assertOnly(
        edit(signed, "IN (RRSIG )?MX ", ""), "example.com. NSEC3: the record lists NS SOA MX .*");
    assertOnly(edit(signed, NOTHING, "new 5 NS ns"), "new.example.com. NSEC3: .* does not opt out");
    String hashOfEmpty =
        new SignedZones(folder).run("nsec3hash", "- 1 0 empty.example.com").substring(0, 32);
    assertThat(problems(edit(signed, "(?i)^" + hashOfEmpty, "")))
        .hasSize(2)
        .anyMatch(problem -> problem.contains("does not lead to the next record"))
        .anyMatch(
            problem ->
                problem.startsWith(
                    "empty.example.com. NSEC3: the name has no NSEC3 record, which"));
  }

  @Test
  void optOutExcusesOnlyInsecureDelegations() throws IOException {
    List<ResourceRecord> signed = signed("-3 - -A");
    assertThat(problems(edit(signed, NOTHING, "new.under.new 5 NS ns"))).isEmpty();
    assertThat(problems(edit(signed, NOTHING, "new 5 NS ns\nnew 5 DS 1 1 200 AB")))
        .anyMatch(problem -> problem.startsWith("new.example.com. NSEC3: the name has no NSEC3"));
  }

  @Test
  void malformedKeysAndSignaturesAreProblemsAndTheListIsCapped() throws IOException {
    List<ResourceRecord> signed = signed("");
    assertOnly(
        edit(signed, "IN DNSKEY", "@ 5 DNSKEY \\# 1 01\n@ 5 DNSKEY 257 3 8 AA=="),
        "example.com. DNSKEY: .*");
    assertThat(problems(edit(signed, NOTHING, "$GENERATE 1-500 a$ TXT x"))).hasSize(100);
  }

  private List<ResourceRecord> signed(String options) throws IOException {
    SignedZones signer = new SignedZones(folder);
    signer.newKey("ED25519", "-f KSK");
    return signer.sign(TEXT, "-z " + options);
  }

  private static List<String> problems(Zone zone) {
    return DnssecValidator.validate(zone, List.of(), Instant.now()).stream()
        .map(ZoneProblem::toString)
        .toList();
  }

  private static void assertOnly(Zone zone, String pattern) {
    assertThat(problems(zone)).singleElement().asString().matches(pattern);
  }
}
