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
      return new Group(heading, List.of(options));
    }
  }

  public List<Option> options() {
    List<Option> all = new ArrayList<>();
    for (Group group : groups) {
      all.addAll(group.options());
    }
    all.add(HELP);
    return all;
  }
}
