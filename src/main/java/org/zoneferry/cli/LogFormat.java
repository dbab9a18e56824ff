package org.zoneferry.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.encoder.EncoderBase;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import org.zoneferry.dns.Name;

/** One line for each event, as text or as JSON. No message can start a line of its own. */
final class LogFormat extends EncoderBase<ILoggingEvent> {
  private static final byte[] NOTHING = {};

  private volatile boolean json;

  // Only the appender's thread formats, and most lines share their second with the one before.
  private long second = -1;
  private String secondText = "";

  void useJson(boolean useJson) {
    json = useJson;
  }

  @Override
  public byte[] encode(ILoggingEvent event) {
    String trace =
        event.getThrowableProxy() == null
            ? ""
            : ThrowableProxyUtil.asString(event.getThrowableProxy());
    StringBuilder line = new StringBuilder(160);
    if (json) {
      appendTime(line.append("{\"time\":\""), event.getTimeStamp());
      line.append("\",\"level\":\"").append(event.getLevel());
      if (event.getArgumentArray() != null && event.getArgumentArray()[0] instanceof Name zone) {
        appendField(line, "zone", zone.toString());
      }
      appendField(line, "message", event.getFormattedMessage());
      if (!trace.isEmpty()) {
        appendField(line, "exception", trace);
      }
      line.append("\"}\n");
    } else {
      appendTime(line, event.getTimeStamp());
      appendPrintable(
          line.append(' ').append(event.getLevel()).append(' '), event.getFormattedMessage());
      line.append('\n').append(trace.isEmpty() ? "" : trace.indent(4));
    }
    return line.toString().getBytes(UTF_8);
  }

  @Override
  public byte[] headerBytes() {
    return NOTHING;
  }

  @Override
  public byte[] footerBytes() {
    return NOTHING;
  }

  private void appendTime(StringBuilder line, long millis) {
    if (millis / 1000 != second) {
      second = millis / 1000;
      secondText =
          DateTimeFormatter.ISO_INSTANT.format(Instant.ofEpochSecond(second)).replace('Z', '.');
    }
    line.append(secondText)
        .append(millis / 100 % 10)
        .append(millis / 10 % 10)
        .append(millis % 10)
        .append('Z');
  }

  private static void appendField(StringBuilder line, String name, String value) {
    JsonStringEncoder.getInstance()
        .quoteAsString(value, line.append("\",\"").append(name).append("\":\""));
  }

  private static void appendPrintable(StringBuilder line, String message) {
    for (int i = 0; i < message.length(); i++) {
      char c = message.charAt(i);
      line.append(Character.isISOControl(c) ? ' ' : c);
    }
  }
}
