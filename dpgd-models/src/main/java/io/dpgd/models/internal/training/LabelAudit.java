package io.dpgd.models.internal.training;

import io.dpgd.models.internal.LabelLikeness;
import io.dpgd.models.internal.Words;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Strata;
import io.dpgd.sparse.internal.schema.LabelCells;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Labels;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.Role;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Looks over a classifier's labels, before any solving, for signs that they were misread. */
public final class LabelAudit {
  private static final Set<String> MISSING =
      Set.of("?", "NA", "N/A", "n/a", "#N/A", "<NA>", "nan", "NaN", "null", "NULL", "None", "\\N");
  private static final int SUSPICIOUS_CLASS_COUNT = 20;

  private final Dataset data;
  private final Labels labels;
  private final List<String> names;
  private final int[] counts;
  private final List<String> warnings = new ArrayList<>();
  private boolean anyTrueSet;

  private LabelAudit(Dataset data) {
    this.data = data;
    labels = data.labels();
    names = labels.names();
    counts = Strata.sizes(labels);
    for (int row = 0; labels.isMultilabel() && !anyTrueSet && row < labels.rows(); row++) {
      anyTrueSet = labels.ids(row).length > 1;
    }
  }

  public static List<String> warnings(Dataset data) {
    LabelAudit audit = new LabelAudit(data);
    audit.checkClassCount();
    audit.checkMergedSpellings();
    // Distinct numbers cannot be mistyped words, missing markers or sets.
    for (String name : audit.names) {
      if (!Spelling.isNumber(name, '.')) {
        audit.checkWords();
        break;
      }
    }
    return audit.warnings;
  }

  /** Says where the labels came from, as the subject of a sentence. */
  static String source(Dataset data) {
    int[] positions =
        IntStream.range(0, data.schema().columns().size())
            .filter(c -> data.schema().columns().get(c).role() == Role.LABEL)
            .toArray();
    if (positions.length != 1 || data.line(0) == 0) {
      return "";
    }
    String name = data.schema().columns().get(positions[0]).name();
    return "column " + (name.isEmpty() ? Integer.toString(positions[0] + 1) : Spelling.quote(name));
  }

  /** Says that there are nearly as many classes as rows, and what to do. */
  static String tooManyClasses(Dataset data) {
    int classes = data.labels().names().size();
    String source = source(data);
    String fact = "there are " + classes + " classes in only " + data.rows() + " rows";
    String remedy =
        source.isEmpty()
            ? "check that the right column holds the labels"
            : "if another column holds the labels, give --label-column";
    boolean numeric =
        !data.labels().isText()
            && IntStream.range(0, classes).noneMatch(id -> Double.isNaN(data.labels().value(id)));
    return (source.isEmpty()
            ? ""
            : source
                + " has a label for "
                + (classes == data.rows() ? "each row: " : "nearly every row: "))
        + (fact + "; " + remedy + (numeric ? "; " + Targets.TRY_REGRESSION : ""));
  }

  private void checkClassCount() {
    boolean many = names.size() > SUSPICIOUS_CLASS_COUNT && names.size() > data.rows() / 2;
    boolean each = names.size() == data.rows() && data.rows() >= SUSPICIOUS_CLASS_COUNT / 2;
    if ((many || each) && !labels.isMultilabel()) {
      warnings.add(tooManyClasses(data));
    } else if (names.size() > SUSPICIOUS_CLASS_COUNT / 2
        && !labels.isMultilabel()
        && !labels.isText()
        && !source(data).isEmpty()
        && data.kind() == Schema.Kind.TABLE) {
      // Classes are numbered from 0 or 1, and quantities are not.
      DoubleSummaryStatistics values =
          IntStream.range(0, names.size()).mapToDouble(labels::value).summaryStatistics();
      if (Math.abs(values.getMin()) > 1 || values.getMax() > 2 * names.size()) {
        warnings.add(
            source(data)
                + " holds numbers that are read as "
                + names.size()
                + " classes; give --labels text if that is meant, or "
                + Targets.TRY_REGRESSION);
      }
    }
  }

