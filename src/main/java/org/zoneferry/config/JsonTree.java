package org.zoneferry.config;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads JSON, which generated configurations with very many zones tend to be. */
final class JsonTree {
  private final Path file;
  private final JsonParser parser;

  private JsonTree(Path file, JsonParser parser) {
    this.file = file;
    this.parser = parser;
  }

  /**
   * Returns null unless the text is one JSON object. The YAML parser then either reads it or says
   * what is wrong; Jackson's messages would quote the text, secrets included.
   */
  static @Nullable Setting parse(Path file, String text) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            .build();
    try (JsonParser parser = factory.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      Setting root = new JsonTree(file, parser).node(0);
      return parser.nextToken() == null ? root : null;
    } catch (IOException e) {
      return null;
    }
  }

  private Setting node(int depth) throws IOException {
    if (depth > Setting.MAX_DEPTH) {
      throw new IOException("nested too deeply");
    }
    int line = line();
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        List<Setting.Entry> entries = new ArrayList<>(4);
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          Setting.Scalar key = new Setting.Scalar(file, line(), parser.currentName(), false);
          parser.nextToken();
          entries.add(new Setting.Entry(key, node(depth + 1)));
        }
        yield new Setting.Mapping(file, line, entries);
      }
      case START_ARRAY -> {
        List<Setting> items = new ArrayList<>(2);
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          items.add(node(depth + 1));
        }
        yield new Setting.Sequence(file, line, items);
      }
      case VALUE_NULL -> new Setting.Scalar(file, line, "", true);
      default -> new Setting.Scalar(file, line, parser.getText(), false);
    };
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
