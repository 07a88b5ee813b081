package io.dpgd.models.internal.model;

import java.util.List;
import java.util.OptionalDouble;

/** How training ended. Only a model that has just been trained has the seconds of solving. */
public record TrainingOutcome(
    List<ProblemOutcome> problems, String backend, List<String> notes, OptionalDouble seconds) {
  public TrainingOutcome {
    problems = List.copyOf(problems);
    notes = List.copyOf(notes);
  }
}
