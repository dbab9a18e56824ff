package org.zoneferry.resolver;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;
import org.zoneferry.config.ResolverSettings;
import org.zoneferry.dns.ResourceRecord;
import org.zoneferry.resolver.cache.Question;
import org.zoneferry.resolver.cache.ZoneCut;
import org.zoneferry.resolver.iterate.Sieve;
import org.zoneferry.text.TextFile;
import org.zoneferry.zonefile.RecordText;
import org.zoneferry.zonefile.TrustAnchorFile;

/**
 * Where resolution starts, and what it trusts: the contents of the boot file and the anchor file.
 */
public record RootData(ZoneCut hints, List<Record> anchors) {
  private static final long HINTS_TTL = 60;

  /** Throws with a sentence that names the file and the cause. */
  public static RootData read(ResolverSettings settings) throws IOException {
    Path system = Path.of(System.getProperty("zoneferry.root-data", "/usr/share/dns"));
    Path bootFile = settings.bootFile();
    Path anchorFile = settings.trustAnchor();
    if (bootFile == null) {
      bootFile = systemFile(system.resolve("root.hints"), "boot-file");
      anchorFile =
          anchorFile != null ? anchorFile : systemFile(system.resolve("root.key"), "trust-anchor");
    }
    return new RootData(
        hints(bootFile),
        anchorFile == null
            ? List.of()
            : convert(TrustAnchorFile.read(anchorFile, org.zoneferry.dns.Name.ROOT)));
  }

  private static Path systemFile(Path file, String setting) throws IOException {
    if (!Files.exists(file)) {
      throw new IOException(
          "there is no " + file + ": install dns-root-data, or set resolver." + setting);
    }
    return file;
  }

  private static ZoneCut hints(Path file) throws IOException {
    Message hints = new Message(0);
    try {
      for (Record record :
          convert(RecordText.parse(TextFile.read(file), org.zoneferry.dns.Name.ROOT))) {
        hints.addRecord(record, record.getType() == Type.NS ? Section.ANSWER : Section.ADDITIONAL);
      }
    } catch (IOException e) {
      throw new IOException("the boot file " + file + " cannot be read: " + TextFile.cause(e), e);
    } catch (IllegalArgumentException e) {
      throw new IOException("the boot file " + file + " cannot be read: " + e.getMessage(), e);
    }
    ZoneCut root =
        new Sieve(new Question(Name.root, Type.NS), Name.root, hints)
            .cut(Section.ANSWER, Name.root);
    if (!root.hasGlue()) {
      throw new IOException(
          "the boot file " + file + " needs an NS record for \".\" and that server's address");
    }
    return new ZoneCut(Name.root, root.hosts(), HINTS_TTL);
  }

  private static List<Record> convert(List<ResourceRecord> records) {
    return records.stream()
        .map(
            record ->
                Record.newRecord(
                    name(record.owner().wire()), record.type(), DClass.IN, 0, record.rdata()))
        .toList();
  }

  static Name name(byte[] wire) {
    try {
      return new Name(wire);
    } catch (IOException e) {
      throw new UncheckedIOException("our names are well formed", e);
    }
  }
}
