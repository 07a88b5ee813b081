package io.dpgd.commands.internal.options;

import java.util.ArrayList;
import java.util.List;

/**
 * What a command accepts. Parsing, help and completion all follow this one description.
 *
 * @param summary one line for the list of commands
 * @param epilogue examples and remarks for the end of the command's help
 */
public record Syntax(String summary, List<Option> operands, List<Group> groups, String epilogue) {
  public static final Option HELP = Option.flag("--help", "Show this help.").or("-h");

  /** Options that help shows under one heading. */
  public record Group(String heading, List<Option> options) {
    public static Group of(String heading, Option... options) {
      return new Group(heading, new ArrayList<>(List.of(options)));
    }

    /** Lets an option join its group where it is declared. */
    public Option add(Option option) {
      options.add(option);
      return option;
    }
  }

  public static List<Option> options(List<Group> groups) {
    List<Option> all = new ArrayList<>();
    for (Group group : groups) {
      all.addAll(group.options());
    }
    return all;
  }
}
