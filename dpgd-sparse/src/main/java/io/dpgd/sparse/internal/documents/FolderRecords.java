package io.dpgd.sparse.internal.documents;

import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.input.Input;
import io.dpgd.sparse.internal.input.Lines;
import io.dpgd.sparse.internal.input.ReadSettings;
import io.dpgd.sparse.internal.rows.RecordParser;
import io.dpgd.sparse.internal.rows.Records;
import io.dpgd.sparse.internal.rows.RowParser;
import io.dpgd.sparse.internal.schema.Columns;
import io.dpgd.sparse.internal.schema.TableHead;
import io.dpgd.sparse.internal.schema.TableSample;
import io.dpgd.sparse.io.DataSource;
import io.dpgd.sparse.io.Schema;
import io.dpgd.sparse.io.Schema.LabelStyle;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A directory with a folder of text files for each label, as scikit-learn's load_files reads it.
 * The files are taken in the order of their paths. A file's place in that order serves as its line,
 * and its path as its id. Hidden files are passed over.
 */
public final class FolderRecords extends Records {
  private final Path root;
  private final Iterator<Path> files;

  private FolderRecords(Input input, Path root, List<Path> files) {
    super(Lines.of(input));
    this.root = root;
    this.files = files.iterator();
  }

  /** Takes an input without bytes, for its name, options and warnings. */
  public static RowParser parser(Input input, Path root) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      files =
          new ArrayList<>(
              all.filter(Files::isRegularFile)
                  .map(root::relativize)
                  .filter(file -> !name(file).matches("(?s)(.*/)?\\..*"))
                  .sorted(Comparator.comparing(FolderRecords::name))
                  .toList());
    } catch (UncheckedIOException e) {
      throw input.error(0, "a folder may not be read: " + e.getMessage());
    }
    boolean labelled = !input.options.unlabelled;
    List<Path> loose = files.stream().filter(file -> labelled && file.getNameCount() == 1).toList();
    files.removeAll(new HashSet<>(loose));
    if (files.isEmpty()) {
      throw input.error(0, "this is a directory, but has no folder of text files for each label");
    }
    if (!loose.isEmpty()) {
      input.warn(
          1,
          "files in no label's folder are left out, "
              + loose.size()
              + " in all, such as "
              + Spelling.quote(name(loose.get(0))));
    }
    files.stream()
        .filter(file -> labelled && file.getNameCount() > 2)
        .findFirst()
        .ifPresent(
            file ->
                input.warn(
                    1,
                    "only the first folder of "
                        + Spelling.quote(name(file))
                        + " is read as its label"));
    LabelStyle style =
        new LabelStyle(
            ",",
            false,
            input.options.expected == null || input.options.expected.labelStyle().text());
    Columns columns =
        new Columns(
            new Schema(Schema.Kind.DOCUMENTS, List.of(), style),
            List.of(1),
            labelled ? List.of(0) : List.of(),
            List.of(),
            input.options.labelSets(false),
            -1,
            input.options.idColumn == null ? -1 : 2,
            Set.of());
    TableHead head =
        new TableHead(List.of("", "", ""), false, 1, new TableSample(List.of(), null, false));
    return new RecordParser(new FolderRecords(input, root, files), head, columns);
  }

  private static String name(Path file) {
    return file.toString().replace(file.getFileSystem().getSeparator(), "/");
  }

  @Override
  public boolean next() throws IOException {
    if (!files.hasNext()) {
      return false;
    }
    Path file = files.next();
    line++;
    count = 0;
    add(file.getName(0).toString());
    add(read(root.resolve(file)));
    add(name(file));
    return true;
  }

  /** Reads a file as any input is read, so that it may be compressed or in another encoding. */
  private String read(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    ReadSettings options = lines.input.options.copy();
    options.progress = null;
    options.live = false;
    options.chunkBytes = 1 << 12;
    try (Input input = new Input(DataSource.of(file), null, options)) {
      input.startDocument();
      for (Lines own = Lines.of(input); own.next(); ) {
        text.append(own.text()).append('\n');
      }
      if (!input.takeWarnings().isEmpty()) {
        lines.input.warnOnce(
            line,
            "files that are not UTF-8 are read as Windows-1252",
            ", such as " + file + "; set the charset (--charset) if it is another");
      }
    }
    lines.countBytes(text.length());
    return text.toString();
  }
}
