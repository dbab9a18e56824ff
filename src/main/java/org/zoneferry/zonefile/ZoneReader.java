package org.zoneferry.zonefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.zoneferry.dns.Name;
import org.zoneferry.dns.RecordBuffer;
import org.zoneferry.text.TextEncoding;
import org.zoneferry.zone.ZoneTooLargeException;

/** One pass over a master file: follows its directives, hands on its records, and lists faults. */
final class ZoneReader {
  /** The most errors, and the most warnings, that are kept. */
  private static final int MAX_REPORTED = 1000;

  private static final int HEADER_LENGTH = 256;

  private final MasterFile.Options options;
  private final Consumer<RecordBuffer> sink;
  private final Tokens tokens = new Tokens();
  private final NameParser names;
  private final RecordParser records;
  private final SourceFiles files = new SourceFiles();
  private final UndottedTargets targets = new UndottedTargets(this::atWord);
  private final List<Diagnostic> errors = new ArrayList<>();
  private final Set<Diagnostic> warnings = new LinkedHashSet<>();

  /** The zone's file at the bottom, and the included file being read on top. */
  private final Deque<Source> sources = new ArrayDeque<>();

  private boolean includesAllowed = true;
  private boolean abandoned;

  private record Source(Path file, Tokenizer tokenizer) {}

  ZoneReader(Name origin, MasterFile.Options options, Consumer<RecordBuffer> sink) {
    this.options = options;
    this.sink = sink;
    Consumer<String> warn = this::warn;
    names = new NameParser(origin, warn, targets);
    records = new RecordParser(origin, tokens, names, warn);
  }

  void readFile(Path file) {
    try {
      read(file);
    } catch (IOException e) {
      errors.add(new Diagnostic(file, 0, "the file cannot be read: " + causeOf(e), ""));
      abandoned = true;
    }
  }

  /** Reads records that need not make a zone, or have a TTL. */
  void readText(String text) {
    includesAllowed = false;
    records.ttls().assume(0);
    try {
      read(new Source(Path.of(""), new Tokenizer(text.getBytes(UTF_8), tokens)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Diagnostic> errors() {
    return errors;
  }

  Collection<Diagnostic> warnings() {
    return warnings;
  }

  UndottedTargets targets() {
    return targets;
  }

  /** The file that was read for each relative $INCLUDE path. */
  Map<Path, Path> relativeIncludes() {
    return files.relativeIncludes();
  }

  FileSet files() {
    return files.toFileSet();
  }

  /** Whether the pass stopped before the end. */
  boolean isAbandoned() {
    return abandoned;
  }

  /** Points at the record that the sink is being given. */
  Diagnostic atRecord(String cause) {
    Source source = sources.element();
    return source.tokenizer.atEntry(source.file, cause);
  }

  private void read(Path file) throws IOException {
    try (InputStream in = files.open(file)) {
      PushbackInputStream text = new PushbackInputStream(TextEncoding.asUtf8(in), HEADER_LENGTH);
      byte[] header = text.readNBytes(HEADER_LENGTH);
      text.unread(header);
      if (ProviderFeatures.isWindowsHeader(new String(header, UTF_8))) {
        records.ttls().followWindows();
      }
      read(new Source(file, new Tokenizer(text, files.stamp(file).size(), tokens)));
    }
  }

  private void read(Source source) throws IOException {
    sources.push(source);
    try {
      while (!abandoned && readEntry(source.tokenizer)) {}
    } finally {
      sources.pop();
    }
  }

  private boolean readEntry(Tokenizer tokenizer) throws IOException {
    try {
      if (!tokenizer.nextEntry()) {
        return false;
      }
      if (tokens.nextStartsWith('$')) {
        directive();
      } else {
        record();
      }
    } catch (SyntaxException e) {
      fail(causeOf(e));
    } catch (ZoneTooLargeException e) {
      abandon(causeOf(e));
    }
    return true;
  }

  private void record() {
    RecordBuffer record = records.parse();
    if (record != null) {
      sink.accept(record);
    }
  }

  private void directive() {
    switch (tokens.next("a directive").upperCaseText()) {
      case "$ORIGIN" -> {
        names.setOrigin(names.parseOrigin(tokens.next("a domain name"), records.isPastSoa()));
        tokens.expectEnd();
      }
      case "$TTL" -> {
        records.ttls().parseDefault(tokens.next("a TTL"));
        tokens.expectEnd();
      }
      case "$INCLUDE" -> include();
      case "$GENERATE" -> generate(Generator.parse(tokens, options.generateRange()));
      default -> throw tokens.isNot("one of $ORIGIN, $TTL, $INCLUDE and $GENERATE");
    }
  }

  private void include() {
    if (!includesAllowed) {
      throw new SyntaxException("$INCLUDE cannot be used here");
    }
    Path file =
        files.resolve(
            tokens.next("a file name").text(),
            sources.element().file,
            sources.getLast().file,
            this::warn);
    Name origin =
        tokens.hasNext()
            ? names.parseOrigin(tokens.next("an origin"), records.isPastSoa())
            : names.origin();
    tokens.expectEnd();
    if (sources.size() > options.includeDepth()) {
      abandon(
          "$INCLUDE is nested more than "
              + options.includeDepth()
              + " deep: raise limits.include-depth");
      return;
    }
    RecordParser.Scope outer = records.scope();
    try {
      refuseCycle(file);
      names.setOrigin(origin);
      read(file);
    } catch (IOException e) {
      fail(file + " cannot be included: " + causeOf(e));
      abandoned |= files.isExhausted();
    } finally {
      records.restore(outer);
    }
  }

  private void refuseCycle(Path file) throws IOException {
    for (Source source : sources) {
      if (files.stamp(file).isReadable() && Files.isSameFile(source.file, file)) {
        throw new IOException("it is already being read, so it would include itself");
      }
    }
  }

  private void generate(Generator generator) {
    RecordParser.Scope outer = records.scope();
    try {
      for (long counter = generator.start();
          counter <= generator.stop();
          counter += generator.step()) {
        Tokenizer.split(generator.line(counter), tokens);
        record();
      }
    } finally {
      records.restore(outer);
    }
  }

  private void warn(String cause) {
    if (warnings.size() < MAX_REPORTED) {
      warnings.add(atWord(cause));
    }
  }

  private void fail(String cause) {
    if (errors.size() < MAX_REPORTED) {
      errors.add(atWord(cause));
    } else {
      abandon("there are more than " + MAX_REPORTED + " errors, so the rest is not read");
    }
  }

  private void abandon(String cause) {
    errors.add(atWord(cause));
    abandoned = true;
  }

  private Diagnostic atWord(String cause) {
    Source source = sources.element();
    return source.tokenizer.atWord(source.file, cause);
  }

  private static String causeOf(Exception e) {
    return e instanceof CharacterCodingException
        ? "it starts as UTF-16 or UTF-32 text, but does not go on that way"
        : String.valueOf(e.getMessage());
  }
}
