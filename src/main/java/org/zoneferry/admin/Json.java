package org.zoneferry.admin;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.zoneferry.dns.Serial;

/** Streams one JSON object. Serials and times get their usual form, and what is unknown is null. */
final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private final JsonGenerator out;

  /** Writes the fields of the object that stands for a value. */
  interface Fields<T> {
    void write(Json json, T value) throws IOException;
  }

  private Json(JsonGenerator out) {
    this.out = out;
  }

  static void writeObject(OutputStream stream, HttpCall.Body<Json> fields) throws IOException {
    JsonGenerator out = FACTORY.createGenerator(stream);
    out.writeStartObject();
    fields.writeTo(new Json(out));
    endDocument(out);
  }

  /** Writes the first fields now, and an element of the list that ends the object in each piece. */
  static <T> HttpCall.Pieces writeInPieces(
      OutputStream stream,
      HttpCall.Body<Json> first,
      String name,
      Iterator<T> values,
      Fields<T> fields)
      throws IOException {
    JsonGenerator out = FACTORY.createGenerator(stream);
    Json json = new Json(out);
    out.writeStartObject();
    first.writeTo(json);
    out.writeArrayFieldStart(name);
    return () -> {
      if (values.hasNext()) {
        json.write(values.next(), fields);
        return true;
      }
      out.writeEndArray();
      endDocument(out);
      return false;
    };
  }

  private static void endDocument(JsonGenerator out) throws IOException {
    out.writeEndObject();
    out.writeRaw('\n');
    out.close();
  }

  void put(String name, @Nullable Object value) throws IOException {
    out.writeFieldName(name);
    write(value);
  }

  <T> void object(String name, @Nullable T value, Fields<T> fields) throws IOException {
    out.writeFieldName(name);
    if (value == null) {
      out.writeNull();
    } else {
      write(value, fields);
    }
  }

  <T> void objects(String name, Iterable<T> values, Fields<T> fields) throws IOException {
    out.writeArrayFieldStart(name);
    for (T value : values) {
      write(value, fields);
    }
    out.writeEndArray();
  }

  private <T> void write(T value, Fields<T> fields) throws IOException {
    out.writeStartObject();
    fields.write(this, value);
    out.writeEndObject();
  }

  private void write(@Nullable Object value) throws IOException {
    if (value == null) {
      out.writeNull();
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value instanceof Number number) {
      out.writeNumber(number.longValue());
    } else if (value instanceof Serial serial) {
      out.writeNumber(serial.value());
    } else if (value instanceof Instant time) {
      out.writeString(time.truncatedTo(ChronoUnit.SECONDS).toString());
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        put(field.getKey().toString(), field.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object element : list) {
        write(element);
      }
      out.writeEndArray();
    } else {
      out.writeString(value.toString());
    }
  }
}
