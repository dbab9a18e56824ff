package org.zoneferry.sign.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.zoneferry.config.SignSettings.Algorithm;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.Octets;
import org.zoneferry.text.TextFile;

/** Keys as BIND keeps them: {@code Kzone.+algorithm+tag.key} and {@code .private}. */
public final class BindKeyFiles {
  private static final Pattern DNSKEY =
      Pattern.compile("\\sDNSKEY\\s+(25[67])\\s+3\\s+(\\d+)\\s([^;]*)");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss").withZone(ZoneOffset.UTC);

  private BindKeyFiles() {}

  /** The zone's keys in a folder, each proven, without those that BIND has withdrawn. */
  public static List<SigningKey> read(Path folder, Name zone, Instant now) {
    Pattern name =
        Pattern.compile(
            Pattern.quote("K" + zone) + "\\+\\d+\\+\\d+\\.key", Pattern.CASE_INSENSITIVE);
    List<SigningKey> keys = new ArrayList<>();
    Path reading = folder;
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files
              .filter(it -> name.matcher(String.valueOf(it.getFileName())).matches())
              .sorted()
              .toList()) {
        reading = Path.of(file.toString().replaceFirst("(?i)key$", "private"));
        Map<String, String> fields = fields(reading);
        if (fields.getOrDefault("Delete", "9").compareTo(TIME.format(now)) > 0) {
          reading = file;
          keys.add(key(new String(Files.readAllBytes(file), UTF_8), fields));
        }
      }
    } catch (IOException e) {
      throw new SigningException(
          "sign.import-keys: cannot read " + reading + " (" + TextFile.cause(e) + ")");
    } catch (IllegalArgumentException | SigningException e) {
      throw new SigningException("sign.import-keys: " + reading + ": " + e.getMessage());
    }
    return keys;
  }

  /** The texts of a key's two files, by their names. */
  public static Map<String, String> write(SigningKey key, Name zone, Instant since) {
    Base64.Encoder base64 = Base64.getEncoder();
    int algorithm = key.algorithm().number();
    StringBuilder secret =
        new StringBuilder(
            "Private-key-format: v1.3\nAlgorithm: " + algorithm + " (" + key.algorithm() + ")\n");
    List<String> fields = KeyForms.fields(key.algorithm());
    for (int i = 0; i < fields.size(); i++) {
      secret.append(fields.get(i) + ": " + base64.encodeToString(key.secret().get(i)) + "\n");
    }
    List.of("Created", "Publish", "Activate")
        .forEach(event -> secret.append(event + ": " + TIME.format(since) + "\n"));
    byte[] rdata = key.dnskey();
    String record =
        zone
            + " IN DNSKEY "
            + Octets.u16(rdata, 0)
            + " 3 "
            + algorithm
            + " "
            + base64.encodeToString(Arrays.copyOfRange(rdata, 4, rdata.length))
            + "\n";
    String name =
        String.format(
            Locale.ROOT,
            "K%s+%03d+%05d",
            zone.toString().replace("/", "%2F"),
            algorithm,
            key.tag());
    return Map.of(name + ".key", record, name + ".private", secret.toString());
  }

  private static Map<String, String> fields(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8)
        .lines()
        .map(line -> line.split(":", 2))
        .filter(pair -> pair.length == 2)
        .collect(
            Collectors.toMap(
                pair -> pair[0].strip(), pair -> pair[1].strip(), (first, second) -> first));
  }

  private static SigningKey key(String text, Map<String, String> fields) {
    Matcher record = DNSKEY.matcher(text.replaceAll(";.*", "").replaceAll("[()]", " "));
    if (!record.find()) {
      throw new IllegalArgumentException("it has no DNSKEY record with flags 256 or 257");
    }
    Algorithm algorithm = Algorithm.of(Integer.parseInt(record.group(2)));
    byte[] key = Base64.getMimeDecoder().decode(record.group(3));
    ByteBuffer dnskey =
        ByteBuffer.allocate(4 + key.length)
            .putShort(Short.parseShort(record.group(1)))
            .put((byte) 3)
            .put((byte) algorithm.number())
            .put(key);
    if (!fields.keySet().containsAll(KeyForms.fields(algorithm))) {
      throw new IllegalArgumentException("its private file does not hold the whole key");
    }
    SigningKey read =
        new SigningKey(
            dnskey.array(),
            KeyForms.fields(algorithm).stream()
                .map(fields::get)
                .map(Base64.getMimeDecoder()::decode)
                .toList());
    read.sign(key);
    return read;
  }
}
