package io.dpgd.cli.internal.command;

import io.dpgd.cli.internal.console.Json;
import io.dpgd.commands.internal.Text;
import io.dpgd.models.Evaluation;
import io.dpgd.models.Evaluation.ClassMetrics;
import io.dpgd.models.Evaluation.Confusion;
import io.dpgd.models.Task;
import java.util.ArrayList;
import java.util.List;

/** An evaluation in words and in JSON. */
final class EvaluationReport {
  private EvaluationReport() {}

  static String headline(Evaluation evaluation) {
    if (evaluation.task() == Task.REGRESSION) {
      return ("RMSE " + Text.brief(evaluation.rootMeanSquaredError()))
          + (", MAE " + Text.brief(evaluation.meanAbsoluteError()))
          + (", R2 " + Text.significant(evaluation.rSquared(), 4));
    }
    return ("accuracy " + Text.percent(evaluation.accuracy()))
        + (", micro F1 " + Text.fixed(evaluation.microF1(), 4))
        + (", macro F1 " + Text.fixed(evaluation.macroF1(), 4));
  }

  static Json headlineJson(Evaluation evaluation) {
    if (evaluation.task() == Task.REGRESSION) {
      return new Json()
          .put("meanSquaredError", evaluation.meanSquaredError())
          .put("rootMeanSquaredError", evaluation.rootMeanSquaredError())
          .put("meanAbsoluteError", evaluation.meanAbsoluteError())
          .put("rSquared", evaluation.rSquared());
    }
    return new Json()
        .put("accuracy", evaluation.accuracy())
        .put("microF1", evaluation.microF1())
        .put("macroF1", evaluation.macroF1());
  }

  static String toText(Evaluation evaluation, int mostConfusions) {
    String headline = Text.count(evaluation.rows(), "row") + ": " + headline(evaluation) + "\n";
    if (evaluation.task() == Task.REGRESSION) {
      return headline;
    }
    List<List<String>> classes = new ArrayList<>();
    classes.add(List.of("Label", "Rows", "Precision", "Recall", "F1"));
    for (ClassMetrics label : evaluation.classes()) {
      classes.add(
          List.of(
              label.label(),
              Long.toString(label.support()),
              Text.fixed(label.precision(), 4),
              Text.fixed(label.recall(), 4),
              Text.fixed(label.f1(), 4)));
    }
    List<List<String>> confusions = new ArrayList<>();
    confusions.add(List.of("Label", "Mistaken for", "Rows"));
    for (Confusion confusion : commonest(evaluation, mostConfusions)) {
      confusions.add(
          List.of(confusion.actual(), confusion.predicted(), Long.toString(confusion.count())));
    }
    return headline
        + ("\n" + Text.table(classes, 1))
        + (confusions.size() == 1 ? "" : "\n" + Text.table(confusions, 2));
  }

  static Json toJson(Evaluation evaluation, int mostConfusions) {
    Json json = headlineJson(evaluation).put("rows", evaluation.rows());
    json.put("unseenFeatures", evaluation.unseenFeatures());
    if (evaluation.task() == Task.REGRESSION) {
      return json;
    }
    List<Json> classes = new ArrayList<>();
    for (ClassMetrics label : evaluation.classes()) {
      classes.add(
          new Json()
              .put("label", label.label())
              .put("rows", label.support())
              .put("precision", label.precision())
              .put("recall", label.recall())
              .put("f1", label.f1()));
    }
    List<Json> confusions = new ArrayList<>();
    for (Confusion confusion : commonest(evaluation, mostConfusions)) {
      confusions.add(
          new Json()
              .put("actual", confusion.actual())
              .put("predicted", confusion.predicted())
              .put("rows", confusion.count()));
    }
    return json.put("correct", evaluation.correct())
        .put("unseenLabels", evaluation.unseenLabels())
        .put("classes", classes)
        .put("confusions", confusions);
  }

  private static List<Confusion> commonest(Evaluation evaluation, int most) {
    return evaluation.confusions().subList(0, Math.min(most, evaluation.confusions().size()));
  }
}