  private void checkMergedSpellings() {
    for (int id = 0; id < names.size(); id++) {
      String name = names.get(id);
      String other = labels.otherSpelling(id).orElse(null);
      if (other != null) {
        warnings.add(
            "the labels "
                + Spelling.quote(name)
                + " and "
                + Spelling.quote(other)
                + " are equal as numbers, and are one class; --labels text keeps such labels apart");
        return;
      }
    }
  }

  private void checkWords() {
    checkNearDuplicates();
    for (int id = 0; id < names.size() && !labels.isText(); id++) {
      if (MISSING.contains(names.get(id))) {
        warnAt(
            id,
            "label "
                + Spelling.quote(names.get(id))
                + " looks like a missing label, but is trained as a class of "
                + Words.count(counts[id], "row")
                + "; remove such rows, or give --labels text if it is a class");
      }
    }
    for (String separator : List.of(",", ";", "|", " ")) {
      if (!anyTrueSet && checkSets(separator)) {
        break;
      }
    }
    checkFirstRow();
  }

  private void checkNearDuplicates() {
    Map<String, Integer> seen = new HashMap<>();
    int pairs = 0;
    int first = 0;
    int second = 0;
    for (int id = 0; id < names.size(); id++) {
      Integer earlier = seen.putIfAbsent(LabelLikeness.skeleton(names.get(id)), id);
      if (earlier != null && pairs++ == 0) {
        first = earlier;
        second = id;
      }
    }
    if (pairs > 0) {
      warnAt(
          second,
          ("the labels "
                  + Spelling.quote(names.get(first))
                  + " and "
                  + Spelling.quote(names.get(second)))
              + (" differ only by "
                  + LabelLikeness.difference(names.get(first), names.get(second))
                  + ", but are two classes")
              + (pairs > 1 ? "; there are " + pairs + " such pairs" : ""));
    }
  }

  /** A label is probably a set if its parts are labels too, or recur in other combinations. */
  private boolean checkSets(String separator) {
    Set<String> whole = new HashSet<>(names);
    Set<String> allParts = new HashSet<>();
    Set<Set<String>> combinations = new HashSet<>();
    int example = -1;
    int compounds = 0;
    int telling = 0;
    for (int id = 0; id < names.size(); id++) {
      List<String> parts = LabelCells.split(names.get(id), separator);
      allParts.addAll(parts);
      if (parts.size() > 1) {
        boolean known = !combinations.add(new HashSet<>(parts)) || whole.containsAll(parts);
        example = example < 0 || (known && telling == 0) ? id : example;
        telling += known ? 1 : 0;
        compounds++;
      }
    }
    boolean recombined =
        allParts.size() < (separator.equals(" ") ? names.size() / 2 : names.size());
    if (compounds == 0 || !(labels.isMultilabel() || recombined || 3 * telling >= compounds)) {
      return false;
    }
    String flag =
        separator.equals(",") && !labels.isMultilabel()
            ? "--multilabel"
            : "--label-separator " + (separator.equals(" ") ? "space" : "'" + separator + "'");
    warnAt(
        example,
        Spelling.quote(names.get(example))
            + " is read as one label; if it is a set of labels, give "
            + flag);
    return true;
  }

  /** A header that was taken for data makes a class of the first row alone. */
  private void checkFirstRow() {
    boolean unnamed =
        data.kind() != Schema.Kind.SPARSE && !data.schema().hasHeader() && data.line(0) > 0;
    if (unnamed
        && !labels.isMultilabel()
        && names.size() > 2
        && counts[0] == 1
        && Arrays.stream(counts).skip(1).allMatch(count -> count > 1)) {
      warnAt(
          0,
          "only this first row has the label "
              + Spelling.quote(names.get(0))
              + "; if it is a header, give --header yes");
    }
  }

  private void warnAt(int id, String warning) {
    // Without the directory, since a model keeps its warnings.
    long line = data.line(labels.firstRow(id));
    warnings.add(
        (line > 0 ? new File(data.source()).getName() + ", line " + line + ": " : "") + warning);
  }
}
