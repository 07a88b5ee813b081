package io.dpgd.cli.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.dpgd.cli.CommandFixture;
import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.Syntax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class HelpTests extends CommandFixture {
  @Test
  void everyOptionIsInTheHelpTheCompletionAndTheManual() throws IOException {
    String script = dpgd("completion").succeededQuietly().out();
    String manual =
        Files.readString(Path.of("../docs/command-line.md"))
            + Files.readString(Path.of("../docs/liblinear.md"));
    for (String name : Commands.NAMES) {
      assertThat(dpgd("--help").out()).contains("  " + name + " ");
      String help = dpgd(name + " --help").succeededQuietly().out();
      for (Option option : Syntax.options(Commands.named(name).syntax().groups())) {
        assertThat(help).contains(option.name());
        assertThat(script).contains(option.name());
        assertThat(manual).contains(option.name());
      }
    }
  }
}
