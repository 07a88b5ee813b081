package io.dpgd.bench.internal.data;

import io.dpgd.commands.internal.SyntheticCorpus;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The data sets that have a name. */
final class Catalog {
  sealed interface Entry {
    String name();
  }

  record Published(String name, DataFile training, @Nullable DataFile test) implements Entry {}

  record Synthetic(String name, SyntheticCorpus.Shape shape, int testRows) implements Entry {}

  private static final String LIBSVM = "https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/";
  private static final String UCI = "https://archive.ics.uci.edu/";
  private static final String UCI_FILES = UCI + "ml/machine-learning-databases/";

  static final List<Entry> ENTRIES =
      List.of(
          table(
              "covtype",
              List.of("covtype.data"),
              UCI_FILES + "covtype/covtype.data.gz",
              new int[] {581_012, 54, 7},
              Map.of("1", 211_840, "2", 283_301)),
          table(
              "kin8nm",
              List.of("kin8nm.arff", "dataset_2175_kin8nm.arff", "kin8nm.csv"),
              "https://www.openml.org/data/download/3626/dataset_2175_kin8nm.arff",
              new int[] {8_192, 8, 0},
              Map.of()),
          new Published(
              "a9a",
              libsvm("binary/a9a", 32_561, 123, 2, Map.of("+1", 7_841)),
              libsvm("binary/a9a.t", 16_281, 122, 2, Map.of("+1", 3_846))),
          new Published(
              "svmguide1",
              libsvm("binary/svmguide1", 3_089, 4, 2, Map.of("1", 2_000)),
              libsvm("binary/svmguide1.t", 4_000, 4, 2, Map.of("1", 2_000))),
          lexGlue("ledgar", new int[] {70_000, 19_996, 100}, Map.of("47", 3_661), 10_000),
          lexGlue("scotus", new int[] {6_400, 126_405, 13}, Map.of("0", 1_371), 1_400),
          table(
              "skin",
              List.of("Skin_NonSkin.txt"),
              UCI_FILES + "00229/Skin_NonSkin.txt",
              new int[] {245_057, 3, 2},
              Map.of("1", 50_859)),
          table(
              "rice",
              List.of("Rice_Cammeo_Osmancik.arff"),
              UCI + "static/public/545/rice+cammeo+and+osmancik.zip",
              new int[] {3_810, 7, 2},
              Map.of("Cammeo", 1_630)),
          new Published(
              "sector",
              libsvm("multiclass/sector/sector.scale.bz2", 6_412, 55_197, 105, Map.of("12", 80)),
              libsvm("multiclass/sector/sector.t.scale.bz2", 3_207, 55_197, 105, Map.of("43", 48))),
          new Published(
              "news",
              local("news.svm", 11_314, 130_107, 20, Map.of("10", 600)),
              local("news.t.svm", 7_532, 130_091, 20, Map.of("10", 399))),
          new Published(
              "opinions", local("opinions.svm", 3_544, 53_951, 24, Map.of("20", 406)), null),
          new Published(
              "clauses", local("clauses.svm", 47_608, 19_018, 100, Map.of("93", 629)), null),
          new Synthetic("synthetic-ledgar", SyntheticCorpus.LEDGAR, 10_000),
          new Synthetic("synthetic-scotus", SyntheticCorpus.SCOTUS, 1_400));

  private Catalog() {}

  static Optional<Entry> find(String name) {
    return ENTRIES.stream().filter(entry -> entry.name().equals(name)).findFirst();
  }

  /** The shape is rows, features and classes. */
  private static Published table(
      String name, List<String> files, String address, int[] shape, Map<String, Integer> sizes) {
    return new Published(
        name, new DataFile(files, address, shape[0], shape[1], shape[2], sizes), null);
  }

  private static Published lexGlue(
      String name, int[] shape, Map<String, Integer> sizes, int testRows) {
    String stem = "multiclass/" + name + "_lexglue_tfidf_";
    return new Published(
        name,
        libsvm(stem + "train.svm.bz2", shape[0], shape[1], shape[2], sizes),
        libsvm(stem + "test.svm.bz2", testRows, 0, 0, Map.of()));
  }

  private static DataFile libsvm(
      String path, int rows, int features, int classes, Map<String, Integer> sizes) {
    String name = path.substring(path.lastIndexOf('/') + 1).replace(".bz2", "");
    return new DataFile(List.of(name), LIBSVM + path, rows, features, classes, sizes);
  }

  private static DataFile local(
      String name, int rows, int features, int classes, Map<String, Integer> sizes) {
    return new DataFile(List.of(name), "", rows, features, classes, sizes);
  }
}
