package org.zoneferry.config;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.zoneferry.text.Characters;
import org.zoneferry.text.TextFile;

/** Reads a secret from the configuration, a file or the environment. No message repeats it. */
final class Secrets {
  private static final int COOKIE_DIGITS = 32;

  private Secrets() {}

  /** Returns no octets once a problem is reported. */
  static byte[] read(SettingGroup section, Function<String, byte[]> decoder) {
    List<String> given = new ArrayList<>();
    for (String key : Keys.SECRET) {
      if (section.has(key)) {
        given.add(key);
      }
    }
    if (given.size() != 1) {
      section
          .problems()
          .error(section.node(), "give exactly one of secret, secret-file and secret-env");
      return new byte[0];
    }
    String key = given.get(0);
    return section.get(key, node -> decoder.apply(withoutSpace(fetch(key, node))), new byte[0]);
  }

  static byte[] base64(String text) {
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the secret is not valid Base64");
    }
  }

  static byte[] cookie(String text) {
    if (text.length() != COOKIE_DIGITS || !text.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException("the secret must be 32 hexadecimal digits");
    }
    return HexFormat.of().parseHex(text);
  }

  private static String fetch(String key, Setting node) {
    return switch (key) {
      case "secret-file" -> fromFile(node);
      case "secret-env" -> fromEnvironment(Values.text(node));
      default -> Values.text(node);
    };
  }

  private static String fromFile(Setting node) {
    try {
      return TextFile.read(Values.path(node));
    } catch (IOException e) {
      Object file = Wording.mayBeSecret(Values.text(node)) ? "this file" : Values.path(node);
      throw new IllegalArgumentException("cannot read " + file + ": " + TextFile.cause(e));
    }
  }

  private static String fromEnvironment(String variable) {
    String value = System.getenv(variable);
    if (value == null) {
      throw new IllegalArgumentException(
          Wording.quote(variable) + " is not set in the environment");
    }
    return value;
  }

  /** Tools wrap long secrets and end files with a newline. */
  private static String withoutSpace(String text) {
    StringBuilder secret = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > '~') {
        throw new IllegalArgumentException("the secret holds the character " + Characters.name(c));
      } else if (!Character.isWhitespace(c)) {
        secret.append(c);
      }
    }
    if (secret.isEmpty()) {
      throw new IllegalArgumentException("the secret is empty");
    }
    return secret.toString();
  }
}
