package io.dpgd.sparse.internal.documents;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.dpgd.sparse.internal.Limits;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.rows.Rows;
import io.dpgd.sparse.internal.table.Columns;
import io.dpgd.sparse.internal.table.TableHead;
import io.dpgd.sparse.internal.table.TableSample;
import io.dpgd.sparse.io.Choice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a document from the JSON object on each line. The first object's keys are the columns. */
public final class JsonLinesParser implements RowParser {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Limits.MAX_LINE_BYTES).build())
          .build();

  private enum Shape {
    SCALAR,
    LIST,
    NULL,
    NESTED
  }

  /** A scalar is one item, as written; a list is of scalars. */
  private record Value(Shape shape, List<String> items) {}

  private final Input input;
  private final Lines lines;
  private final List<String> keys;
  private final Columns columns;
  private final boolean multilabel;

  private JsonLinesParser(Input input, long line, Map<String, Value> first) {
    this.input = input;
    lines = Lines.of(input);
    keys = List.copyOf(first.keySet());
    List<Value> values = List.copyOf(first.values());
    List<String> cells = values.stream().map(value -> String.join(",", value.items())).toList();
    TableSample sample = new TableSample(List.of(new TableSample.Row(line, cells)), null);
    columns = Columns.of(input, new TableHead(keys, true, line, sample), true);
    boolean list = columns.label() >= 0 && values.get(columns.label()).shape() == Shape.LIST;
    multilabel =
        input.options.multilabel == Choice.AUTO ? list : input.options.multilabel == Choice.YES;
  }

  public static RowParser open(Input input) throws IOException {
    Lines sample = Lines.ofSample(input);
    if (!sample.nextFilled()) {
      throw input.error(0, "there are no data rows");
    }
    return new JsonLinesParser(input, sample.number, parse(sample));
  }

  @Override
  public Rows newRows(boolean wholeFile) {
    return new Rows(input, columns.schema(), multilabel);
  }

  @Override
  public boolean parseSome(Rows rows) throws IOException {
    while (lines.nextFilled()) {
      addRow(rows, parse(lines));
      if (lines.batchIsFull()) {
        return true;
      }
    }
    return false;
  }

  private void addRow(Rows rows, Map<String, Value> object) {
    rows.start(lines.number);
    rows.document(scalar(object, columns.text()));
    if (columns.weight() >= 0) {
      String text = scalar(object, columns.weight());
      double weight = Spelling.finiteValue(text);
      if (Double.isNaN(weight)) {
        throw rows.error("weight " + Spelling.quote(text) + " " + Spelling.whyNotAValue(text));
      }
      rows.weight(weight);
    }
    if (columns.label() >= 0) {
      Value label = value(object, columns.label());
      if (label.shape() != Shape.LIST) {
        rows.label(scalar(object, columns.label()));
      } else if (multilabel) {
        rows.labels(label.items());
      } else {
        throw rows.error("the label is an array; to allow that, read the file as multilabel");
      }
    }
  }

  private Value value(Map<String, Value> object, int column) {
    Value value = object.get(keys.get(column));
    if (value == null || value.shape() == Shape.NULL) {
      throw lines.error(
          Spelling.quote(keys.get(column)) + (value == null ? " is missing" : " is null"));
    }
    return value;
  }

  private String scalar(Map<String, Value> object, int column) {
    Value value = value(object, column);
    if (value.shape() != Shape.SCALAR) {
      throw lines.error(Spelling.quote(keys.get(column)) + " must be a string or a number");
    }
    return value.items().get(0);
  }

  private static Map<String, Value> parse(Lines line) throws IOException {
    Map<String, Value> object = new LinkedHashMap<>();
    try (JsonParser json = JSON.createParser(line.text())) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw line.error("expected one JSON object on each line, with no array around them");
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        object.put(json.currentName(), parseValue(json));
      }
      if (json.nextToken() != null) {
        throw line.error("expected one JSON object on each line, but more follows it");
      }
    } catch (JsonProcessingException e) {
      // Jackson goes on to name its own settings, which are of no use here.
      String reason = String.valueOf(e.getOriginalMessage()).split(":| \\(start marker", 2)[0];
      throw line.error("not one valid JSON object: " + reason.replaceAll("\\p{C}", "?"));
    }
    return object;
  }

  private static Value parseValue(JsonParser json) throws IOException {
    JsonToken token = json.nextToken();
    if (token == JsonToken.VALUE_NULL) {
      return new Value(Shape.NULL, List.of());
    }
    if (token.isScalarValue()) {
      return new Value(Shape.SCALAR, List.of(json.getText()));
    }
    if (token == JsonToken.START_OBJECT) {
      json.skipChildren();
      return new Value(Shape.NESTED, List.of());
    }
    Shape shape = Shape.LIST;
    List<String> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (json.currentToken().isScalarValue() && !json.hasToken(JsonToken.VALUE_NULL)) {
        items.add(json.getText());
      } else {
        shape = Shape.NESTED;
        json.skipChildren();
      }
    }
    return new Value(shape, items);
  }
}
