package io.dpgd.sparse.internal.documents;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.rows.Rows;
import io.dpgd.sparse.internal.table.ColumnNames;
import io.dpgd.sparse.internal.table.DelimitedFiles;
import io.dpgd.sparse.io.Choice;
import io.dpgd.sparse.io.Schema;
import java.io.IOException;
import java.util.List;

/** Reads a document from each line, after a label and a tab if the file has labels. */
public final class TextParser implements RowParser {
  private static final int MAX_LABEL_WHEN_GUESSING = 200;

  private final Input input;
  private final Lines lines;
  private final boolean labelled;

  private TextParser(Input input, boolean labelled) {
    this.input = input;
    this.labelled = labelled;
    lines = Lines.of(input);
  }

  public static TextParser open(Input input) throws IOException {
    boolean labelled = !input.options.unlabelled || mostLinesHaveLabels(input);
    TextParser parser = new TextParser(input, labelled);
    Lines sample = Lines.ofSample(input);
    boolean found = sample.nextFilled();
    while (found && labelled && DelimitedFiles.isComment(sample.text())) {
      found = sample.nextFilled();
    }
    Choice header = input.options.header;
    boolean named = header == Choice.AUTO ? found && isHeader(sample.text()) : header == Choice.YES;
    parser.lines.skipTo(sample.number + (named || !found ? 1 : 0));
    return parser;
  }

  private static boolean mostLinesHaveLabels(Input input) throws IOException {
    Lines sample = Lines.ofSample(input);
    int balance = 0;
    while (sample.nextFilled()) {
      int tab = sample.text().indexOf('\t');
      boolean last = sample.text().substring(tab + 1).isBlank();
      if (!DelimitedFiles.isComment(sample.text()) && !(tab >= 0 && last)) {
        balance += tab >= 0 && tab <= MAX_LABEL_WHEN_GUESSING ? 1 : -1;
      }
    }
    return balance > 0;
  }

  private static boolean isHeader(String line) {
    int tab = line.indexOf('\t');
    return tab > 0
        && ColumnNames.LABELS.contains(Spelling.nameKey(line.substring(0, tab)))
        && ColumnNames.TEXTS.contains(Spelling.nameKey(line.substring(tab + 1)));
  }

  @Override
  public Rows newRows(boolean wholeFile) {
    Schema schema = new Schema(Schema.Kind.DOCUMENTS, List.of());
    return new Rows(input, schema, input.options.multilabel == Choice.YES);
  }

  @Override
  public boolean parseSome(Rows rows) throws IOException {
    while (lines.nextFilled()) {
      String line = lines.text();
      int tab = labelled ? line.indexOf('\t') : -1;
      rows.start(lines.number);
      if (!input.options.unlabelled) {
        if (tab < 0) {
          throw rows.error("expected a label, a tab and a text, but found " + Spelling.quote(line));
        }
        rows.label(line.substring(0, tab));
      }
      rows.document(line.substring(tab + 1));
      if (lines.batchIsFull()) {
        return true;
      }
    }
    return false;
  }
}
