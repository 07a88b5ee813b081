package io.dpgd.losses.internal.metric;

/** Adds four rows in each sweep over the sums, which would otherwise wait for memory. */
final class JavaRankUpdate implements RankUpdate {
  private final double[][] sums;
  private final double[][] waiting;
  private int count;

  JavaRankUpdate(int length) {
    sums = new double[length][length];
    waiting = new double[4][length];
  }

  @Override
  public void add(double[] row) {
    System.arraycopy(row, 0, waiting[count++], 0, row.length);
    if (count == waiting.length) {
      count = 0;
      for (int j = 0; j < sums.length; j++) {
        sweep(sums[j], j, waiting[0], waiting[1], waiting[2], waiting[3]);
      }
    }
  }

  private static void sweep(double[] sum, int j, double[] a, double[] b, double[] c, double[] d) {
    double aj = a[j];
    double bj = b[j];
    double cj = c[j];
    double dj = d[j];
    for (int k = j; k < sum.length; k++) {
      sum[k] += (aj * a[k] + bj * b[k]) + (cj * c[k] + dj * d[k]);
    }
  }

  @Override
  public double[][] finish() {
    double[] zeros = new double[sums.length];
    while (count > 0) {
      add(zeros);
    }
    return sums;
  }
}
