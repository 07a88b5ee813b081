package io.dpgd.models;

import io.dpgd.models.internal.Words;

/** What a model predicts, and how its outputs become a prediction. */
public enum Task {
  /** One of two labels. The only output is positive for the first label. */
  BINARY,
  /** The label with the highest output; each output was trained by itself. */
  ONE_VS_REST,
  /** The label with the highest output; all outputs were trained together. */
  SOFTMAX,
  /** Every label whose output is positive, which may be none. */
  MULTILABEL,
  /** A number: the only output. */
  REGRESSION;

  /** Returns the name used in model files, such as "one-vs-rest". */
  public String id() {
    return Words.id(this);
  }
}
