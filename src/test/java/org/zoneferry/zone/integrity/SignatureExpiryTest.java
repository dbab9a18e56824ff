package org.zoneferry.zone.integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.zone.integrity.SignedZones.TEXT;
import static org.zoneferry.zone.integrity.SignedZones.build;
import static org.zoneferry.zone.integrity.SignedZones.records;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zoneferry.dns.ResourceRecord;

class SignatureExpiryTest {
  @ParameterizedTest
  @CsvSource({
    "2030-01-01T00:00:00Z, 20300301000000, 20300201000000, 2030-02-01T00:00:00Z",
    "2030-01-01T00:00:00Z, 20291201000000, 20300201000000, 2029-12-01T00:00:00Z",
    "2106-01-01T00:00:00Z, 21060301000000, 21060201000000, 2106-02-01T00:00:00Z",
    "2106-01-01T00:00:00Z, 21060301000000, 21060401000000, 2106-03-01T00:00:00Z"
  })
  void theEarliestIsFoundAlsoWhenPastOrAcrossTheWrap(
      Instant now, String one, String other, Instant earliest) {
    List<ResourceRecord> records =
        records(
            TEXT
                + "www RRSIG A 15 3 300 %s 0 7 @ AQID\nwww RRSIG TXT 15 3 300 %s 0 7 @ AQID"
                    .formatted(one, other));
    assertThat(SignatureExpiry.earliest(build(records), now)).contains(earliest);
  }

  @Test
  void anUnsignedZoneHasNone() {
    assertThat(SignatureExpiry.earliest(build(records(TEXT)), Instant.EPOCH)).isEmpty();
  }
}
