package io.dpgd.commands.internal;

/** What the process tells its caller. */
public final class ExitCode {
  public static final int OK = 0;
  public static final int FAILURE = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_CONVERGED = 3;

  /** What a shell reports for any other program whose reader went away: 128 + SIGPIPE. */
  public static final int CLOSED_PIPE = 141;

  private ExitCode() {}
}
