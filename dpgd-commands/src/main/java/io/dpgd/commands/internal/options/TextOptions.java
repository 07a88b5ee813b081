package io.dpgd.commands.internal.options;

import io.dpgd.models.TfIdf;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;

/** The options that say how documents become features. */
public final class TextOptions {
  public static final Syntax.Group GROUP = Syntax.Group.of("Text");

  public static final Option NGRAMS =
      GROUP.add(
          Option.value(
              "--ngrams", "[MIN-]MAX", "Terms are runs of MIN to MAX words. Default: 1-1."));
  public static final Option MIN_DF =
      GROUP.add(
          Option.value("--min-df", "N", "Leave out terms found in fewer documents. Default: 1."));
  public static final Option SUBLINEAR =
      GROUP.add(Option.flag("--sublinear", "Replace each count c by 1 + ln c."));

  private TextOptions() {}

  public static TfIdf tfIdf(Arguments arguments) {
    TfIdf tfIdf = TfIdf.defaults().withSublinear(arguments.has(SUBLINEAR));
    if (arguments.has(MIN_DF)) {
      tfIdf = tfIdf.withMinDocumentFrequency(arguments.integer(MIN_DF, 1));
    }
    if (!arguments.has(NGRAMS)) {
      return tfIdf;
    }
    String range = arguments.text(NGRAMS);
    if (!range.matches("([0-9]{1,9}-)?[0-9]{1,9}")) {
      throw Arguments.invalid(NGRAMS, range, "a length such as 2 or a range such as 2-3");
    }
    int dash = range.indexOf('-');
    int min = dash < 0 ? 1 : Integer.parseInt(range.substring(0, dash));
    return tfIdf.withNgrams(min, Integer.parseInt(range.substring(dash + 1)));
  }

  /** Refuses these options for data on which they would do nothing. */
  static void requireDocuments(Arguments arguments, Dataset data) {
    for (Option option : GROUP.options()) {
      boolean documents = data.kind() == Schema.Kind.DOCUMENTS;
      arguments.require(option, documents, "text, but " + data.source() + " holds numbers");
    }
  }
}
