package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.Console;
import io.dpgd.cli.internal.console.Output;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.SyntheticCorpus;
import io.dpgd.commands.internal.SyntheticCorpus.Shape;
import io.dpgd.commands.internal.Text;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.commands.internal.options.Syntax;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.LibsvmWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code dpgd demo}. It runs the very commands that it prints. */
final class DemoCommand implements Command {
  private static final int TRAINING_ROWS_PER_HELD_OUT = 5;

  private static final Option DIRECTORY =
      Option.value("--dir", "DIR", "Where to put the files, some 80 MB. Default: dpgd-demo.");
  private static final Option ROWS = Option.value("--rows", "N", "Training rows. Default: 6400.");
  private static final Option SEED = Option.value("--seed", "N", "Seeds the corpus. Default: 1.");

  @Override
  public Syntax syntax() {
    return new Syntax(
        "Train and evaluate on a synthetic corpus.",
        List.of(),
        List.of(Syntax.Group.of("Corpus", DIRECTORY, ROWS, SEED)),
        "The corpus has the shape of SCOTUS: 126,405 features and 13 classes.");
  }

  @Override
  public int run(ParsedArguments arguments, Console console) throws IOException {
    Shape shape = SyntheticCorpus.SCOTUS;
    if (arguments.has(ROWS)) {
      shape = shape.withRows(arguments.integer(ROWS, shape.classes()));
    }
    int seed = arguments.integer(SEED, 0, 1);
    Path directory = arguments.has(DIRECTORY) ? arguments.file(DIRECTORY) : Path.of("dpgd-demo");
    if (!directory.toFile().mkdirs() && !Files.isDirectory(directory)) {
      throw new InvalidDataException(
          directory.toString(), 0, "cannot make this directory; choose another with --dir");
    }
    String training = directory.resolve("synthetic-train.svm").toString();
    String test = directory.resolve("synthetic-test.svm").toString();
    String model = directory.resolve("synthetic.dpgd").toString();

    int heldOut = shape.rows() / TRAINING_ROWS_PER_HELD_OUT;
    console.print(
        ("Generating a synthetic corpus: " + Text.count(shape.rows(), "training row") + " and ")
            + (Text.count(heldOut, "held-out row") + ",\n")
            + (Text.count(shape.columns(), "feature") + ", " + shape.classes() + " classes.\n"));
    console.status().begin("Generating");
    SyntheticCorpus corpus = new SyntheticCorpus(shape, seed);
    save(corpus.training(), training);
    save(corpus.heldOut(heldOut), test);

    String labels = directory.resolve("synthetic-predictions.txt").toString();
    for (List<String> command :
        List.of(
            List.of("train", training, "-o", model),
            List.of("predict", model, test, "-o", labels),
            List.of("evaluate", model, test, "--confusions", "3"))) {
      console.print("\n$ " + asTyped(command) + "\n");
      int exitCode = Commands.run(console, command);
      if (exitCode != ExitCode.OK) {
        return exitCode;
      }
    }
    return ExitCode.OK;
  }

  private static void save(Dataset data, String path) throws IOException {
    try (Output output = Output.file(Path.of(path))) {
      LibsvmWriter.write(data, output);
      output.commit();
    }
  }

  private static String asTyped(List<String> command) {
    List<String> words = new ArrayList<>(command);
    words.add(0, System.getProperty("dpgd.command", "dpgd"));
    return Text.commandLine(words);
  }
}
