package io.dpgd.bench.race;

/** What a race times. {@link Rules} describes each. */
enum Part {
  SOLVE,
  BINARY,
  PROCESS,
  DEFAULTS,
  DROP_IN,
  PREDICT,
  SEARCH
}
