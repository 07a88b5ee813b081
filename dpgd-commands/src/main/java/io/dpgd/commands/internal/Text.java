package io.dpgd.commands.internal;

import io.dpgd.models.TrainingSummary;
import io.dpgd.models.internal.Words;
import java.io.File;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Spells things the same way under every locale, and without the slow-to-load formatter. */
public final class Text {
  /** Unicode's controls of the direction of text, which can make a line read as another. */
  private static final String REORDERING =
      new String(
          new int[] {
            0x61C, 0x200E, 0x200F, 0x202A, 0x202B, 0x202C, 0x202D, 0x202E, 0x2066, 0x2067, 0x2068,
            0x2069
          },
          0,
          12);

  private Text() {}

  /** Returns what C's {@code %.Ng} prints. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    BigDecimal rounded =
        new BigDecimal(value)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < digits) {
      return rounded.toPlainString();
    }
    return rounded.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }

  /** Returns what C's {@code %g} prints. */
  public static String brief(double value) {
    return significant(value, 6);
  }

  /** Returns a finite value with a fixed number of decimals. */
  public static String fixed(double value, int decimals) {
    return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  public static String percent(double fraction) {
    return fixed(100 * fraction, 2) + "%";
  }

  /** Returns, for example, "1 row" or "12,345 rows". */
  public static String count(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns, for example, "12,345". */
  public static String grouped(long count) {
    StringBuilder digits = new StringBuilder().append(count);
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** Returns how training ended, in a word. */
  public static String status(TrainingSummary summary) {
    return summary.isApproximate() ? "approximate" : Words.id(summary.status());
  }

  /** Keeps users' text on one line. */
  public static String oneLine(String text) {
    return text.replace("\n", "\\n").replace("\r", "\\r");
  }

  /** Also keeps users' text from giving orders to a terminal. */
  public static String printable(String text) {
    char[] characters = oneLine(text).replace("\t", "\\t").toCharArray();
    for (int i = 0; i < characters.length; i++) {
      characters[i] =
          Character.isISOControl(characters[i]) || REORDERING.indexOf(characters[i]) >= 0
              ? '?'
              : characters[i];
    }
    return new String(characters);
  }

  /** Lines up rows of cells: the first {@code textColumns} to the left, the rest to the right. */
  public static String table(List<List<String>> rows, int textColumns) {
    List<Integer> widths = new ArrayList<>();
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        if (column == widths.size()) {
          widths.add(0);
        }
        widths.set(column, Math.max(widths.get(column), printable(row.get(column)).length()));
      }
    }
    StringBuilder table = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = printable(row.get(column));
        String padding = " ".repeat(widths.get(column) - cell.length());
        line.append(column < textColumns ? cell + padding : padding + cell).append("  ");
      }
      table.append(line.toString().stripTrailing()).append('\n');
    }
    return table.toString();
  }

  /** Joins words so that this system's shell splits them again. */
  public static String commandLine(List<String> words) {
    return String.join(" ", words.stream().map(Text::shellWord).toList());
  }

  private static String shellWord(String word) {
    if (File.separatorChar == '\\') {
      return word.matches("[\\w./:\\\\-]+") ? word : '"' + word + '"';
    }
    return word.matches("[\\w./:=,+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
