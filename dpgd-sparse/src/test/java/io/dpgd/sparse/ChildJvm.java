package io.dpgd.sparse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a JVM for what cannot be tested within this one. */
public final class ChildJvm {
  private ChildJvm() {}

  public static Process start(String option, Class<?> main, String... args) throws IOException {
    return new ProcessBuilder(command(option, main, args)).redirectErrorStream(true).start();
  }

  public static List<String> command(String option, Class<?> main, String... args) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command =
        new ArrayList<>(
            List.of(java, option, "-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return command;
  }
}
