package io.dpgd.cli;

import io.dpgd.cli.internal.command.Commands;
import io.dpgd.cli.internal.console.Console;
import io.dpgd.commands.internal.ExitCode;
import io.dpgd.commands.internal.SyntheticCorpus;
import io.dpgd.sparse.io.LibsvmWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the common commands on small files, so that the launcher can archive their classes. */
final class Rehearsal {
  private static final List<String> COMMANDS =
      List.of(
          "train @wide -o @model",
          "predict @model @wide",
          "evaluate @model @wide",
          "evaluate @model @wide --json",
          "train @wide -o @model --loss logistic --intercept none --json",
          "train @tall -o @model -c 0.1 --tol 1e-3",
          "train @tall -o @model --loss hinge",
          "train @tall -o @model --penalty l1",
          "train @table -o @model --loss squared --backend java",
          "train @text -o @model",
          "predict @model @text --top 2",
          "inspect @model",
          "liblinear-train @tall @model",
          "liblinear-predict @tall @model @labels");

  private Rehearsal() {}

  /** Returns an exit code. The directory is the caller's to remove. */
  static int run(Path directory) throws IOException {
    // Large enough to be read in several chunks and solved in several blocks.
    writeCorpus(new SyntheticCorpus.Shape(1200, 5000, 24, 100), directory.resolve("wide"));
    writeCorpus(new SyntheticCorpus.Shape(900, 400, 2, 20), directory.resolve("tall"));
    Files.writeString(directory.resolve("table"), "x,y,label\n1,2.5,1\n2,0,3\n0,1,2\n");
    Files.writeString(directory.resolve("text"), "a\tfirst few words\nb\tsome more words\n");
    OutputStream nowhere = OutputStream.nullOutputStream();
    int worst = ExitCode.OK;
    for (String command : COMMANDS) {
      List<String> words = new ArrayList<>();
      for (String word : command.split(" ", -1)) {
        words.add(word.startsWith("@") ? directory.resolve(word.substring(1)).toString() : word);
      }
      Console console = new Console(InputStream.nullInputStream(), nowhere, nowhere, true);
      worst = Math.max(worst, Commands.run(console, words));
      console.status().disable();
    }
    return worst;
  }

  private static void writeCorpus(SyntheticCorpus.Shape shape, Path path) throws IOException {
    LibsvmWriter.write(new SyntheticCorpus(shape, 1).training(), path);
  }
}
