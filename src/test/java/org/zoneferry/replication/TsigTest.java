package org.zoneferry.replication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.zoneferry.testing.Dig.query;
import static org.zoneferry.testing.TestServer.zone;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Section;
import org.xbill.DNS.TSIG;
import org.xbill.DNS.TSIGRecord;
import org.zoneferry.testing.Dig;
import org.zoneferry.testing.ScriptedPrimary;
import org.zoneferry.testing.SecondaryTest;
import org.zoneferry.testing.TestServer;

class TsigTest extends SecondaryTest {
  private static final String OTHER_SECRET = "b3RoZXItb3RoZXItb3RoZXItb3RoZXI=";

  private TestServer startKeyed(String keys, String rules) {
    TestServer server = server("primary");
    server.write("zone", zone(1, "$GENERATE 1-3000 h$ A 192.0.2.1"));
    return server.start(
        keys + "\nzones: [{name: %s, file: zone, allow-transfer: %s}]".formatted(ZONE, rules));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hmac-md5",
        "hmac-sha1",
        "hmac-sha224",
        "hmac-sha256",
        "hmac-sha384",
        "hmac-sha512"
      })
  void everyAlgorithmSignsEveryMessageWhateverTheKeyNamesCase(String algorithm) {
    TestServer server =
        startKeyed(
            "keys: {MyKey: {algorithm: %s, secret: \"%s\"}}"
                .formatted(algorithm, TestServer.SECRET),
            "[{key: mykey}]");
    assertThat(
            server.dig.axfr(
                ZONE, new TSIG(TSIG.algorithmToName(algorithm), "MYKEY", TestServer.SECRET)))
        .hasSize(3002);
    assertThat(server.dig.tcp(query(ZONE, "AXFR")).getRcode()).isEqualTo(Rcode.REFUSED);
  }

  @Test
  void twoKeysAreAcceptedWhileOneIsRotatedAndEachPeerGetsItsOwn() {
    String keys =
        "keys: {old: {algorithm: hmac-sha256, secret: \"%s\"}, new: {algorithm: hmac-sha512, secret: \"%s\"}}"
            .formatted(TestServer.SECRET, OTHER_SECRET);
    TestServer server = startKeyed(keys, "[{key: old}, {key: new}]");
    assertThat(server.dig.axfr(ZONE, new TSIG(TSIG.HMAC_SHA256, "old", TestServer.SECRET)))
        .hasSize(3002);
    server
        .configure(
            keys
                + "\nzones: [{name: %s, file: zone, allow-transfer: [{key: new}]}]".formatted(ZONE))
        .must("reload");
    secondary.start(
        keys
            + "\nzones: [{name: %s, primaries: [{address: \"%s\", key: old}, {address: \"%2$s\", key: new}]}]"
                .formatted(ZONE, server.address()));
    assertThat(secondary.awaitState(ZONE, "ok").at("/primaries/0/error").asText())
        .contains("with key old.");
    assertThat(secondary.get("/v1/status").body()).doesNotContain(TestServer.SECRET, OTHER_SECRET);
  }

  @Test
  void badRequestsGetTheErrorsOfRfc8945() {
    Dig dig = startKeyed(TestServer.KEYS, "127.0.0.1").dig;
    assertThat(tsigReply(dig, TestServer.KEY)).isEqualTo("NOERROR NOERROR signed");
    assertThat(tsigReply(dig, new TSIG(TSIG.HMAC_SHA256, "unknown", TestServer.SECRET)))
        .isEqualTo("NOTAUTH BADKEY unsigned");
    assertThat(tsigReply(dig, new TSIG(TSIG.HMAC_SHA1, "xfr", TestServer.SECRET)))
        .isEqualTo("NOTAUTH BADKEY unsigned");
    assertThat(tsigReply(dig, new TSIG(TSIG.HMAC_SHA256, "xfr", OTHER_SECRET)))
        .isEqualTo("NOTAUTH BADSIG unsigned");
    assertThat(tsigReply(dig, keyAt(Duration.ofHours(1)))).isEqualTo("NOTAUTH BADTIME signed");
    assertThat(describe(dig.udp(withMacCutTo(16)))).isEqualTo("NOTAUTH BADTRUNC signed");
    assertThat(dig.udp(withMacCutTo(9)).getRcode()).isEqualTo(Rcode.FORMERR);
  }

  @ParameterizedTest
  @CsvSource({"99, true, ''", "100, true, more than 99 unsigned", "1, false, last message"})
  void upTo99UnsignedMessagesMayLieBetweenSignedOnes(int unsigned, boolean signLast, String error)
      throws IOException {
    primary.on("AXFR", query -> sparselySigned(query, unsigned, signLast)).start();
    secondary.start(keyedSecondary());
    if (error.isEmpty()) {
      assertThat(secondary.awaitState(ZONE, "ok").path("records").asInt()).isEqualTo(2 + unsigned);
    } else {
      secondary.awaitError(ZONE, error);
      assertThat(secondary.dig.serial(ZONE)).isNull();
    }
  }

  @Test
  void anUnsignedForgedOrSkewedResponseIsRejectedWithItsReason() throws IOException {
    primary.publish(1, OLD).start();
    secondary.start(keyedSecondary()).awaitError(ZONE, "without a signature", "xfr.");
    signWith(new TSIG(TSIG.HMAC_SHA256, "xfr", OTHER_SECRET));
    assertThat(secondary.cli("refresh", ZONE).err()).contains("does not verify");
    signWith(keyAt(Duration.ofMinutes(-20)));
    assertThat(secondary.cli("refresh", ZONE).err())
        .containsPattern("has a clock 120\\d s behind ours");
    assertThat(secondary.dig.serial(ZONE)).isNull();
  }

  @Test
  void aPrimaryWithAKeyMustSignItsNotify() throws IOException {
    secondary.start(keyedSecondary());
    Message notify = ScriptedPrimary.notification(ZONE);
    assertThat(secondary.dig.udp(notify).getRcode()).isEqualTo(Rcode.REFUSED);
    notify.setTSIG(TestServer.KEY);
    assertThat(describe(secondary.dig.udp(notify))).isEqualTo("NOERROR NOERROR signed");
  }

  private String keyedSecondary() {
    return TestServer.KEYS
        + "zones: [{name: %s, primaries: [{address: \"%s\", key: xfr}]}]"
            .formatted(ZONE, primary.address());
  }

  private void signWith(TSIG key) {
    primary.on(
        "AXFR",
        query -> {
          Message reply = ScriptedPrimary.reply(query, primary.whole(1));
          reply.setTSIG(key, Rcode.NOERROR, query.getTSIG());
          return List.of(reply.toWire(Message.MAXLENGTH));
        });
  }

  /** A signed first message, unsigned ones, and a last whose MAC covers them (section 5.3.1). */
  private List<byte[]> sparselySigned(Message query, int unsigned, boolean signLast) {
    Message first = ScriptedPrimary.reply(query, List.of(primary.soa(1), "@ NS ns.example.net."));
    first.setTSIG(TestServer.KEY, Rcode.NOERROR, query.getTSIG());
    List<byte[]> messages = new ArrayList<>(List.of(first.toWire(Message.MAXLENGTH)));
    IntStream.range(0, unsigned)
        .forEach(
            n ->
                messages.add(
                    ScriptedPrimary.reply(query, List.of("h" + n + " A 192.0.2.1")).toWire()));
    Message last = ScriptedPrimary.reply(query, List.of(primary.soa(1)));
    if (signLast) {
      TSIGRecord prior = Dig.parse(messages.get(0)).getTSIG();
      ByteBuffer covered =
          ByteBuffer.allocate(1 << 16).putShort((short) 32).put(prior.getSignature());
      messages.subList(1, messages.size()).forEach(covered::put);
      covered
          .put(last.toWire())
          .putShort((short) 0)
          .putInt((int) prior.getTimeSigned().getEpochSecond())
          .putShort((short) 300);
      last.addRecord(
          withMac(prior, hmac(Arrays.copyOf(covered.array(), covered.position()))),
          Section.ADDITIONAL);
    }
    messages.add(last.toWire());
    return messages;
  }

  private static byte[] hmac(byte[] data) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(secret());
      return mac.doFinal(data);
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  private static SecretKeySpec secret() {
    return new SecretKeySpec(Base64.getDecoder().decode(TestServer.SECRET), "HmacSHA256");
  }

  private static TSIG keyAt(Duration skew) {
    return new TSIG(
        TSIG.HMAC_SHA256, Dig.name("xfr"), secret(), Clock.offset(Clock.systemUTC(), skew));
  }

  private static Message withMacCutTo(int length) {
    Message query = query(ZONE, "SOA");
    TSIGRecord whole = TestServer.KEY.generate(query, query.toWire(), 0, null);
    query.addRecord(
        withMac(whole, Arrays.copyOf(whole.getSignature(), length)), Section.ADDITIONAL);
    return query;
  }

  private static TSIGRecord withMac(TSIGRecord like, byte[] mac) {
    return new TSIGRecord(
        like.getName(),
        DClass.ANY,
        0,
        like.getAlgorithm(),
        like.getTimeSigned(),
        like.getFudge(),
        mac,
        like.getOriginalID(),
        0,
        null);
  }

  private static String tsigReply(Dig dig, TSIG key) {
    Message query = query(ZONE, "SOA");
    query.setTSIG(key);
    return describe(dig.udp(query));
  }

  private static String describe(Message reply) {
    return Rcode.string(reply.getRcode())
        + " "
        + Rcode.TSIGstring(reply.getTSIG().getError())
        + (reply.getTSIG().getSignature().length > 0 ? " signed" : " unsigned");
  }

  @Test
  void aSignedAnswerThatDoesNotFitIsEmptyAndTruncated() {
    TestServer server = server("primary");
    server.write("zone", zone(1, "alias CNAME many", "$GENERATE 1-40 many A 192.0.2.$"));
    server.start(TestServer.KEYS + "zones: [{name: %s, file: zone}]".formatted(ZONE));
    Message query = query("alias." + ZONE, "A");
    query.setTSIG(TestServer.KEY);
    Message reply = server.dig.udp(query);
    assertThat(describe(reply)).isEqualTo("NOERROR NOERROR signed");
    assertThat(reply.getHeader().getFlag(Flags.TC)).isTrue();
    assertThat(reply.getSection(Section.ANSWER)).isEmpty();
  }
}
