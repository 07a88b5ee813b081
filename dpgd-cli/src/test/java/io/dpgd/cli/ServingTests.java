package io.dpgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import io.dpgd.models.Trainer;
import io.dpgd.sparse.io.DataFormat;
import io.dpgd.sparse.io.DataSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Live prediction, explanations, withheld answers and lists of mistakes. */
class ServingTests extends CommandFixture {
  @BeforeEach
  void train() throws IOException {
    write(
        "t.csv",
        "id,text,label\n"
            + "1,late parcel,delivery\n2,wrong invoice,billing\n3,locked account,login\n"
                .repeat(10));
    dpgd("train @t.csv -o @m --loss logistic -c 10").succeeded();
  }

  static Stream<Arguments> streams() {
    return Stream.of(
        Arguments.of(
            DataFormat.LINES,
            "a\tlate parcel\nb\twrong invoice\n",
            List.of("late\n", "\n", "<html>\r\n")),
        Arguments.of(
            DataFormat.AUTO,
            "a\tlate parcel\nb\twrong invoice\n",
            List.of("late parcel\n\n", "wrong, again\n", "x\n")),
        Arguments.of(DataFormat.AUTO, "x,y,label\n1,2,a\n3,1,b\n", List.of("y,x\n1,2\n", "3,4\n")),
        Arguments.of(
            DataFormat.AUTO,
            "text,label\nlate parcel,a\nwrong invoice,b\n",
            List.of("{\"text\":\"late\"}\n", "{\"text\":\"x\"}\n")),
        Arguments.of(DataFormat.AUTO, "1 1:1\n-1 2:1\n", List.of("1 1:1\n", "0 2:1\n", "0 2:3\n")));
  }

  /** The stream fails if it is asked for a line before the one before has been answered. */
  @ParameterizedTest
  @MethodSource("streams")
  void eachLineIsAnsweredBeforeTheNextIsRead(DataFormat format, String training, List<String> lines)
      throws IOException {
    write("live", training);
    Model model = Trainer.defaults().train(directory.resolve("live"));
    List<Prediction> answers = new ArrayList<>();
    Iterator<String> unsent = lines.iterator();
    InputStream client =
        new InputStream() {
          private int sent;

          @Override
          public int read() {
            throw new UnsupportedOperationException();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            assertThat(answers).hasSize(sent);
            if (!unsent.hasNext()) {
              return -1;
            }
            sent++;
            byte[] line = unsent.next().getBytes(UTF_8);
            System.arraycopy(line, 0, buffer, offset, line.length);
            return line.length;
          }
        };
    model.predict(
        DataSource.of(client, "client"),
        model.readOptions().toBuilder().format(format).live(true).build(),
        (batch, predictions) -> answers.addAll(predictions));
    assertThat(answers).hasSameSizeAs(lines);
  }

  @Test
  void plainLinesGetOneAnswerEachWhateverTheyHold() throws IOException {
    Files.write(
        directory.resolve("log"),
        "text\n\n# late\r\na\tparcel\n1 2:3\ninvoice\rwrong\n\377\0\0locked\n \nlocked"
            .getBytes(StandardCharsets.ISO_8859_1));
    Outcome outcome = dpgd("predict @m @log --format lines --min-probability 0.5").succeeded();
    assertThat(outcome.out()).isEqualTo("\n\ndelivery\ndelivery\n\nbilling\nlogin\n\nlogin\n");
    assertThat(outcome.err()).contains("not UTF-8", "no feature of 4 rows", "line 1");
    write("empty", "");
    assertThat(dpgd("predict @m @empty --format lines").succeeded().out()).isEmpty();
    dpgd("train @log --format lines -o @n").failed(2, "no labels");
  }

  @Test
  void withheldAndUnknownRowsAreMarked() throws IOException {
    write("q.txt", "nothing known\n");
    assertThat(dpgd("predict @m @q.txt --json --min-probability 0.5").out())
        .isEqualTo("{\"prediction\":null,\"noKnownFeatures\":true}\n");
    assertThat(dpgd("predict @m @q.txt --top 1 --with-header --min-probability 0.5").out())
        .startsWith("prediction,label1,decision1\n,");
    dpgd("predict @m @q.txt --min-labels 1").failed(2, "--min-labels", "multilabel");
    dpgd("predict @m @q.txt --min-probability 50").failed(2, "from 0 to 1");
    dpgd("train @t.csv -o @sets --multilabel").succeeded();
    dpgd("predict @sets @q.txt --min-probability 0.5").failed(2, "--calibrate");
    assertThat(dpgd("predict @sets @q.txt").out()).isEqualTo("\n");
    write("q.txt", "parcel parcel invoice\n");
    assertThat(dpgd("predict @sets @q.txt --min-labels 2").out()).isEqualTo("billing,delivery\n");
  }

  @Test
  void explainsByName() throws IOException {
    write("q.txt", "the parcel\n");
    assertThat(dpgd("predict @m @q.txt --explain 2 --with-header").out())
        .matches(
            "prediction,explained,score,intercept,feature1,contribution1,feature2,contribution2,others\ndelivery,delivery,[^,]+,[^,]+,parcel,[^,]+,,,0.0\n");
    Outcome json = dpgd("predict @m @q.txt --explain 2 --json");
    assertThat(
            json.number("/explanations/0/intercept")
                + json.number("/explanations/0/features/0/contribution"))
        .isEqualTo(json.number("/explanations/0/score"));
  }

  @Test
  void listsMistakesMostConfidentFirstAndCountsAnswers() throws IOException {
    write(
        "e.csv",
        "id,text,label\na,late invoice parcel,login\n=b,=late parcel,billing\nc,locked,login\nd,other,login\n");
    Outcome outcome =
        dpgd("evaluate @m @e.csv --json --mistakes @wrong.csv --id-column id --min-probability 0.45")
            .succeeded();
    assertThat(outcome.number("/answered")).isEqualTo(0.75);
    assertThat(outcome.number("/accuracyOfAnswered")).isEqualTo(1 / 3.0);
    assertThat(Files.readString(directory.resolve("wrong.csv")))
        .matches(
            "line,id,actual,predicted,confidence,text\n3,'=b,billing,delivery,0.9\\d+,'=late parcel\n2,a,login,delivery,0.\\d+,late invoice parcel\n");
    dpgd("evaluate @m @e.csv --mistakes @e.csv").failed(2, "e.csv");
  }

  @Test
  void readsSizes() {
    assertThat(dpgd("train @t.csv -o @s --max-size 0.9kB --json").succeeded().number("/maxSize"))
        .isEqualTo(900);
    assertThat(dpgd("inspect @s").succeeded().out()).contains("parcel");
    assertThat(dpgd("train @t.csv --cv 2 --prune 0.1").err()).contains("no held-out figure");
    assertThat(dpgd("train @t.csv --cv 2 --prune 0.1 --max-size 1kB").succeeded().err())
        .doesNotContain("no held-out figure");
    dpgd("train @t.csv -o @s --max-size big").failed(2, "--max-size", "500KB");
    dpgd("train @t.csv -o @s --ignore-column id --max-size 10").failed(2, "labels");
  }
}
