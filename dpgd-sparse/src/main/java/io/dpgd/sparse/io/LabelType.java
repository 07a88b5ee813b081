package io.dpgd.sparse.io;

/** What labels are taken to be. */
public enum LabelType {
  /** Labels that are equal as numbers are one, unless JSON quotes them or ARFF declares them. */
  AUTO,
  /** Labels are compared as text, so that {@code 0310} is not {@code 310}, nor 1.5 a number. */
  TEXT,
  /** Labels are numbers, as for regression, so a column of words is never guessed to hold them. */
  NUMBER
}
