package io.dpgd.sparse.internal.table;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.rows.RowParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads the declarations of an ARFF file, after which it is a table like any other. */
public final class ArffHeader {
  private static final String ATTRIBUTE = "@attribute";

  private ArffHeader() {}

  public static RowParser parser(Input input) throws IOException {
    Lines lines = Lines.ofSample(input);
    List<String> names = new ArrayList<>();
    while (lines.nextFilled()) {
      String line = lines.text().strip();
      String lower = line.toLowerCase(Locale.ROOT);
      if (lower.startsWith("@data") && !names.isEmpty()) {
        return table(input, names, lines.number);
      }
      if (lower.startsWith(ATTRIBUTE)) {
        names.add(name(line.substring(ATTRIBUTE.length()).strip(), lines));
      } else if (!line.startsWith("%") && !lower.startsWith("@relation")) {
        throw lines.error(
            "expected @attribute, or @data after some, but found " + Spelling.quote(line));
      }
    }
    throw lines.error("the ARFF header has no @data line");
  }

  private static RowParser table(Input input, List<String> names, long dataLine)
      throws IOException {
    Dialect dialect = new Dialect(',', Dialect.Quoting.ARFF, dataLine + 1);
    TableSample sample = TableSample.read(input, dialect);
    // Weka also takes tabs and spaces between values.
    if (sample.regularity() == 0 && names.size() > 1 && sample.fault() == null) {
      dialect = new Dialect(' ', Dialect.Quoting.ARFF, dataLine + 1);
      sample = TableSample.read(input, dialect);
    }
    return new TableParser(input, dialect, new TableHead(names, true, dataLine, sample));
  }

  private static String name(String declaration, Lines lines) {
    boolean quoted = declaration.startsWith("'") || declaration.startsWith("\"");
    StringBuilder name = new StringBuilder();
    for (int at = quoted ? 1 : 0; at < declaration.length(); at++) {
      char c = declaration.charAt(at);
      if (quoted ? c == declaration.charAt(0) : c <= ' ' || c == '{') {
        return name.toString();
      }
      boolean escape = quoted && c == '\\' && at + 1 < declaration.length();
      name.append(escape ? declaration.charAt(++at) : c);
    }
    throw lines.error("expected a name and a type, but found " + Spelling.quote(declaration));
  }
}
