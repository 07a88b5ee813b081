package io.dpgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dpgd.cli.internal.command.Commands;
import io.dpgd.cli.internal.console.Console;
import io.dpgd.models.Model;
import io.dpgd.models.Prediction;
import io.dpgd.sparse.io.DataReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small made-up files, each of a kind that is easily misread. */
class InputCaseTests extends CommandFixture {
  private static final String INPUT = "src/test/resources/input/";

  private Outcome train(String fileAndFlags) {
    return dpgd("train -o @model --json " + INPUT + fileAndFlags);
  }

  private Outcome apply(String command, String fileAndFlags) {
    return dpgd(command + " @model " + INPUT + fileAndFlags);
  }

  private static List<String> listed(Map<String, String> json, String prefix, String suffix) {
    return IntStream.iterate(0, k -> json.containsKey(prefix + k + suffix), k -> k + 1)
        .mapToObj(k -> json.get(prefix + k + suffix))
        .toList();
  }

  /** A column is written as name:type, or as name:- if it is left out. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          dates.csv | 32 | early late | joined:date seats:number label:label |
          stamps.csv | 30 | early late | joined:date seats:number label:label |
          dotted-dates.csv | 12 | a b | day:date x:number label:label |
          month-dates.csv --all-columns | 28 | a b | day:date x:number label:label |
          one-category.csv | 20 | buy sell | rating:category label:label | header
          short-text.csv | 30 | car food fun | payee:category amount:number category:label | --text-column payee
          last-column.csv | 20 | east north south | diagnosis:category size:number colour:category region:label | --label-column
          numeric.arff | 60 | 100 107 114 121 128 135 142 149 156 163 170 177 184 191 198 205 212 219 226 233 | x:number price:label | regression
          mulan.arff | 12 | tagA tagB | red:number green:number blue:number tagA:boolean tagB:boolean |
          stale-c.arff | 12 | green red | red:boolean green:boolean blue:number tagA:number tagB:number | Weka filter
          stale-c.arff --label-column tagA- | 12 | tagA tagB | red:number green:number blue:number tagA:boolean tagB:boolean |
          mulan.arff --label-column 4-5 --ignore-column red-green | 12 | tagA tagB | red:- green:- blue:number tagA:boolean tagB:boolean |
          meka-targets.arff | 30 | A B NEG | y1:label y2:- age:number source:category | never a feature
          bag-of-words.arff | 40 | sport tech | @@class@@:label goal:number chip:number the:number target:number very:number zoo:number |
          fasttext-after.txt | 20 | a b c | |
          minus-nan.csv | 20 | x y | a:number b:number label:label | missing
          stray-cells.csv | 6 | drop keep | a:label b:text | unnamed columns
          spaced-labels.svm | 3 | 4 7 | |
          no-label.csv --skip-unlabelled | 3 | a b | x:number label:label | 1 in all
          multi-hot.jsonl | 4 | 0 1 2 | text:text labels:label-set |
          pandas-lists.csv --multilabel | 5 | news sport | text:text labels:label-set |
          space-sets.tsv --label-separator space | 4 | news sport | |
          comma-sets.tsv --multilabel | 4 | news sport | |
          label-columns.csv | 3 | rude spam | id:- comment_text:text rude:boolean spam:boolean | one label
          label-columns.csv --label-column rude --label-column spam --text-column 2 | 3 | rude spam | id:- comment_text:text rude:boolean spam:boolean |
          id-labels-text.txt | 4 | 3 7 | :- :label-set :text | sets
          leading-zeros.tsv | 5 | 0310 777 | | '0310' and '310'
          leading-zeros.tsv --labels text | 5 | 0310 310 777 | |
          dotted-codes.jsonl | 3 | 150.01 301.9 328.0 | labels:label-set text:text |
          label-case.csv | 24 | Sport cooking sport travel | text:text label:label | 'sport' and 'Sport'
          r-na.csv | 4 | NA x y | :- a:number b:number Species:label | line 4: label 'NA' looks like a missing label
          missing-class.arff | 3 | no yes | text:text class:label | line 7: the label is missing
          comment.arff | 4 | no yes | a:number b:number class:label |
          nominal.arff | 4 | no yes | a:number colour:category class:label |
          dates.arff --loss squared | 24 | | sales:label Date:date |
          sparse.arff | 2 | a b | goal:number vote:number class:label |
          numpy-header.csv | 4 | 0 1 | a:number b:number label:label |
          pandas-header.csv | 4 | 0 1 | 0:number 1:number 2:label | header
          unnamed.csv | 4 | x y | Unnamed: 0:- a:number label:label | row numbers
          r-table.txt | 4 | 0 1 | :- a:number b:number y:label | row numbers
          bool.csv | 4 | 0 1 | age:number smoker:boolean outcome:label | --intercept free
          header.tsv | 10 | bye greet | intent:label utterance:text | header
          header-text-first.csv | 4 | bye greet | utterance:text intent:label | header
          header-as-data.csv | 12 | ham spam | v1:label v2:text | header
          stray-columns.csv --label-column v1 --text-column v2 | 45 | ham spam | v1:label v2:text | line 42: the unnamed columns
          mixed-latin1.csv --charset latin1 | 4 | ham spam | label:label text:text |
          title-body.csv --text-column title --text-column content | 2 | 1 2 | label:label title:text content:text |
          fasttext.txt | 2 | neg pos | |
          fasttext-commas.txt | 4 | neg pos | |
          xc-header.txt | 4 | 0 1 2 | |
          num-remarks.csv | 24 | setosa versicolor virginica | length:number width:number mass:number species:label Remarks:- | 'Remarks'
          """)
  void trainsOnWhatTheFileMeans(
      String file, int rows, String labels, String columns, String warning) throws IOException {
    Outcome outcome = train(file).succeeded();
    Map<String, String> json = outcome.json();
    assertThat(outcome.number("/rows")).isEqualTo(rows);
    assertThat(String.join(" ", listed(json, "/labels/", "").stream().sorted().toList()))
        .isEqualTo(Objects.toString(labels, ""));
    StringJoiner found = new StringJoiner(" ");
    for (int k = 0; json.containsKey("/schema/columns/" + k + "/name"); k++) {
      String column = "/schema/columns/" + k;
      found.add(
          json.get(column + "/name")
              + ":"
              + (json.get(column + "/role").equals("ignored") ? "-" : json.get(column + "/type")));
    }
    assertThat(found).hasToString(Objects.toString(columns, ""));
    if (warning == null) {
      assertThat(outcome.err()).isEmpty();
    } else {
      assertThat(outcome.err()).contains(warning);
    }
    // The stored schema reads the same file again, without the flags that chose its columns.
    String again =
        file.contains("--charset") || file.contains("--skip") ? file : file.split(" ")[0];
    Outcome evaluation = apply("evaluate", again + " --json");
    assertThat(evaluation.number("/rows")).isEqualTo(rows);
    assertThat(evaluation.json()).doesNotContainKey("/unseenLabels/0");
    List<String> predicted = apply("predict", again).lines();
    assertThat(predicted)
        .hasSize(file.startsWith("missing-class") || file.contains("--skip") ? rows + 1 : rows);
    if (!again.contains("--charset")) {
      assertThat(
              Model.load(directory.resolve("model")).predict(Path.of(INPUT, again.split(" ")[0])))
          .map(Prediction::toString)
          .isEqualTo(predicted);
    }
  }

  @Test
  void refusalsNameTheCause() {
    train("first-lacks-text.jsonl").failed(2, "line 1", "'text' is missing");
    train("undeclared.arff").failed(2, "line 8", "'Yes'");
    train("mixed-latin1.csv").failed(2, "--charset latin1");
    train("thousands.csv").failed(2, "line 3", "thousands separator");
    train("docs.jsonl").succeeded();
    apply("evaluate", "first-lacks-text.jsonl").failed(2, "line 1", "'text' is missing");
  }

  @Test
  void setsReadAsSingleLabelsNameTheFlag() {
    assertThat(train("space-sets.tsv --multilabel").succeeded().err())
        .contains("--label-separator space");
    assertThat(train("comma-sets.tsv").succeeded().err()).contains("--multilabel");
  }

  @Test
  void anArffRowHasItsWeight() throws IOException {
    assertThat(DataReader.read(Path.of(INPUT + "weight.arff")).weights().orElseThrow())
        .containsExactly(1, 1, 5, 1);
    write("weights", "1\n1\n5\n1\n");
    assertThat(train("weight.arff").number("/objective"))
        .isEqualTo(train("comment.arff --row-weights @weights").number("/objective"));
  }

  @Test
  void theSummaryAndInspectNameTheColumns() {
    assertThat(dpgd("train -o @model " + INPUT + "label-first.csv").succeeded().out())
        .containsPattern("Label +Pclass")
        .containsPattern("Header +yes");
    assertThat(dpgd("inspect @model").succeeded().out()).containsPattern("label +Pclass");
    train("title-body.csv --text-column title --text-column content").succeeded();
    assertThat(dpgd("inspect @model").succeeded().out()).contains("title:goal", "content:match");
    assertThat(dpgd("inspect @model --json").json())
        .containsEntry("/schema/columns/1/role", "text");
  }

  @Test
  void aLabelForEachRowIsReportedBeforeSolving() throws IOException {
    // The class weight stops the run after the labels are checked and before any solving.
    Outcome stopped = train("id-last.csv --class-weight absent=2");
    assertThat(stopped.exitCode()).isEqualTo(2);
    assertThat(stopped.err()).contains("column 'id' has a label for each row");
    write(
        "many.csv",
        IntStream.range(0, 6000)
            .mapToObj(k -> "0.5," + k + "\n")
            .collect(Collectors.joining("", "a,id\n", "")));
    dpgd("train @many.csv -o @model")
        .failed(2, "column 'id' has a label for each row", "--label-column");
  }

  @ParameterizedTest
  @ValueSource(strings = {"korean.tsv", "emoji.tsv"})
  void aWarningNamesTheOptionForShortTokens(String file) {
    assertThat(train(file).succeeded().err()).contains("--short-tokens");
    for (String option : List.of(" --short-tokens", " --char-ngrams 1-2")) {
      train(file + option).succeededQuietly();
      assertThat(apply("evaluate", file + " --json").number("/accuracy")).isEqualTo(1);
    }
  }

  @Test
  void eachRowGetsOnePrediction() {
    train("sentiment.tsv").succeededQuietly();
    assertThat(apply("predict", "empty-docs.csv").lines()).hasSize(4);
    Outcome plain = apply("predict", "empty-docs.txt");
    assertThat(plain.lines()).hasSize(3);
    assertThat(plain.err()).contains("line 2", "skipped 1");
    assertThat(apply("predict", "title.tsv").succeeded().err()).contains("line 1", "title");
  }

  @Test
  void predictedLabelsStayText() {
    train("comma-label.jsonl").succeededQuietly();
    assertThat(apply("predict", "comma-label.jsonl").lines()).startsWith("\"Arts, culture\",sport");
    train("escape.tsv").succeededQuietly();
    assertThat(apply("predict", "escape.tsv").succeeded().out()).contains("\033[31mred");
    ByteArrayOutputStream screen = new ByteArrayOutputStream();
    Console terminal = new Console(System.in, screen, new ByteArrayOutputStream(), true);
    Commands.run(terminal, words("predict @model " + INPUT + "escape.tsv"));
    assertThat(screen.toString(UTF_8)).isEqualTo("?[31mred?]0;title?\nplain\n");
  }

  @Test
  void predictionsCarryAnIdAsCsvOrJsonLines() {
    train("label-columns.csv --loss logistic -c 100").succeeded();
    assertThat(apply("predict", "label-columns.csv --id-column id --with-header").lines())
        .containsExactly("id,prediction", "a1,rude", "a2,\"\"", "a3,\"rude,spam\"");
    assertThat(apply("predict", "label-columns.csv --id-column id --json").lines())
        .endsWith("{\"id\":\"a3\",\"prediction\":[\"rude\",\"spam\"]}");
    Outcome scored = dpgd("predict @model - --json --probabilities", "you are awful people\n");
    assertThat(scored.number("/probabilities/rude")).isGreaterThan(0.5);
    assertThat(dpgd("predict @model - --json --top 1", "awful people\n").json())
        .containsEntry("/top/0/label", "rude");
    dpgd("predict @model - --id-column id --format text", "awful\n").failed(2, "id column");
  }

  @Test
  void aTableOfSeveralTextsIsVectorized() throws IOException {
    Outcome rows =
        dpgd(
            "vectorize "
                + INPUT
                + "title-body.csv --text-column title --text-column content --terms @terms");
    assertThat(rows.lines().get(0)).startsWith("1 1:1 4:");
    assertThat(read("terms")).startsWith("title:goal\ntitle:vote\ncontent:close\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      tickets.csv                | renamed.csv         | post money       | 'msg'
      tickets.csv                | one-column.csv      | post money       | --header
      tickets.csv                | id-body.csv         | post money       | 'body'
      tickets.csv                | tab.txt             | money post       | --format lines
      tickets.csv                | time.txt            | post             | no feature of 1 row
      tickets.csv                | unknown.txt         | post post        | no feature of 2 rows
      years.csv                  | years-test.csv      | grew fell        | --header
      people.jsonl               | people-absent.jsonl | a                | no key 'age'
      people.jsonl               | people-case.jsonl   | b b              |
      unseen.csv                 | unseen-test.csv     | b                | rare categories to 1 value of 'city' unseen in training, such as 'rome'; training had 'Rome'
      constant.csv --standardize | constant-test.csv   | up down up down  |
      """)
  void predictionFollowsTheModelFromAFileOrAPipe(
      String training, String file, String answers, String warning) throws IOException {
    train(training).succeeded();
    Outcome outcome = apply("predict", file);
    assertThat(String.join(" ", outcome.lines())).isEqualTo(answers);
    assertThat(outcome.err().isEmpty()).isEqualTo(warning == null);
    assertThat(outcome.err()).contains(Objects.toString(warning, ""));
    Outcome piped = dpgd("predict @model -", Files.readString(Path.of(INPUT, file)));
    assertThat(piped.out()).isEqualTo(outcome.out());
    assertThat(piped.err())
        .isEqualTo(outcome.err().replace(Path.of(INPUT, file).toString(), "standard input"));
  }

  @Test
  void aDocumentLosesNoWordsToACommaInSilence() {
    train("tickets.csv").succeeded();
    String amounts = "1,000 refund\n2,500 parcel\n";
    assertThat(dpgd("predict @model - --decision-values", amounts).succeededQuietly().out())
        .isEqualTo(dpgd("predict @model - --decision-values --format lines", amounts).out());
    assertThat(dpgd("predict @model -", "refund,thank you so\nparcel,is late again\n").err())
        .contains("read as columns", "--format lines");
    dpgd("predict @model -", "refund my invoice,money\nparcel is late,post\n").succeededQuietly();
  }

  @Test
  void aFileThatNoReadingSuitsIsRefusedForItsLikeliestFault() {
    train("pretty.json").failed(2, "line 1", "goes on past its line");
    train("arrays.jsonl").failed(2, "line 1", "array of objects");
    train("text-only.txt").failed(2, "no labels");
    train("no-label.csv").failed(2, "line 3", "--skip-unlabelled");
  }

  @Test
  void fastTextLabelsLoseTheirPrefixWhateverFollowsThem() {
    train("fasttext-tab.txt").succeeded();
    assertThat(apply("evaluate", "fasttext-space.txt --json").number("/accuracy"))
        .isGreaterThan(0.8);
  }

  @Test
  void labelsCannotReorderATerminalsLine() {
    train("rlo.tsv").succeeded();
    assertThat(apply("evaluate", "rlo.tsv").out())
        .contains("?abc")
        .doesNotContain(Character.toString(0x202E));
  }

  @Test
  void theOrderOfDayAndMonthIsSettledByTheWholeColumnOrAskedFor() throws IOException {
    String early = "day,label\n" + "01/02/2024,a\n01/03/2024,b\n".repeat(4000);
    write("d.csv", early);
    dpgd("train @d.csv -o @model").failed(2, "01/02/2024", "--date-format");
    assertThat(dpgd("train @d.csv -o @model --json --date-format dmy").json())
        .containsEntry("/schema/columns/0/dateFormat", "dmy");
    write("d.csv", early + "01/20/2024,b\n");
    assertThat(dpgd("train @d.csv -o @model --json").json())
        .containsEntry("/schema/columns/0/dateFormat", "mdy");
    assertThat(dpgd("predict @model -", "day\n02/01/2024\n2024-01-01\n").lines())
        .containsExactly("b", "a");
    dpgd("predict @model -", "day\n20/01/2024\n").failed(2, "line 2", "mdy");
    Model model = Model.load(directory.resolve("model"));
    Instant instant = Instant.parse("2024-02-01T00:00:00Z");
    for (Object date :
        List.of(
            instant,
            java.util.Date.from(instant),
            instant.atZone(ZoneId.of("Asia/Tokyo")),
            LocalDate.of(2024, 2, 1),
            GregorianCalendar.from(instant.atZone(ZoneId.of("UTC"))))) {
      assertThat(model.predict(Map.of("day", date)).decisionValues())
          .containsExactly(
              model.predict(Map.of("day", "02/01/2024")).decisionValues(), within(1e-6));
    }
    write("d.csv", "day,label\n20240131,a\n20240201,b\n");
    assertThat(dpgd("train @d.csv -o @model --json --date-format yyyyMMdd").json())
        .containsEntry("/schema/columns/0/type", "date");
    dpgd("train @d.csv -o @model --date-format DD/mm/YYYY").failed(2, "date format");
  }

  @Test
  void aFolderOfFilesForEachLabelTrainsAsItsLinesWould() throws IOException {
    for (String label : List.of("money", "post", ".git")) {
      Files.createDirectories(directory.resolve("mail").resolve(label));
    }
    write("mail/money/1.txt", "<html>refund\nthe invoice");
    write("mail/post/2.txt", "parcel late");
    write("mail/post/empty", "");
    write("mail/.git/HEAD", "hidden");
    write("mail/README", "loose");
    Files.write(
        directory.resolve("mail/post/3.txt"), "café closed".getBytes(StandardCharsets.ISO_8859_1));
    Outcome outcome = dpgd("train @mail -o @model --json");
    assertThat(outcome.number("/rows")).isEqualTo(4);
    assertThat(outcome.number("/features")).isEqualTo(8);
    assertThat(outcome.err()).contains("'README'", "3.txt");
    assertThat(dpgd("evaluate @model @mail --json").number("/accuracy")).isEqualTo(1);
    assertThat(dpgd("predict @model @mail --id-column file").lines())
        .contains("money/1.txt,money", "post/3.txt,post");
    write("mail/post/picture", "\0\0\0\0");
    dpgd("train @mail -o @model").failed(2, "picture");
  }

  @Test
  void mulansLabelsWinOverMekasAndNoEntityIsResolved() throws IOException {
    write(
        "toy-train.arff",
        Files.readString(Path.of(INPUT, "mulan.arff"))
            .replace("@relation toy", "@relation 'toy: -C 1'"));
    write("toy.xml", Files.readString(Path.of(INPUT, "mulan.xml")));
    assertThat(listed(dpgd("train @toy-train.arff -o @model --json").json(), "/labels/", ""))
        .containsExactly("tagA", "tagB");
    write("more.xml", "<label name='red'/>");
    write(
        "toy.xml",
        "<!DOCTYPE labels [<!ENTITY more SYSTEM '"
            + directory.resolve("more.xml").toUri()
            + "'>]><labels>&more;</labels>");
    dpgd("train @toy-train.arff -o @model").failed(2, "toy.xml", "entities");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 1:1\n2:1\n2 2:1\n",
        "a\tone two\nthree four\nb\tfive six\nb\tfive ten\n",
        "{\"x\":1,\"label\":\"a\"}\n{\"x\":2}\n{\"x\":3,\"label\":\"b\"}\n",
        "__label__a one\ntwo\n__label__b three\n",
        "x,label\n1,a\n2,NA\n3,b\n"
      })
  void rowsWithoutALabelCanBeSkippedInAnyFormat(String text) throws IOException {
    write("some", text);
    Outcome outcome = dpgd("train @some -o @model --json --skip-unlabelled");
    assertThat(outcome.number("/rows"))
        .isEqualTo(text.lines().filter(line -> !line.startsWith("x,")).count() - 1);
    assertThat(outcome.err()).contains("left out, 1 in all");
  }
}
