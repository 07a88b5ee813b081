package io.dpgd.commands.internal.options;

import io.dpgd.commands.internal.options.Option.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Splits a command line by the usual rules: {@code --name value}, {@code --name=value}, options
 * anywhere, and only operands after {@code --}.
 *
 * <p>picocli writes the help and the completion script, and parses the flags that only dpgd-bench
 * and the Spark jar have. Its classes are too old for the launcher's class-data archive, so parsing
 * with it made a short run take 280 ms instead of 186 (medians of 25 runs on JDK 17).
 */
public final class ArgumentParser {
  private final Map<String, Option> known = new LinkedHashMap<>();
  private final Map<String, List<String>> values = new HashMap<>();

  ArgumentParser(List<Option> options) {
    for (Option option : options) {
      for (String name : option.names()) {
        known.put(name, option);
      }
    }
  }

  public static ParsedArguments parse(Syntax syntax, List<String> words) {
    List<Option> options = Syntax.options(syntax.groups());
    options.add(Syntax.HELP);
    ArgumentParser parser = new ArgumentParser(options);
    List<String> operands = new ArrayList<>();
    boolean optionsEnded = false;
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      if (optionsEnded || word.equals("-") || !word.startsWith("-")) {
        operands.add(word);
      } else if (word.equals("--")) {
        optionsEnded = true;
      } else {
        parser.takeOption(word, rest);
      }
    }
    if (!parser.values.containsKey(Syntax.HELP.name())) {
      parser.takeOperands(syntax.operands(), operands);
    }
    return parser.arguments();
  }

  ParsedArguments arguments() {
    return new ParsedArguments(values);
  }

  boolean knows(String name) {
    return known.containsKey(name);
  }

  void takeOption(String word, Iterator<String> rest) {
    Option keyed = known.get(word.substring(0, 2));
    if (keyed != null && keyed.kind() == Kind.KEYED) {
      add(keyed, word.substring(2) + "=" + nextValue(word, rest));
      return;
    }
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    Option option = known.get(name);
    if (option == null) {
      throw UsageException.unknown("option", name, known.keySet());
    }
    if (option.kind() != Kind.FLAG) {
      add(option, equals < 0 ? nextValue(name, rest) : word.substring(equals + 1));
    } else if (equals < 0) {
      add(option, "");
    } else {
      throw new UsageException(name + " takes no value");
    }
  }

  private String nextValue(String name, Iterator<String> rest) {
    if (rest.hasNext()) {
      String value = rest.next();
      if (!known.containsKey(value)) {
        return value;
      }
    }
    throw new UsageException(name + " needs a value");
  }

  private void takeOperands(List<Option> wanted, List<String> given) {
    if (given.size() > wanted.size()) {
      throw new UsageException("unexpected argument '" + given.get(wanted.size()) + "'");
    }
    for (int i = 0; i < wanted.size(); i++) {
      if (i < given.size()) {
        add(wanted.get(i), given.get(i));
      } else if (wanted.get(i).kind() == Kind.OPERAND) {
        throw new UsageException(wanted.get(i).name() + " is missing");
      }
    }
  }

  private void add(Option option, String value) {
    List<String> all = values.getOrDefault(option.name(), new ArrayList<>());
    all.add(value);
    values.put(option.name(), all);
  }
}
