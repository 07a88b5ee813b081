package io.dpgd.cli.internal.command;

import static io.dpgd.cli.internal.command.InputOptions.DATA;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.commands.internal.options.TextOptions;
import io.dpgd.models.Model;
import io.dpgd.models.TfIdf;
import io.dpgd.models.Vocabulary;
import io.dpgd.models.internal.LabelIndex;
import io.dpgd.models.internal.columns.ColumnFeatures;
import io.dpgd.models.internal.columns.ColumnLearner;
import io.dpgd.models.internal.text.Corpus;
import io.dpgd.models.internal.text.FittedText;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.models.internal.training.TrainingInput;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.LibsvmWriter;
import io.dpgd.sparse.io.ReadOptions;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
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

  /** What was learnt from training data, and how to read more like it. Indices count from 1. */
  private record Basis(
      Function<Dataset, CsrMatrix> transform,
      int size,
      IntFunction<String> term,
      List<String> labels,
      ReadOptions like) {}

  @Override
  public Syntax syntax() {
    return new Syntax(
        "Turn documents or a typed table into rows in LIBSVM format.",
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
  public int run(ParsedArguments arguments, Console console) throws IOException {
    arguments.exclude(MODEL, FIT);
    arguments.exclude(MODEL, TextOptions.GROUP.options().toArray(new Option[0]));
    arguments.exclude(NUMBER_LABELS, UNLABELLED);
    Output.check(arguments, List.of(Output.OPTION, TERMS), List.of(DATA, FIT, MODEL));
    TfIdf tfIdf = TextOptions.tfIdf(arguments);
    DataSource source = InputOptions.source(arguments, DATA, console);
    Dataset whole = null;
    Basis basis;
    if (arguments.has(MODEL)) {
      basis = borrow(arguments);
    } else if (arguments.has(FIT)) {
      basis =
          fit(tfIdf, read(DataSource.of(arguments.file(FIT)), arguments, console), false, console);
    } else {
      whole = read(source, arguments, console);
      basis = fit(tfIdf, whole, true, console);
    }
    LabelIndex numbers =
        arguments.has(NUMBER_LABELS)
            ? new LabelIndex(basis.labels.stream().sorted().toList())
            : null;
    try (Output output = Output.of(arguments, Output.OPTION, console)) {
      if (whole != null) {
        write(whole, basis, numbers, output);
      } else {
        InputOptions.stream(
            source,
            options(arguments, basis.like),
            console,
            batch -> write(batch, basis, numbers, output));
      }
      if (arguments.has(TERMS)) {
        writeTerms(basis, arguments);
      }
      output.commit();
    }
    return ExitCode.OK;
  }

  private static ReadOptions.Builder options(ParsedArguments arguments, ReadOptions base) {
    return InputOptions.apply(arguments, base).unlabelled(arguments.has(UNLABELLED));
  }

  private static Dataset read(DataSource source, ParsedArguments arguments, Console console)
      throws IOException {
    // A separate training file has its labels even if DATA has none.
    boolean unlabelled = arguments.has(UNLABELLED) && !arguments.has(FIT);
    ReadOptions.Builder options = options(arguments, ReadOptions.defaults()).unlabelled(unlabelled);
    Dataset data = InputOptions.read(source, options, console);
    if (data.kind() != Schema.Kind.DOCUMENTS && !ColumnLearner.isNeeded(data)) {
      throw new InvalidDataException(
          data.source(), 0, "this holds numbers, not documents; or else give --text-column");
    }
    TextOptions.requireDocuments(arguments, data);
    return data;
  }

  /** Learns from data, which may be all that is to be transformed. */
  private static Basis fit(TfIdf tfIdf, Dataset data, boolean alone, Console console) {
    console.status().begin("Vectorizing");
    List<String> labels = data.hasLabels() ? data.labels().names() : List.of();
    ReadOptions like = TrainingInput.optionsLike(data);
    int threads = Runtime.getRuntime().availableProcessors();
    if (data.kind() == Schema.Kind.DOCUMENTS) {
      FittedText fitted =
          new Corpus(data.documents(), threads).fit(tfIdf, null, console.status()::madeFeatures);
      console.warn(fitted.warnings());
      TextFeatures terms = fitted.features();
      return new Basis(
          alone ? same -> fitted.matrix(share -> {}) : other -> terms.matrix(other.documents()),
          terms.size(),
          terms::name,
          labels,
          like);
    }
    ColumnLearner learner = new ColumnLearner(data, tfIdf, false, Corpus.of(data, threads));
    ColumnFeatures features = learner.fit(null).features();
    console.warn(learner.warnings());
    return new Basis(
        features::matrixFromOne,
        features.columns(),
        index -> features.name(index - 1),
        labels,
        like);
  }

  private static Basis borrow(ParsedArguments arguments) throws IOException {
    Model model = Model.load(arguments.file(MODEL));
    arguments.require(
        MODEL,
        model.vocabulary().isPresent(),
        "a model that was trained on text alone; for a table use --fit");
    Vocabulary vocabulary = model.vocabulary().orElseThrow();
    return new Basis(
        data -> vocabulary.transform(data.documents()),
        vocabulary.size(),
        vocabulary::term,
        model.labels(),
        model.readOptions());
  }

  private static void write(Dataset text, Basis basis, @Nullable LabelIndex numbers, Output output)
      throws IOException {
    Dataset rows = text.withMatrix(basis.transform.apply(text));
    LibsvmWriter.write(numbers == null ? rows : rows.withLabels(relabel(rows, numbers)), output);
  }

  private static Labels relabel(Dataset data, LabelIndex numbers) {
    Labels labels = data.labels();
    List<List<String>> sets = new ArrayList<>();
    for (int row = 0; row < data.rows(); row++) {
      List<String> set = new ArrayList<>();
      for (int id : labels.ids(row)) {
        String name = labels.names().get(id);
        int number = labels.isText() ? numbers.findText(name) : numbers.find(name);
        if (number < 0) {
          throw data.errorAt(row, "label '" + name + "' has no number: it is unseen in training");
        }
        set.add(Integer.toString(number));
      }
      sets.add(set);
    }
    return Labels.ofSets(sets);
  }

  private static void writeTerms(Basis basis, ParsedArguments arguments) throws IOException {
    try (Output output = Output.file(arguments.file(TERMS))) {
      for (int index = 1; index <= basis.size; index++) {
        output.print(Text.oneLine(basis.term.apply(index)) + "\n");
      }
      output.commit();
    }
  }
}
