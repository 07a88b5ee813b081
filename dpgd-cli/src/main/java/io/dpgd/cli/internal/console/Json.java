package io.dpgd.cli.internal.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A JSON object whose keys keep their order. A number that is not finite is written as null. */
public final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final Map<String, Object> members = new LinkedHashMap<>();

  /** Adds a string, number, boolean or object, or a list or optional of those. */
  public Json put(String key, Object value) {
    members.put(key, value);
    return this;
  }

  public Json putAll(Json other) {
    members.putAll(other.members);
    return this;
  }

  /** Returns the object on one line. */
  public String toLine() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator = FACTORY.createGenerator(text)) {
      write(this, generator);
    }
    return text + "\n";
  }

  private static void write(Object value, JsonGenerator generator) throws IOException {
    if (value instanceof Json object) {
      generator.writeStartObject();
      for (Map.Entry<String, Object> member : object.members.entrySet()) {
        generator.writeFieldName(member.getKey());
        write(member.getValue(), generator);
      }
      generator.writeEndObject();
    } else if (value instanceof List<?> list) {
      generator.writeStartArray();
      for (Object element : list) {
        write(element, generator);
      }
      generator.writeEndArray();
    } else if (value instanceof Optional<?> maybe && maybe.isPresent()) {
      write(maybe.get(), generator);
    } else if (value instanceof Optional<?>
        || (value instanceof Double number && !Double.isFinite(number))) {
      generator.writeNull();
    } else {
      generator.writeObject(value);
    }
  }
}
