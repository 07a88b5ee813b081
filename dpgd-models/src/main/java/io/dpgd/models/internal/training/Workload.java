package io.dpgd.models.internal.training;

import io.dpgd.losses.Penalty;
import io.dpgd.losses.internal.dispatch.Fitter;
import io.dpgd.models.internal.text.Corpus;
import io.dpgd.models.internal.text.TermKind;
import io.dpgd.sparse.DesignMatrix;
import io.dpgd.sparse.internal.Interrupts;
import io.dpgd.sparse.internal.rows.Table;
import io.dpgd.sparse.io.Dataset;
import io.dpgd.sparse.io.InvalidDataException;
import io.dpgd.sparse.io.Schema;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the fits of one call of a trainer share. */
public final class Workload {
  private final TrainerSettings settings;
  private final Dataset data;
  private final Targets targets;
  private final double @Nullable [] rowWeights;
  private final DataEncoder encoder;
  private final HeapBudget heap;

  private final SolvedCount solved;
  private final List<Corpus> corpora;
  private final Set<String> notes = new LinkedHashSet<>();

  public Workload(TrainerSettings settings, Dataset data) {
    this(settings, data, null);
  }

  private Workload(TrainerSettings settings, Dataset data, @Nullable Workload sibling) {
    Interrupts.check();
    this.settings = settings;
    this.data = data;
    targets =
        sibling != null ? sibling.targets : new Targets(data, settings.loss, settings.labelOrder);
    rowWeights = data.weights().orElse(null);
    if (rowWeights != null && Arrays.stream(rowWeights).noneMatch(weight -> weight > 0)) {
      throw new InvalidDataException(data.source(), 0, "every row has the weight 0");
    }
    Training.checkSize(settings, targets.labels());
    notes.addAll(targets.notes());
    corpora = sibling != null ? sibling.corpora : Corpus.of(data, settings.threads);
    encoder = new DataEncoder(settings, data, corpora, notes);
    heap = new HeapBudget(settings, data.source(), targets.positives());
    solved = sibling != null ? sibling.solved : new SolvedCount(settings, problems());
    if (settings.reweight) {
      checkReweighting();
    }
    Optional<String> obstacle =
        settings.approximate ? Approximation.obstacle(settings) : Optional.empty();
    if (obstacle.isPresent()) {
      throw new IllegalArgumentException("--approximate needs " + obstacle.get());
    }
    if (Approximation.isAdvisable(settings, targets)) {
      notes.add(
          "solving "
              + problems()
              + " labels exactly takes long; --approximate is many times faster"
              + (settings.pruneBelow > 0 ? "" : ", and it or --prune 0.01 keeps the model small"));
    }
  }

  /** Returns the work of other settings with the same loss, which shares the scanned texts. */
  public Workload with(TrainerSettings other) {
    return new Workload(other, data, this);
  }

  private void checkReweighting() {
    Optional<String> obstacle = Reweighting.obstacle(targets.task(), data);
    if (obstacle.isPresent()) {
      throw new IllegalArgumentException("--reweight needs " + obstacle.get());
    }
    if (data.kind() == Schema.Kind.SPARSE && Reweighting.isMostlyFull(data.matrix())) {
      notes.add(
          "--reweight goes by which rows have a feature, and here most rows have most features");
    }
  }

  /** Lets go of the counts that only other settings needed. */
  public void forgetOtherTerms() {
    corpora.forEach(corpus -> corpus.keepOnly(TermKind.of(settings.tfIdf)));
  }

  public TrainerSettings settings() {
    return settings;
  }

  /** Adds something that the user should be told, unless it is there already. */
  public void note(String warning) {
    notes.add(warning);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Returns the data, whose texts may be gone once the model's features are made. */
  public Dataset data() {
    return data;
  }

  public Targets targets() {
    return targets;
  }

  public int problems() {
    return targets.decision().problems();
  }

  public double @Nullable [] rowWeights() {
    return rowWeights;
  }

  public DataEncoder encoder() {
    return encoder;
  }

  public HeapBudget heap() {
    return heap;
  }

  /**
   * Plans a fit of all problems, and refuses it at once if it cannot fit in the heap.
   *
   * @param keepsWeights whether all solutions are kept, as for a model but not for a fold
   */
  public Fitter fitter(DesignMatrix matrix, List<Penalty> penalties, boolean keepsWeights) {
    return heap.admit(matrix, penalties, encoder.heldBytes(matrix), keepsWeights);
  }

  public SolvedCount solved() {
    return solved;
  }

  /** Frees enough memory to say how much was lacking. */
  public OutOfMemoryError heapTooSmall(OutOfMemoryError cause) {
    encoder.release();
    if (!heap.knowsSize()) {
      JobSize size = new JobSize(settings);
      size.add(data);
      heap.expect(size);
    }
    return heap.tooSmall(!Table.of(data).texts().isEmpty(), cause);
  }
}
