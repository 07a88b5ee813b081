package io.dpgd.bench.internal.data;

import io.dpgd.bench.internal.report.Failures;
import io.dpgd.commands.internal.SyntheticCorpus;
import io.dpgd.sparse.io.DataReader;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads named data sets from the data folder, or else the cache, or else downloads them there. */
public final class DataStore {
  static final List<String> SUFFIXES = List.of(".gz", ".bz2", ".xz", "");
  private static final long SYNTHETIC_SEED = 1;

  private final @Nullable Path folder;
  private final Path cache;
  private final @Nullable Downloader downloader;
  private final @Nullable URI mirror;

  DataStore(
      @Nullable Path folder, Path cache, @Nullable Downloader downloader, @Nullable URI mirror) {
    this.folder = folder;
    this.cache = cache;
    this.downloader = downloader;
    this.mirror = mirror;
  }

  /** Returns the names of all data sets. */
  public static List<String> names() {
    return Catalog.ENTRIES.stream().map(Catalog.Entry::name).toList();
  }

  /**
   * Returns the training rows of a named set.
   *
   * @throws DataUnavailableException saying which file to put where
   * @throws InvalidDataException if the file is not the published one
   */
  public Dataset training(String name) throws IOException {
    Catalog.Entry entry = Catalog.find(name).orElseThrow();
    if (entry instanceof Catalog.Synthetic synthetic) {
      return new SyntheticCorpus(synthetic.shape(), SYNTHETIC_SEED).training();
    }
    return load(((Catalog.Published) entry).training());
  }

  /** Returns the test rows of a named set, if it has any. Fails as {@link #training} does. */
  public Optional<Dataset> test(String name) throws IOException {
    Catalog.Entry entry = Catalog.find(name).orElseThrow();
    if (entry instanceof Catalog.Synthetic synthetic) {
      SyntheticCorpus corpus = new SyntheticCorpus(synthetic.shape(), SYNTHETIC_SEED);
      return Optional.of(corpus.heldOut(synthetic.testRows()));
    }
    DataFile test = ((Catalog.Published) entry).test();
    return test == null ? Optional.empty() : Optional.of(load(test));
  }

  /** Returns whether a named set's training rows can be had without a download. */
  public boolean isAtHand(String name) throws IOException {
    return !(Catalog.find(name).orElseThrow() instanceof Catalog.Published published)
        || find(published.training()).isPresent();
  }

  Dataset load(DataFile file) throws IOException {
    Optional<Path> found = find(file);
    Path path = found.isPresent() ? found.get() : download(file);
    try {
      Dataset data = DataReader.read(path);
      file.check(data);
      return data;
    } catch (InvalidDataException e) {
      if (found.isPresent()) {
        throw new InvalidDataException(
            e.source(), e.line(), e.problem() + "; replace or remove this file");
      }
      Files.delete(path);
      throw unavailable(file, "the download was discarded (" + e.problem() + ")");
    }
  }

  private Optional<Path> find(DataFile file) throws IOException {
    List<Path> places = new ArrayList<>();
    if (folder != null) {
      places.add(folder);
      try (Stream<Path> children = Files.list(folder)) {
        children.filter(Files::isDirectory).sorted().forEach(places::add);
      }
    }
    places.add(cache);
    for (Path place : places) {
      for (String name : file.names()) {
        for (String suffix : SUFFIXES) {
          if (Files.isRegularFile(place.resolve(name + suffix))) {
            return Optional.of(place.resolve(name + suffix));
          }
        }
      }
    }
    return Optional.empty();
  }

  private Path download(DataFile file) {
    if (file.address().isEmpty()) {
      throw unavailable(file, "it has no public download");
    }
    if (downloader == null) {
      throw unavailable(file, "--offline forbids a download");
    }
    String address = file.address();
    if (mirror != null) {
      address =
          mirror.toString().replaceFirst("/+$", "") + address.substring(address.lastIndexOf('/'));
    }
    try {
      Path target = Files.createDirectories(cache).resolve(file.fileName());
      downloader.fetch(URI.create(address), target);
      return target;
    } catch (IOException e) {
      throw unavailable(file, "the download failed (" + Failures.describe(e) + ")");
    }
  }

  private DataUnavailableException unavailable(DataFile file, String why) {
    String get = file.address().endsWith(".zip") ? "Unpack it from " : "Get it from ";
    return new DataUnavailableException(
        file.fileName()
            + " was not found, and "
            + why
            + ". "
            + (file.address().isEmpty() ? "Put" : get + file.address() + " and put")
            + " it at "
            + (folder == null ? cache : folder).resolve(file.fileName())
            + ", or name its folder with --data-dir.");
  }
}
