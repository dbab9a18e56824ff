package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.dns.Type;
import org.zoneferry.text.TextEncoding;

/**
 * Reads trust anchors: DS or DNSKEY records, or the clauses of BIND's configuration that hold them.
 */
public final class TrustAnchorFile {
  private static final int MAX_LENGTH = 1 << 20;

  private static final Pattern CLAUSE =
      Pattern.compile("^\\s*(trust-anchors|managed-keys|trusted-keys)\\s*\\{", Pattern.MULTILINE);

  /** A comment, a quoted word (group 1), or punctuation or a bare word (group 2). */
  private static final Pattern WORD =
      Pattern.compile(
          "#[^\\n]*|//[^\\n]*|/\\*.*?\\*/|\"([^\"]*)\"|([{};]|[^\\s{};\"]+)", Pattern.DOTALL);

  private TrustAnchorFile() {}

  /**
   * The anchors that a file has for one zone. Those for other zones are left out.
   *
   * @throws IOException with the file's name and the cause, also if it has none for this zone
   */
  public static List<ResourceRecord> read(Path file, Name zone) throws IOException {
    List<ResourceRecord> records;
    try {
      String text = text(file);
      records = CLAUSE.matcher(text).find() ? fromClauses(text) : RecordText.parse(text, Name.ROOT);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(
          "the trust anchors in " + file + " cannot be read: " + e.getMessage(), e);
    }
    List<ResourceRecord> anchors =
        records.stream()
            .filter(record -> record.type() == Type.DS || record.type() == Type.DNSKEY)
            .filter(record -> record.owner().equals(zone))
            .toList();
    if (anchors.isEmpty()) {
      throw new IOException(file + " has no DS or DNSKEY record for " + zone);
    }
    return anchors;
  }

  private static String text(Path file) throws IOException {
    try (InputStream in = new SourceFiles().open(file)) {
      byte[] bytes = TextEncoding.asUtf8(in).readNBytes(MAX_LENGTH + 1);
      if (bytes.length > MAX_LENGTH) {
        throw new IOException("the file is larger than 1 MiB");
      }
      String text = new String(bytes, UTF_8);
      if (text.contains(
          "Private-key-format")) { // an error on one of its lines would quote the secret
        throw new IOException("it holds a private key: name the .key file instead");
      }
      return text;
    }
  }

  private static List<ResourceRecord> fromClauses(String text) {
    List<ResourceRecord> anchors = new ArrayList<>();
    List<String> statement = new ArrayList<>();
    boolean inClause = false;
    for (Matcher word = WORD.matcher(text); word.find(); ) {
      String bare = word.group(2);
      if (word.group(1) != null) {
        statement.add(word.group(1).replaceAll("\\s", ""));
      } else if (bare != null && !"{};".contains(bare)) {
        statement.add(bare);
      } else if (bare != null) {
        if (inClause && !statement.isEmpty()) {
          anchors.addAll(fromStatement(statement));
        }
        inClause =
            bare.equals(";")
                ? inClause
                : CLAUSE.matcher(String.join(" ", statement) + bare).matches();
        statement.clear();
      }
    }
    if (inClause) {
      throw new SyntaxException("a brace is opened and never closed");
    }
    return anchors;
  }

  /**
   * A name, the kind of anchor (which trusted-keys omits), three numbers, and a key or a digest.
   */
  private static List<ResourceRecord> fromStatement(List<String> words) {
    String kind = words.size() == 6 ? words.get(1) : "static-key";
    String context = "the entry for " + words.get(0);
    if (words.size() < 5 || words.size() > 6 || !kind.matches("(initial|static)-(key|ds)")) {
      throw new SyntaxException(
          context
              + " is not of the form: NAME static-key|initial-key|static-ds|initial-ds N N N \"DATA\";");
    }
    String data = String.join(" ", words.subList(words.size() - 4, words.size()));
    try {
      return RecordText.parse(
          words.get(0) + (kind.endsWith("-ds") ? " DS " : " DNSKEY ") + data, Name.ROOT);
    } catch (IllegalArgumentException e) {
      throw new SyntaxException(context + ", " + e.getMessage());
    }
  }
}
