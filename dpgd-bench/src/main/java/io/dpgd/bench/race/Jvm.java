package io.dpgd.bench.race;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * How a JVM for dpgd is started.
 *
 * @param options flags that are added to the launcher's, or "plain" for no flags at all
 */
record Jvm(String options) {
  static final Jvm USUAL = new Jvm("");

  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private boolean isPlain() {
    return options.equals("plain");
  }

  String name(String program) {
    return options.isEmpty() ? program : program + ", JVM " + options;
  }

  /** Returns the start of a command line that runs a class of the race. */
  List<String> running(Class<?> main) {
    List<String> command = new ArrayList<>(List.of(JAVA));
    if (!isPlain()) {
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(List.of(options.strip().split("\\s+")));
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }

  /** Returns the start of a command line that runs {@code dpgd}. */
  List<String> launching(Path launcher) {
    if (isPlain()) {
      Path jar = launcher.resolveSibling("../dpgd-cli/target/dpgd-cli.jar");
      return List.of(JAVA, "-jar", jar.toString());
    }
    String inherited = System.getenv().getOrDefault("JAVA_OPTS", "");
    return options.isEmpty()
        ? List.of(launcher.toString())
        : List.of("env", "JAVA_OPTS=" + inherited + " " + options, launcher.toString());
  }
}
