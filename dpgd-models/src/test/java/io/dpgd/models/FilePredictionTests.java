package io.dpgd.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FilePredictionTests {
  private static final String TABLE = "a,b,label\n2,0,up\n0,2,down\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("data"), text);
  }

  /** Each has a row labelled up and one labelled down, and then those rows without labels. */
  static Stream<Arguments> formats() {
    String arff = "@relation r\n@attribute a numeric\n@attribute b numeric\n";
    String classes = "@attribute class {up,down}\n@data\n";
    return Stream.of(
        Arguments.of("up 1:2\ndown 2:2\n", "1:2\n2:2\n"),
        Arguments.of(TABLE, "b,a\n0,2\n2,0\n"),
        Arguments.of("2,0,up\n0,2,down\n", "2,0\n0,2\n"),
        Arguments.of(
            "up\tthe sun rises\ndown\tthe rain falls\n", "the sun rises\nthe rain falls\n"),
        Arguments.of(
            "__label__up sun rises\n__label__down rain falls\n", "sun rises\nrain falls\n"),
        Arguments.of(
            "{\"text\":\"sun rises\",\"label\":\"up\"}\n{\"text\":\"rain falls\",\"label\":\"down\"}\n",
            "{\"text\":\"sun rises\"}\n{\"text\":\"rain falls\"}\n"),
        Arguments.of(arff + classes + "2,0,up\n0,2,down\n", arff + classes + "2,0,?\n0,2,?\n"));
  }

  @ParameterizedTest
  @MethodSource("formats")
  void predictsTheSameWithAndWithoutLabels(String labelled, String bare) throws IOException {
    Model model = Trainer.defaults().train(file(labelled));
    double[] expected = Samples.scores(model, Samples.read(file(labelled)));

    for (String text : List.of(labelled, bare)) {
      List<Prediction> predictions = model.predict(file(text));
      assertThat(predictions).map(Prediction::label).containsExactly("up", "down");
      assertThat(
              predictions.stream()
                  .flatMapToDouble(p -> Arrays.stream(p.decisionValues()))
                  .toArray())
          .containsExactly(expected);
    }
  }

  @Test
  void joinsTheBatchesOfALongFile() throws IOException {
    Model model = Trainer.defaults().train(file(TABLE));
    Path file = file("a,b\n" + "2.000000000000000,0.000000000000000\n".repeat(99_999) + "0,2\n");
    List<Integer> sizes = new ArrayList<>();
    model.predict(
        DataSource.of(file), model.readOptions(), (batch, some) -> sizes.add(some.size()));

    List<Prediction> predictions = model.predict(file);

    assertThat(sizes).hasSizeGreaterThan(1);
    assertThat(predictions).hasSize(100_000);
    assertThat(predictions.subList(99_998, 100_000))
        .map(Prediction::label)
        .containsExactly("up", "down");
  }

  @Test
  void aHandlerGetsIdsLinesAndWarnings() throws IOException {
    Model model = Trainer.defaults().train(file(TABLE));
    List<String> seen = new ArrayList<>();
    List<String> warnings = new ArrayList<>();

    model.predict(
        DataSource.of(file("key,a,b\nx,2,0\n\ny,0,2\n")),
        model.readOptions().toBuilder().idColumn("key").build(),
        (batch, predictions) -> {
          warnings.addAll(batch.warnings());
          for (int row = 0; row < batch.rows(); row++) {
            seen.add(batch.ids().orElseThrow().get(row) + batch.line(row) + predictions.get(row));
          }
        });

    assertThat(seen).containsExactly("x2up", "y4down");
    assertThat(warnings).singleElement().asString().contains("line 3", "blank lines");
  }

  @Test
  void withoutAHandlerWarningsAreLogged() throws IOException {
    Model model = Trainer.defaults().train(file(TABLE));
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger("io.dpgd");
    logger.setFilter(record -> !logged.add(record.getMessage()));
    try {
      assertThat(model.predict(file("a,b\n2,0\n\n0,2\n"))).hasSize(2);
      Trainer.defaults().train(file("up\tsun rises\ndown\train falls\n")).predict(file("snow\n"));
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).hasSize(2);
    assertThat(logged.get(0)).contains("line 3", "blank lines");
    assertThat(logged.get(1)).contains("no feature of 1 row");
  }

  @Test
  void namesTheFileAndLineOfAFault() throws IOException {
    Model model = Trainer.defaults().train(file(TABLE));
    Path bad = file("a,b\n2,0\n0,two\n");

    assertThatThrownBy(() -> model.predict(bad))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll(bad + ", line 3", "'two'");
    assertThatThrownBy(() -> model.predict(folder.resolve("absent")))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("no such file");
  }
}
