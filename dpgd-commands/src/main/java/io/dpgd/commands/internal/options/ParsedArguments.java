package io.dpgd.commands.internal.options;

import io.dpgd.models.internal.Words;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A parsed command line. Of an option given twice, the last counts, unless it is a list. */
public final class ParsedArguments {
  private final Map<String, List<String>> values;

  ParsedArguments(Map<String, List<String>> values) {
    this.values = values;
  }

  /** Returns these arguments as if one more had been given. */
  public ParsedArguments with(Option option, String value) {
    Map<String, List<String>> more = new HashMap<>(values);
    more.put(option.name(), List.of(value));
    return new ParsedArguments(more);
  }

  public ParsedArguments without(Option option) {
    Map<String, List<String>> fewer = new HashMap<>(values);
    fewer.remove(option.name());
    return new ParsedArguments(fewer);
  }

  public boolean has(Option option) {
    return values.containsKey(option.name());
  }

  public List<String> all(Option option) {
    return values.getOrDefault(option.name(), List.of());
  }

  /** Returns a value that must have been given. */
  public String text(Option option) {
    List<String> all = all(option);
    if (all.isEmpty()) {
      throw new UsageException(String.join(" or ", option.names()) + " is missing");
    }
    return all.get(all.size() - 1);
  }

  /** Returns one of the option's choices. */
  public String choice(Option option) {
    String choice = text(option).toLowerCase(Locale.ROOT);
    if (!option.choices().contains(choice)) {
      throw new UsageException(
          ("unknown " + option.name().substring(2) + " '" + text(option) + "': " + option.name())
              + (" must be one of " + String.join(", ", option.choices())));
    }
    return choice;
  }

  public <E extends Enum<E>> E choice(Option option, E[] constants) {
    return constants[ids(constants).indexOf(choice(option))];
  }

  /** Returns constants as the command line spells them. */
  public static List<String> ids(Enum<?>[] constants) {
    List<String> ids = new ArrayList<>();
    for (Enum<?> constant : constants) {
      ids.add(Words.id(constant));
    }
    return ids;
  }

  /** Returns a path for which standard input or output cannot stand in. */
  public Path file(Option option) {
    String name = text(option);
    if (name.isEmpty() || name.equals("-")) {
      throw invalid(option, name, "the name of a file");
    }
    return Path.of(name);
  }

  public double number(Option option) {
    return number(option, text(option));
  }

  public double number(Option option, double otherwise) {
    return has(option) ? number(option) : otherwise;
  }

  /** Reads a finite decimal number that is all or part of an option's value. */
  public static double number(Option option, String text) {
    try {
      // Double.parseDouble would also take "NaN", "1f" and "0x1p3".
      double number = new BigDecimal(text.strip()).doubleValue();
      if (Double.isFinite(number)) {
        return number;
      }
    } catch (NumberFormatException e) {
      throw invalid(option, text, "a number");
    }
    throw invalid(option, text, "finite");
  }

  public int integer(Option option, int least) {
    double number = number(option);
    if (number < least || number != (int) number) {
      throw invalid(option, text(option), "a whole number from " + least + " to 2147483647");
    }
    return (int) number;
  }

  public int integer(Option option, int least, int otherwise) {
    return has(option) ? integer(option, least) : otherwise;
  }

  /** Refuses an option that would be ignored without another. */
  public void require(Option option, boolean met, String condition) {
    if (has(option) && !met) {
      throw new UsageException.NoEffect(option, condition);
    }
  }

  public void exclude(Option option, Option... others) {
    for (Option other : others) {
      if (has(option) && has(other)) {
        throw new UsageException(
            option.name() + " and " + other.name() + " exclude each other; give only one");
      }
    }
  }

  public static UsageException invalid(Option option, String value, String wanted) {
    return new UsageException(option.name() + " must be " + wanted + ", but is '" + value + "'");
  }
}
