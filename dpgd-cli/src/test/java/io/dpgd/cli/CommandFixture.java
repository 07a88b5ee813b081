package io.dpgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dpgd.cli.internal.command.Commands;
import io.dpgd.cli.internal.console.Console;
import io.dpgd.commands.internal.SyntheticCorpus;
import io.dpgd.sparse.io.LibsvmWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs commands among a few small files. In a command line, {@code @name} is a file of the test's
 * directory and {@code %name} one of the folder DPGD_DATA.
 */
public abstract class CommandFixture {
  @TempDir Path directory;

  @BeforeEach
  void writeSamples() throws IOException {
    writeCorpus("three", 3);
    writeCorpus("two", 2);
    write(
        "pets.tsv",
        """
        chat\tle chat miaule et ronronne
        chat\tun chat dort et ronronne
        élan\tun élan traverse la forêt
        élan\tle grand élan broute la forêt
        """);
    write("line.csv", "x,y\n0,1\n1,3\n2,5\n3,7\n");
  }

  private void writeCorpus(String name, int classes) throws IOException {
    SyntheticCorpus corpus = new SyntheticCorpus(new SyntheticCorpus.Shape(120, 60, classes, 8), 3);
    LibsvmWriter.write(corpus.training(), directory.resolve(name));
  }

  void write(String name, String text) throws IOException {
    Files.writeString(directory.resolve(name), text);
  }

  String read(String name) throws IOException {
    return Files.readString(directory.resolve(name));
  }

  List<String> words(String commandLine) {
    return Arrays.stream(commandLine.split(" ")).map(this::expand).toList();
  }

  private String expand(String word) {
    if (word.startsWith("%")) {
      assumeTrue(System.getenv("DPGD_DATA") != null, "DPGD_DATA is not set");
      return Path.of(System.getenv("DPGD_DATA"), word.substring(1)).toString();
    }
    return word.startsWith("@") ? directory.resolve(word.substring(1)).toString() : word;
  }

  protected Outcome dpgd(String commandLine) {
    return dpgd(commandLine, "");
  }

  Outcome dpgd(String commandLine, String input) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, false);
    int exitCode = Commands.run(console, words(commandLine));
    return new Outcome(exitCode, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Runs another program to its end, in the test's directory. */
  Outcome execute(ProcessBuilder builder) throws IOException, InterruptedException {
    Process process =
        builder
            .directory(directory.toFile())
            .redirectOutput(directory.resolve("stdout").toFile())
            .redirectError(directory.resolve("stderr").toFile())
            .start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        throw new AssertionError("still running: " + builder.command());
      }
      return new Outcome(process.exitValue(), read("stdout"), read("stderr"));
    } finally {
      process.destroyForcibly();
    }
  }
}
