package io.dpgd.models.internal.columns;

import io.dpgd.models.internal.features.FeatureBlock;
import io.dpgd.models.internal.features.Features;
import io.dpgd.models.internal.features.RowBuffer;
import io.dpgd.models.internal.text.TextFeatures;
import io.dpgd.sparse.CsrMatrix;
import io.dpgd.sparse.internal.Spelling;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.internal.schema.TablePart;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A typed table as its encoders' features, one after another: numbers, categories, then texts. */
public final class ColumnFeatures implements Features {
  private interface Sources {
    /** Returns, for each of the model's columns in a part, the table's column that feeds it. */
    int[] find(TablePart part);
  }

  private final Schema schema;
  private final NumberEncoder numbers;
  private final List<CategoryEncoder> categories;
  private final List<TextFeatures> texts;
  private final List<String> numberNames;
  // The names of the categories' columns, and then of the texts'.
  private final List<String> otherNames;
  // Where each encoder's features start, and where the last one's end.
  private final int[] offsets;
  private volatile @Nullable Map<String, Integer> byName;

  public ColumnFeatures(
      Schema schema,
      NumberEncoder numbers,
      List<CategoryEncoder> categories,
      List<TextFeatures> texts) {
    this.schema = schema;
    this.numbers = numbers;
    this.categories = List.copyOf(categories);
    this.texts = List.copyOf(texts);
    numberNames = ColumnSources.names(schema, TablePart.NUMBERS);
    otherNames = ColumnSources.names(schema, TablePart.CATEGORIES);
    otherNames.addAll(ColumnSources.names(schema, TablePart.TEXTS));
    offsets = new int[otherNames.size() + 2];
    offsets[1] = numbers.width();
    for (int k = 0; k < otherNames.size(); k++) {
      int width =
          k < categories.size()
              ? categories.get(k).width()
              : texts.get(k - categories.size()).size();
      offsets[k + 2] = Math.addExact(offsets[k + 1], width);
    }
  }

  public NumberEncoder numbers() {
    return numbers;
  }

  public List<CategoryEncoder> categories() {
    return categories;
  }

  public List<TextFeatures> texts() {
    return texts;
  }

  public ColumnFeatures withTexts(List<TextFeatures> others) {
    return new ColumnFeatures(schema, numbers, categories, others);
  }

  @Override
  public int columns() {
    return offsets[offsets.length - 1];
  }

  @Override
  public String name(int index) {
    if (index < offsets[1]) {
      int indicator = index - numberNames.size();
      return indicator < 0
          ? numberNames.get(index)
          : numberNames.get(numbers.indicated()[indicator]) + "=(missing)";
    }
    int k = 0;
    while (index >= offsets[k + 2]) {
      k++;
    }
    int position = index - offsets[k + 1];
    return otherNames.get(k)
        + (k < categories.size()
            ? "=" + categories.get(k).name(position)
            : ":" + texts.get(k - categories.size()).name(position + 1));
  }

  @Override
  public int counterpart(Features earlier, int column) {
    Map<String, Integer> columns = byName;
    if (columns == null) {
      columns = new HashMap<>();
      for (int own = 0; own < columns(); own++) {
        columns.put(name(own), own);
      }
      byName = columns;
    }
    return columns.getOrDefault(earlier.name(column), -1);
  }

  @Override
  public double mean(int column) {
    return column < numberNames.size() ? numbers.scaling().means()[column] : 0;
  }

  @Override
  public double scale(int column) {
    return column < numberNames.size() ? numbers.scaling().scales()[column] : 1;
  }

  @Override
  public Encoder encoder(Dataset data) {
    return encoder(Table.of(data), part -> ColumnSources.find(schema, part, data));
  }

  @Override
  public List<Surprise> surprises(Dataset data) {
    Table table = Table.of(data);
    List<Surprise> all = new ArrayList<>();
    int[] sources = ColumnSources.find(schema, TablePart.CATEGORIES, data);
    for (int k = 0; k < sources.length; k++) {
      all.add(categories.get(k).surprise(otherNames.get(k), table.categories().get(sources[k])));
    }
    CsrMatrix missing = table.missing();
    int[] cells = ColumnSources.find(schema, TablePart.NUMBERS, data);
    for (int k = 0; missing != null && k < cells.length; k++) {
      int cell = cells[k];
      int[] gaps =
          Arrays.binarySearch(numbers.indicated(), k) >= 0
              ? new int[0]
              : IntStream.range(0, data.rows())
                  .filter(row -> missing.get(row, cell) != 0)
                  .toArray();
      if (gaps.length > 0) {
        all.add(
            new Surprise(
                "gave the training mean to %s missing in "
                    + Spelling.quote(numberNames.get(k))
                    + ", where gaps were unseen in training",
                gaps.length,
                data.line(gaps[0]) > 0 ? ", as on line " + data.line(gaps[0]) : ""));
      }
    }
    return all;
  }

  /** Returns the features of all rows, numbered from 1 as in a LIBSVM file. */
  public CsrMatrix matrixFromOne(Dataset data) {
    RowBuffer rows = encoder(data).all(data.rows(), 1024);
    rows.shiftColumns(1);
    return rows.toMatrix(columns() + 1);
  }

  /** Prepares to encode a table that has just this schema's columns, in their order. */
  public Encoder encoder(Table table) {
    return encoder(table, this::inOrder);
  }

  private int[] inOrder(TablePart part) {
    return IntStream.range(0, part.positions(schema).length).toArray();
  }

  private Encoder encoder(Table table, Sources sources) {
    List<FeatureBlock> blocks = blocksBeforeTexts(table, sources);
    int[] textSources = sources.find(TablePart.TEXTS);
    for (int k = 0; k < texts.size(); k++) {
      blocks.add(texts.get(k).block(table.texts().get(textSources[k])));
    }
    return join(blocks);
  }

  /** Prepares to encode the training table, whose texts are already counted. */
  Encoder encoder(Table table, List<FeatureBlock> countedTexts) {
    List<FeatureBlock> blocks = blocksBeforeTexts(table, this::inOrder);
    blocks.addAll(countedTexts);
    return join(blocks);
  }

  private List<FeatureBlock> blocksBeforeTexts(Table table, Sources sources) {
    List<FeatureBlock> blocks = new ArrayList<>();
    blocks.add(numbers.block(table, sources.find(TablePart.NUMBERS)));
    int[] categorySources = sources.find(TablePart.CATEGORIES);
    for (int k = 0; k < categories.size(); k++) {
      blocks.add(categories.get(k).block(table.categories().get(categorySources[k])));
    }
    return blocks;
  }

  private Encoder join(List<FeatureBlock> blocks) {
    return (row, rows) -> {
      for (int k = 0; k < blocks.size(); k++) {
        blocks.get(k).append(row, offsets[k], rows);
      }
      rows.endRow();
    };
  }
}
