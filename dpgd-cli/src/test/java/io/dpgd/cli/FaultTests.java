package io.dpgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dpgd.cli.internal.command.Commands;
import io.dpgd.cli.internal.console.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultTests extends CommandFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 1:1;-1 2:x;1 1:2 | bad, line 2 | x
          '' | bad | empty
          1 1:1;1 2:1 | bad, line 1 | single class
          1 1:1;-1 2:NaN | bad, line 2 | NaN
          1 1:1;-1 2:inf | bad, line 2 | inf
          1 1:1;-1 2:1 2:3 | bad, line 2 | twice
          1 1:1;0.5 2:1 | bad, line 2 | regression loss
          """)
  void badDataIsRefusedAndTheOldModelKept(String rows, String place, String cause)
      throws IOException {
    write("m", "old");
    write("bad", rows.replace(';', '\n'));
    dpgd("train @bad -o @m").failed(2, place, cause);
    assertThat(read("m")).isEqualTo("old");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "train @two -o @./two",
        "train @two -o @new --trace @two",
        "train @two -o @m --warm-start @m",
        "predict @m @two -o @two",
        "predict @m @two -o @m",
        "export @m --format liblinear -o @m",
        "vectorize @pets.tsv -o @pets.tsv",
        "liblinear-train @two @two",
        "liblinear-predict @two @m @m"
      })
  void anOutputThatIsAnInputIsRefused(String commandLine) {
    dpgd("train @two -o @m").succeeded();
    dpgd(commandLine).failed(2, "same file as the input");
  }

  @Test
  void twoOutputsCannotShareAFile() {
    dpgd("train @two -o @m --plot @./m").failed(2, "two outputs");
  }

  @Test
  void anUnwritableOutputIsFoundBeforeTheDataIsRead() {
    dpgd("train @absent -o @nowhere/m").failed(2, "nowhere", "cannot write");
    dpgd("train @absent -o @m --plot @.").failed(2, "directory");
  }

  @Test
  void aFaultLateInTheDataLeavesEarlierPredictionsWhole() throws IOException {
    dpgd("train @two -o @m").succeeded();
    write("out", "old");
    write("long", read("two").repeat(100) + "1 x\n");
    dpgd("predict @m @long -o @out").failed(2, "line 12001");
    assertThat(read("out")).isEqualTo("old");
    assertThat(directory).isDirectoryNotContaining("glob:**.tmp");
  }

  @Test
  void aSolverThatCannotStartKeepsTheOldModel() throws IOException {
    write("m", "old");
    Outcome run = dpgd("train - -o @m --loss squared --json", "1e200 1:1\n-1e200 1:2\n");
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.json()).containsEntry("/status", "numerical-failure");
    assertThat(read("m")).isEqualTo("old");
  }

  @Test
  void swappedOperandsAreRefused() {
    dpgd("train @two -o @m").succeeded();
    dpgd("predict @two @m").failed(2, "two", "model");
  }

  @Test
  void aFullDiskIsAFailureThatNamesTheFile() {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    dpgd("train @two -o /dev/full").failed(1, "cannot write /dev/full");
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void progressIsDrawnOnATerminalAndErased() {
    ByteArrayOutputStream terminal = new ByteArrayOutputStream();
    InputStream slow =
        new InputStream() {
          @Override
          public int read() {
            while (!terminal.toString(UTF_8).contains("Reading")) {
              Thread.yield();
            }
            return -1;
          }
        };
    Console console = new Console(slow, OutputStream.nullOutputStream(), terminal, true);
    Commands.run(console, words("train - -o @m"));
    console.status().disable();
    assertThat(terminal.toString(UTF_8))
        .containsPattern("\rReading[^\n]*\r +\rdpgd: standard input");
  }
}
