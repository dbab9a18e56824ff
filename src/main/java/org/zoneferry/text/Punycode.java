package org.zoneferry.text;

import java.util.ArrayList;
import java.util.List;

/** RFC 3492, for one label. The JDK has it only inside IDNA 2003, which turns ß into ss. */
final class Punycode {
  private static final String DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789";
  private static final int BASE = 36;
  private static final int MIN_THRESHOLD = 1;
  private static final int MAX_THRESHOLD = 26;
  private static final int SKEW = 38;
  private static final int DAMP = 700;
  private static final int FIRST_BIAS = 72;
  private static final int FIRST_CODE = 0x80;

  private Punycode() {}

  /** Encodes a label of at most a few hundred characters. */
  static String encode(String label) {
    int[] codes = label.codePoints().toArray();
    StringBuilder out = new StringBuilder();
    label.codePoints().filter(c -> c < FIRST_CODE).forEach(out::appendCodePoint);
    int basic = out.length();
    out.append(basic > 0 ? "-" : "");
    int placed = basic;
    int previous = FIRST_CODE;
    int bias = FIRST_BIAS;
    int delta = 0;
    for (int code : label.codePoints().filter(c -> c >= FIRST_CODE).distinct().sorted().toArray()) {
      delta += (code - previous) * (placed + 1);
      for (int other : codes) {
        if (other < code) {
          delta++;
        } else if (other == code) {
          writeNumber(delta, bias, out);
          bias = adapt(delta, placed + 1, placed == basic);
          delta = 0;
          placed++;
        }
      }
      delta++;
      previous = code + 1;
    }
    return out.toString();
  }

  /** Decodes a label in lower case; an {@link IllegalArgumentException} if it is not Punycode. */
  static String decode(String text) {
    int at = text.lastIndexOf('-') + 1;
    List<Integer> codes = new ArrayList<>();
    text.chars().limit(Math.max(0, at - 1)).forEach(codes::add);
    int code = FIRST_CODE;
    int bias = FIRST_BIAS;
    int position = 0;
    for (boolean first = true; at < text.length(); first = false) {
      long delta = 0;
      long weight = 1;
      for (int k = BASE; ; k += BASE) {
        int digit = at < text.length() ? DIGITS.indexOf(text.charAt(at++)) : -1;
        delta += digit * weight;
        if (digit < 0 || delta > (long) Character.MAX_CODE_POINT * text.length()) {
          throw new IllegalArgumentException("not Punycode");
        }
        if (digit < threshold(k, bias)) {
          break;
        }
        weight *= BASE - threshold(k, bias);
      }
      bias = adapt((int) delta, codes.size() + 1, first);
      position += (int) delta;
      code += position / (codes.size() + 1);
      position %= codes.size() + 1;
      codes.add(position++, code);
    }
    return new String(codes.stream().mapToInt(c -> c).toArray(), 0, codes.size());
  }

  private static void writeNumber(int number, int bias, StringBuilder out) {
    int rest = number;
    for (int k = BASE; rest >= threshold(k, bias); k += BASE) {
      int threshold = threshold(k, bias);
      out.append(DIGITS.charAt(threshold + (rest - threshold) % (BASE - threshold)));
      rest = (rest - threshold) / (BASE - threshold);
    }
    out.append(DIGITS.charAt(rest));
  }

  private static int threshold(int k, int bias) {
    return Math.max(MIN_THRESHOLD, Math.min(MAX_THRESHOLD, k - bias));
  }

  /** Section 6.1. */
  private static int adapt(int delta, int length, boolean first) {
    int scaled = delta / (first ? DAMP : 2);
    scaled += scaled / length;
    int k = 0;
    for (; scaled > (BASE - MIN_THRESHOLD) * MAX_THRESHOLD / 2; k += BASE) {
      scaled /= BASE - MIN_THRESHOLD;
    }
    return k + (BASE - MIN_THRESHOLD + 1) * scaled / (scaled + SKEW);
  }
}
