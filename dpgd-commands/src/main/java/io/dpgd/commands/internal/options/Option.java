package io.dpgd.commands.internal.options;

import java.util.List;
import java.util.Locale;

/**
 * An option or an operand of a command.
 *
 * @param names its spellings, the long one last; none for an operand
 * @param label what help calls its value; empty for a flag
 * @param choices the usual values, for help and completion
 */
public record Option(
    Kind kind, List<String> names, String label, List<String> choices, String help) {
  public enum Kind {
    OPERAND,
    OPTIONAL_OPERAND,
    FLAG,
    VALUE,
    REPEATED,
    /** LIBLINEAR's {@code -w3 0.5}: repeated, with a key joined to the name. */
    KEYED
  }

  public static Option operand(String label, String help) {
    return new Option(Kind.OPERAND, List.of(), label, List.of(), help);
  }

  public static Option flag(String name, String help) {
    return new Option(Kind.FLAG, List.of(name), "", List.of(), help);
  }

  public static Option value(String name, String label, String help) {
    return new Option(Kind.VALUE, List.of(name), label, List.of(), help);
  }

  public static Option choice(String name, List<String> choices, String help) {
    // The completion script keeps one list of choices for each label.
    String label = name.substring(2).toUpperCase(Locale.ROOT);
    return new Option(Kind.VALUE, List.of(name), label, choices, help);
  }

  public Option as(Kind other) {
    return new Option(other, names, label, choices, help);
  }

  public Option or(String shortName) {
    return new Option(kind, List.of(shortName, name()), label, choices, help);
  }

  public boolean namesFile() {
    return List.of("FILE", "DATA", "MODEL", "DIR", "OUTPUT").contains(label);
  }

  /** Returns what messages call this. */
  public String name() {
    return names.isEmpty() ? label : names.get(names.size() - 1);
  }
}
