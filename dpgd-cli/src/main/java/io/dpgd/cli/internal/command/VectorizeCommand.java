package io.dpgd.cli.internal.command;

import static io.dpgd.cli.internal.command.InputOptions.DATA;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.options.Arguments;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TextOptions;
import io.dpgd.models.Model;
import io.dpgd.models.TfIdf;
import io.dpgd.models.Vocabulary;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.LibsvmWriter;
import io.dpgd.sparse.io.ReadOptions;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code dpgd vectorize}. */
final class VectorizeCommand implements Command {
  private static final Option FIT =
      Option.value("--fit", "FILE", "Learn the terms from this training file, not from DATA.");
  private static final Option MODEL =
      Option.value("--model", "MODEL", "Take the terms from a model trained on text.");
  private static final Option TERMS =
      Option.value("--terms", "FILE", "Also write the terms; line k is index k.");
  private static final Option NUMBER_LABELS =
      Option.flag("--number-labels", "Write each label as its position, from 0, in sorted order.");
  private static final Option UNLABELLED =
      Option.flag("--unlabelled", "DATA needs no labels, and none are written.");

  /** What was learnt from training text, and how to read more text like it. */
  private record Basis(Vocabulary vocabulary, List<String> labels, ReadOptions like) {}

  @Override
  public Syntax syntax() {
    return new Syntax(
        "Turn documents into TF-IDF rows in LIBSVM format.",
        List.of(DATA),
        List.of(
            Syntax.Group.of("Output", Output.OPTION, FIT, MODEL, TERMS, NUMBER_LABELS),
            TextOptions.GROUP,
            InputOptions.group(InputOptions.MULTILABEL, UNLABELLED)),
        """
        Examples:
          dpgd vectorize train.tsv -o train.svm --number-labels
          dpgd vectorize test.tsv -o test.svm --number-labels --fit train.tsv
        """);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.exclude(MODEL, FIT, TextOptions.NGRAMS, TextOptions.MIN_DF, TextOptions.SUBLINEAR);
    arguments.exclude(NUMBER_LABELS, UNLABELLED);
    Output.check(arguments, List.of(Output.OPTION, TERMS), List.of(DATA, FIT, MODEL));
    TfIdf tfIdf = TextOptions.tfIdf(arguments);
    DataSource source = InputOptions.source(arguments, DATA, console);
    Dataset whole = null;
    Basis basis;
    if (arguments.has(MODEL)) {
      basis = borrow(arguments);
    } else if (arguments.has(FIT)) {
      basis = fit(tfIdf, read(DataSource.of(arguments.file(FIT)), arguments, console), console);
    } else {
      whole = read(source, arguments, console);
      basis = fit(tfIdf, whole, console);
    }
    Map<String, String> numbers = arguments.has(NUMBER_LABELS) ? number(basis.labels) : null;
    try (Output output = Output.of(arguments, Output.OPTION, console)) {
      if (whole != null) {
        write(whole, basis.vocabulary, numbers, output);
      } else {
        InputOptions.stream(
            source,
            options(arguments, basis.like),
            console,
            batch -> write(batch, basis.vocabulary, numbers, output));
      }
      if (arguments.has(TERMS)) {
        writeTerms(basis.vocabulary, arguments);
      }
      output.commit();
    }
    return ExitCode.OK;
  }

  private static ReadOptions.Builder options(Arguments arguments, ReadOptions base) {
    return InputOptions.apply(arguments, base).unlabelled(arguments.has(UNLABELLED));
  }

  private static Dataset read(DataSource source, Arguments arguments, Console console)
      throws IOException {
    // A separate training file has its labels even if DATA has none.
    boolean unlabelled = arguments.has(UNLABELLED) && !arguments.has(FIT);
    ReadOptions.Builder options = options(arguments, ReadOptions.defaults()).unlabelled(unlabelled);
    Dataset data = InputOptions.read(source, options, console);
    if (data.kind() != Schema.Kind.DOCUMENTS) {
      throw new InvalidDataException(
          data.source(), 0, "this holds numbers, not documents; or else give --text-column");
    }
    return data;
  }

  private static Basis fit(TfIdf tfIdf, Dataset data, Console console) {
    console.status().begin("Vectorizing");
    boolean sets = data.hasLabels() && data.labels().isMultilabel();
    return new Basis(
        tfIdf.fit(data.documents()),
        data.hasLabels() ? data.labels().names() : List.of(),
        ReadOptions.builder()
            .expecting(data.schema())
            .multilabel(sets ? Choice.YES : Choice.NO)
            .build());
  }

  private static Basis borrow(Arguments arguments) throws IOException {
    Model model = Model.load(arguments.file(MODEL));
    arguments.require(MODEL, model.vocabulary().isPresent(), "a model that was trained on text");
    return new Basis(model.vocabulary().orElseThrow(), model.labels(), model.readOptions());
  }

  private static Map<String, String> number(List<String> labels) {
    Map<String, String> numbers = new HashMap<>();
    for (String label : labels.stream().sorted().toList()) {
      numbers.put(Labels.key(label), Integer.toString(numbers.size()));
    }
    return numbers;
  }

  private static void write(
      Dataset text, Vocabulary vocabulary, @Nullable Map<String, String> numbers, Output output)
      throws IOException {
    Dataset rows = text.withMatrix(vocabulary.transform(text.documents()));
    LibsvmWriter.write(numbers == null ? rows : rows.withLabels(relabel(rows, numbers)), output);
  }

  private static Labels relabel(Dataset data, Map<String, String> numbers) {
    Labels labels = data.labels();
    List<List<String>> sets = new ArrayList<>();
    for (int row = 0; row < data.rows(); row++) {
      List<String> set = new ArrayList<>();
      for (int id : labels.ids(row)) {
        String name = labels.names().get(id);
        String number = numbers.get(Labels.key(name));
        if (number == null) {
          throw data.errorAt(row, "label '" + name + "' has no number: it is unseen in training");
        }
        set.add(number);
      }
      sets.add(set);
    }
    return Labels.ofSets(sets);
  }

  private static void writeTerms(Vocabulary vocabulary, Arguments arguments) throws IOException {
    try (Output output = Output.file(arguments.file(TERMS))) {
      for (int index = 1; index <= vocabulary.size(); index++) {
        output.print(vocabulary.term(index) + "\n");
      }
      output.commit();
    }
  }
}
