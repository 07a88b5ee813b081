package io.dpgd.bench.internal.batch;

import io.dpgd.bench.internal.report.OutputFolder;
import io.dpgd.bench.internal.report.Page;
import io.dpgd.bench.internal.report.Table;
import io.dpgd.commands.internal.options.TrainingOptions;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The results of a batch as one CSV file and one page. */
final class BatchReport {
  static final String CSV = "results.csv";
  static final String HTML = "report.html";

  private static final List<String> FIXED_COLUMNS =
      List.of(
          ("data standInFor problem loss power c intercept solver preconditioner tolerance"
                  + " maxIterations backend threads status microF1 macroF1 accuracy"
                  + " rootMeanSquaredError rSquared objective iterations gradientEvaluations"
                  + " seconds trainingRows testRows testedOn backendUsed message job")
              .split(" ", -1));

  private static final List<String> LEFT_OFF_THE_PAGE =
      List.of("data", "standInFor", "problem", "maxIterations", "backend", "message", "job");

  private BatchReport() {}

  static void write(List<Map<String, Object>> results, int jobs, OutputFolder folder)
      throws IOException {
    folder.write(CSV, table(columns(results), results).toCsv());
    Page page = new Page("Batch results");
    if (results.size() < jobs) {
      page.notice("Only " + results.size() + " of " + jobs + " jobs have a result so far.");
    }
    for (Object data : results.stream().map(result -> cell(result, "data")).distinct().toList()) {
      List<Map<String, Object>> ofData = where(results, "data", data);
      page.section(data.toString());
      Object original = cell(ofData.get(0), "standInFor");
      if (!original.equals("")) {
        page.notice("This is a stand-in for " + original + ", not the real data set.");
      }
      for (Object problem : ofData.stream().map(it -> cell(it, "problem")).distinct().toList()) {
        describe(problem, where(ofData, "problem", problem), page);
      }
    }
    folder.write(HTML, page.toHtml());
  }

  /** Returns the fixed columns, then one for each other option that a job was given. */
  static List<String> columns(List<Map<String, Object>> results) {
    Stream<String> given =
        TrainingOptions.all().stream()
            .map(Grid::key)
            .filter(key -> results.stream().anyMatch(result -> result.containsKey(key)));
    return Stream.concat(FIXED_COLUMNS.stream(), given).distinct().toList();
  }

  private static void describe(Object problem, List<Map<String, Object>> results, Page page) {
    page.heading(
        problem.equals(Jobs.FULL)
            ? "The full task"
            : "The paper's binary problem, from its start and to its stopping rule");
    List<String> used =
        columns(results).stream()
            .filter(column -> !LEFT_OFF_THE_PAGE.contains(column))
            .filter(column -> results.stream().anyMatch(result -> result.containsKey(column)))
            .toList();
    page.table(table(used, results));
    results.stream()
        .map(result -> cell(result, "message").toString())
        .filter(message -> !message.isEmpty())
        .distinct()
        .forEach(page::notice);
  }

  private static List<Map<String, Object>> where(
      List<Map<String, Object>> results, String column, Object value) {
    return results.stream().filter(result -> cell(result, column).equals(value)).toList();
  }

  private static Table table(List<String> columns, List<Map<String, Object>> results) {
    Table table = new Table(columns.toArray(String[]::new));
    for (Map<String, Object> result : results) {
      table.add(columns.stream().map(column -> cell(result, column)).toArray());
    }
    return table;
  }

  private static Object cell(Map<String, Object> result, String column) {
    return result.getOrDefault(column, "");
  }
}
