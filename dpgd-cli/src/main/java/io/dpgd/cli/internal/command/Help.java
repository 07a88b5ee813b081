package io.dpgd.cli.internal.command;

import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.Option.Kind;
import io.dpgd.commands.internal.options.Syntax;
import java.io.File;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Has picocli write the help and the completion script from each command's {@link Syntax}. */
final class Help {
  private static final List<String> FILE_LABELS = List.of("FILE", "DATA", "MODEL", "DIR", "OUTPUT");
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
    CommandSpec spec = describe(Commands.named(name).syntax()).name("dpgd " + name);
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
    root.addOption(describe(Syntax.HELP, 0));
    root.addOption(describe(Option.flag("--version", "Show the version.").or("-V"), 1));
    for (String name : Commands.NAMES) {
      root.addSubcommand(name, describe(Commands.named(name).syntax()));
    }
    return new CommandLine(root);
  }

  private static CommandSpec describe(Syntax syntax) {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage()
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .longOptionsMaxWidth(23)
        .description(syntax.summary())
        .parameterListHeading("%n")
        .footer("%n" + syntax.epilogue().stripTrailing().replace("%", "%%"));
    spec.parser().separator(" ");
    int order = 0;
    for (Option operand : syntax.operands()) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .index(Integer.toString(order++))
              .arity(operand.kind() == Kind.OPERAND ? "1" : "0..1")
              .required(operand.kind() == Kind.OPERAND)
              .paramLabel(operand.label())
              .type(type(operand))
              .description(operand.help())
              .build());
    }
    spec.addOption(describe(Syntax.HELP, order++));
    for (Syntax.Group group : syntax.groups()) {
      ArgGroupSpec.Builder section =
          ArgGroupSpec.builder().validate(false).heading("%n" + group.heading() + ":%n");
      for (Option option : group.options()) {
        section.addArg(describe(option, order++));
      }
      spec.addArgGroup(section.order(order).build());
    }
    return spec;
  }

  private static OptionSpec describe(Option option, int order) {
    String[] names =
        option.kind() == Kind.KEYED
            ? new String[] {option.name() + "LABEL"}
            : option.names().toArray(String[]::new);
    OptionSpec.Builder spec =
        OptionSpec.builder(names).order(order).type(type(option)).paramLabel(option.label());
    if (option.choices().isEmpty()) {
      return spec.description(option.help()).build();
    }
    return spec.description(option.help(), "Choices: " + String.join(", ", option.choices()) + ".")
        .completionCandidates(option.choices())
        .build();
  }

  /** The type decides what completion offers. */
  private static Class<?> type(Option option) {
    if (option.kind() == Kind.FLAG) {
      return boolean.class;
    }
    return FILE_LABELS.contains(option.label()) ? File.class : String.class;
  }
}
