package org.zoneferry.config.migrate;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImporterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                                             | old.conf: this is not a named.conf
      listen: 127.0.0.1                              | old.conf: this is not a named.conf
      include "old.conf";                            | old.conf:1: includes are nested
      include: missing.conf                          | old.conf:1: cannot read
      zone a { type primary;                         | old.conf:1: a ; or a } is missing
      zone a { allow-query { none; } notify no; };   | old.conf:1: a ; is missing
      key a { secret "abcd; };                       | old.conf:1: a quote or a comment
      zone: name: a include-pattern: b               | old.conf:1: this pattern is not defined
      zone: name: a allow-query:                     | old.conf:1: allow-query has no value
      'acl:\n- id: a\n- address: ::1\n  id: b'       | old.conf:3: an item must start with its id
      'acl:\n- id: a\nacl:\n- id: a'                 | old.conf:4: this acl is defined twice
      zone a { notify no allow-query { none; }; };   | old.conf:1: a ; is missing
      zone a { allow-query\u00a0{ none; }; };        | old.conf:1: replace the character U+00A0
      'acl:\n- id: a\n  deny:\u00a0on'               | old.conf:3: replace the character U+00A0
      'acl:\n- id: a\n  deny:on'                     | old.conf:3: expected a keyword
      'zone: name: a\nallow-query:::1 NOKEY'         | old.conf:2: expected a keyword
      acl "" { any; };                               | old.conf:1: only quotes tell
      zone: domain: a acl: b                         | old.conf:1: this names no defined acl
      """)
  void unreadableInputIsRefusedWithItsPlace(String text, String message) throws Exception {
    Path file = Files.writeString(folder.resolve("old.conf"), text);

    assertThatThrownBy(() -> Importer.convert(file))
        .isInstanceOf(ImportException.class)
        .hasMessageContaining(message);
  }
}
