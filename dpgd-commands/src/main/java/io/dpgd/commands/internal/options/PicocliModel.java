package io.dpgd.commands.internal.options;

import io.dpgd.commands.internal.options.Option.Kind;
import java.io.File;
import java.util.List;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes a {@link Syntax} to picocli, for help and completion. */
public final class PicocliModel {
  private PicocliModel() {}

  public static CommandSpec describe(Syntax syntax) {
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
    spec.addOption(describe(Syntax.HELP, order));
    addGroups(spec, syntax.groups());
    return spec;
  }

  static void addGroups(CommandSpec spec, List<Syntax.Group> groups) {
    int order = spec.args().size();
    for (Syntax.Group group : groups) {
      ArgGroupSpec.Builder section =
          ArgGroupSpec.builder().validate(false).heading("%n" + group.heading() + ":%n");
      for (Option option : group.options()) {
        section.addArg(describe(option, order++));
      }
      spec.addArgGroup(section.order(order).build());
    }
  }

  public static OptionSpec describe(Option option, int order) {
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
    return option.namesFile() ? File.class : String.class;
  }
}
