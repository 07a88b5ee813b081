package io.dpgd.models;

/** Where a classifier cuts its scores. Learnt cuts come from scores on held-out rows. */
public enum Thresholds {
  /** At zero; among several exclusive classes, the highest score wins. */
  NONE,
  /** At one learnt value for all labels. It suits label sets and two classes. */
  SHARED,
  /**
   * At a learnt value for each label. Among exclusive classes, the highest score less its cut wins.
   */
  PER_LABEL
}
