package io.dpgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a run of a command left behind. */
public record Outcome(int exitCode, String out, String err) {
  Outcome succeeded() {
    assertThat(exitCode).as(err).isZero();
    return this;
  }

  public Outcome succeededQuietly() {
    assertThat(succeeded().err).isEmpty();
    return this;
  }

  /** Asserts an exit code, no results, and a message of one line. */
  void failed(int code, String... fragments) {
    assertThat(exitCode).as(err).isEqualTo(code);
    assertThat(out).isEmpty();
    assertThat(err).startsWith("dpgd: ").hasLineCount(1).contains(fragments);
  }

  List<String> lines() {
    return succeeded().out.lines().toList();
  }

  /** Returns the scalars of the JSON output by pointer, such as "/seconds/read". */
  Map<String, String> json() {
    Map<String, String> scalars = new HashMap<>();
    try (JsonParser parser = new JsonFactory().createParser(out)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token.isScalarValue()) {
          scalars.put(parser.getParsingContext().pathAsPointer().toString(), parser.getText());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return scalars;
  }

  double number(String pointer) {
    return Double.parseDouble(succeeded().json().get(pointer));
  }
}
