package io.dpgd.commands.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A line plot with a logarithmic y axis, drawn as one self-contained SVG element that can be saved
 * as a file or placed in HTML. Titles and names stay text. Not thread-safe.
 */
public final class LogPlot {
  private static final String[] COLOURS = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"
  };
  private static final String[] DASHES = {"none", "7 3", "2 3"};
  private static final int LEFT = 70;
  private static final int TOP = 40;
  private static final int WIDTH = 480;
  private static final int HEIGHT = 320;
  private static final int LEGEND_ROWS = COLOURS.length * DASHES.length;
  private static final int LEGEND_CHARACTERS = 40;
  private static final int MOST_TICKS = 8;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves this class.
  private record Series(String name, double[] x, double[] y, String colour, String dashes) {
    boolean shows(int point) {
      return Double.isFinite(x[point]) && Double.isFinite(y[point]) && y[point] > 0;
    }
  }

  /** An axis with ticks at the multiples of a step, from one multiple to another. */
  private record Axis(BigDecimal step, long first, long last) {
    static Axis covering(double low, double high, double leastStep) {
      double rough = Math.max(leastStep, (high > low ? high - low : 1) / MOST_TICKS);
      int exponent = (int) Math.floor(Math.log10(rough));
      double digit = rough / Math.pow(10, exponent);
      int rounded = digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10;
      BigDecimal step = BigDecimal.valueOf(rounded, -exponent);
      long first = (long) Math.floor(low / step.doubleValue());
      return new Axis(
          step, first, Math.max(first + 1, (long) Math.ceil(high / step.doubleValue())));
    }

    BigDecimal tick(long multiple) {
      return step.multiply(BigDecimal.valueOf(multiple)).stripTrailingZeros();
    }

    double fraction(double value) {
      return (value / step.doubleValue() - first) / (last - first);
    }
  }

  private final String title;
  private final String horizontalLabel;
  private final String verticalLabel;
  private final List<Series> series = new ArrayList<>();

  /** Starts a plot without lines. */
  public LogPlot(String title, String horizontalLabel, String verticalLabel) {
    this.title = title;
    this.horizontalLabel = horizontalLabel;
    this.verticalLabel = verticalLabel;
  }

  /** Adds a line. Points that are not finite, or whose y is not positive, are left out. */
  public LogPlot add(String name, double[] x, double[] y) {
    int index = series.size();
    return add(name, x, y, index, DASHES[index / COLOURS.length % DASHES.length]);
  }

  /** Adds a line in one of seven colours, numbered from 0, so that related lines can share one. */
  public LogPlot add(String name, double[] x, double[] y, int colour, boolean dashed) {
    return add(name, x, y, colour, DASHES[dashed ? 1 : 0]);
  }

  private LogPlot add(String name, double[] x, double[] y, int colour, String dashes) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(x.length + " x values but " + y.length + " y values");
    }
    series.add(new Series(name, x.clone(), y.clone(), COLOURS[colour % COLOURS.length], dashes));
    return this;
  }

  /** Returns text as it must be written in XML or HTML, in an attribute too. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]", "\uFFFD");
  }

  /** Draws the plot. */
  public String toSvg() {
    double right = 0;
    double left = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    int longestName = 0;
    for (Series line : series) {
      longestName = Math.max(longestName, shorten(line.name).length());
      for (int i = 0; i < line.x.length; i++) {
        if (line.shows(i)) {
          left = Math.min(left, line.x[i]);
          right = Math.max(right, line.x[i]);
          low = Math.min(low, Math.log10(line.y[i]));
          high = Math.max(high, Math.log10(line.y[i]));
        }
      }
    }
    Axis x = Axis.covering(left, right, 0);
    Axis y = low <= high ? Axis.covering(low, high, 1) : Axis.covering(0, 1, 1);
    StringBuilder svg = new StringBuilder();
    append(
        svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " role='img' font-family='sans-serif' font-size='12' fill='#222'>\n<title>%3$s</title>"
            + "<rect width='100%%' height='100%%' fill='#fff'/>",
        LEFT + WIDTH + 60 + 7 * Math.max(8, longestName),
        TOP + HEIGHT + 50,
        escape(title));
    drawAxes(svg, x, y);
    for (int index = 0; index < series.size(); index++) {
      drawLine(svg, index, x, y);
    }
    return svg.append("</svg>\n").toString();
  }

  private void drawAxes(StringBuilder svg, Axis x, Axis y) {
    for (long multiple = x.first; multiple <= x.last; multiple++) {
      double at = LEFT + WIDTH * x.fraction(x.tick(multiple).doubleValue());
      append(svg, "<path d='M%.1f %dv%d' stroke='#e4e4e4'/>", at, TOP, HEIGHT);
      text(svg, at, TOP + HEIGHT + 17, "text-anchor='middle'", x.tick(multiple).toPlainString());
    }
    for (long multiple = y.first; multiple <= y.last; multiple++) {
      int exponent = y.tick(multiple).intValue();
      double at = TOP + HEIGHT * (1 - y.fraction(exponent));
      append(svg, "<path d='M%d %.1fh%d' stroke='#e4e4e4'/>", LEFT, at, WIDTH);
      text(svg, LEFT - 7, at + 4, "text-anchor='end'", exponent == 0 ? "1" : "1e" + exponent);
    }
    append(svg, "<path d='M%d %dv%dh%d' fill='none' stroke='#222'/>", LEFT, TOP, HEIGHT, WIDTH);
    text(svg, LEFT, TOP - 16, "font-size='14' font-weight='bold'", title);
    text(svg, LEFT + WIDTH / 2.0, TOP + HEIGHT + 38, "text-anchor='middle'", horizontalLabel);
    String upright = "text-anchor='middle' transform='rotate(-90)'";
    text(svg, -TOP - HEIGHT / 2.0, 17, upright, verticalLabel);
  }

  private void drawLine(StringBuilder svg, int index, Axis x, Axis y) {
    Series line = series.get(index);
    String stroke =
        "fill='none' stroke-width='1.8' stroke-linejoin='round' stroke-linecap='round' stroke='"
            + line.colour
            + "' stroke-dasharray='"
            + line.dashes
            + "'";
    StringBuilder points = new StringBuilder();
    String previous = "";
    for (int i = 0; i < line.x.length; i++) {
      if (line.shows(i)) {
        double across = LEFT + WIDTH * x.fraction(line.x[i]);
        double down = TOP + HEIGHT * (1 - y.fraction(Math.log10(line.y[i])));
        String point = Math.rint(across * 2) / 2 + "," + Math.rint(down * 2) / 2 + " ";
        points.append(point.equals(previous) ? "" : point);
        previous = point;
      }
    }
    // Repeating the last point makes a line of one point show as a dot.
    points.append(previous);
    String name = escape(line.name);
    append(svg, "<polyline points='%s' %s><title>%s</title></polyline>", points, stroke, name);
    int row = TOP + 6 + 15 * index;
    if (index < LEGEND_ROWS) {
      append(svg, "<path d='M%d %dh24' %s/>", LEFT + WIDTH + 16, row, stroke);
      text(svg, LEFT + WIDTH + 46, row + 4, "", shorten(line.name));
    } else if (index == LEGEND_ROWS) {
      text(svg, LEFT + WIDTH + 16, row + 4, "", "and " + (series.size() - index) + " more");
    }
  }

  private static String shorten(String name) {
    return name.codePointCount(0, name.length()) <= LEGEND_CHARACTERS
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LEGEND_CHARACTERS - 1)) + "…";
  }

  private static void text(StringBuilder svg, double x, double y, String style, String text) {
    append(svg, "<text x='%.1f' y='%.1f' %s>%s</text>", x, y, style, escape(text));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static void append(StringBuilder svg, String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
