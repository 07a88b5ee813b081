package io.dpgd.bench.race;

import java.io.IOException;

/** A trainer with all its settings. */
record Entrant(String name, int threads, Training training) {
  /** Trains once. */
  interface Training {
    /** May give up after some seconds, with {@link Trial#abandoned}. */
    Trial run(double limit) throws IOException, InterruptedException;

    default Trial run() throws IOException, InterruptedException {
      return run(Double.POSITIVE_INFINITY);
    }
  }

  /** Returns this entrant with a run that it has made in place of every further one. */
  Entrant replaying(Trial trial) {
    return new Entrant(name, threads, limit -> trial);
  }
}
