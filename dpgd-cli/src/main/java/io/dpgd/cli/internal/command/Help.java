package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.PicocliModel;
import io.dpgd.commands.internal.options.Syntax;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;

/** Has picocli write the help and the completion script from each command's {@link Syntax}. */
final class Help {
  private static final String EPILOGUE =
      """

      Start with 'dpgd demo'. 'dpgd COMMAND --help' lists a command's options.

      Exit codes: 0 success, 1 failure, 2 bad arguments or input, 3 not converged
      (with --strict). JAVA_OPTS goes to the JVM, as in JAVA_OPTS=-Xmx8g.""";

  private Help() {}

  static String overview() {
    return root().getUsageMessage(Ansi.OFF);
  }

  static String of(String name) {
    CommandSpec spec = PicocliModel.describe(Commands.named(name).syntax()).name("dpgd " + name);
    return new CommandLine(spec).getUsageMessage(Ansi.OFF);
  }

  static String completionScript() {
    return AutoComplete.bash("dpgd", root());
  }

  private static CommandLine root() {
    CommandSpec root = CommandSpec.create().name("dpgd");
    root.usageMessage()
        .customSynopsis("dpgd COMMAND [ARGUMENTS]")
        .description("Trains and applies large sparse linear models.")
        .optionListHeading("%n")
        .commandListHeading("%nCommands:%n")
        .footer(EPILOGUE);
    root.addOption(PicocliModel.describe(Syntax.HELP, 0));
    root.addOption(
        PicocliModel.describe(Option.flag("--version", "Show the version.").or("-V"), 1));
    for (String name : Commands.NAMES) {
      root.addSubcommand(name, PicocliModel.describe(Commands.named(name).syntax()));
    }
    return new CommandLine(root);
  }
}
