package io.dpgd.sparse.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dpgd.sparse.ChildJvm;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs links, modes and signals")
class AtomicFileTests {
  @TempDir Path folder;
  private Path target;

  @BeforeEach
  void writeTheOldFile() throws IOException {
    target = Files.writeString(folder.resolve("model"), "old");
  }

  private static void save(Path path, String text) throws IOException {
    try (AtomicFile file = AtomicFile.create(path)) {
      try (OutputStream out = file.stream()) {
        out.write(text.getBytes(UTF_8));
      }
      file.commit();
    }
  }

  @Test
  void nothingChangesWithoutACommit() throws IOException {
    try (AtomicFile file = AtomicFile.create(target)) {
      file.stream().write(new byte[200_000]);
    }
    AtomicFile.checkWritable(target, List.of());
    assertThat(target).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("model");
  }

  @Test
  void linksAndPermissionsAreKept() throws IOException {
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("model"));
    Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), Path.of("fresh"));
    save(link, "new");
    save(dangling, "first");

    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-r-----");
    assertThat(folder.resolve("fresh")).hasContent("first");
    assertThat(Files.getPosixFilePermissions(dangling))
        .isEqualTo(Files.getPosixFilePermissions(Files.createFile(folder.resolve("usual"))));
  }

  @Test
  void badPathsAreFoundBeforehand() throws IOException {
    assertRefused(folder, "directory");
    assertRefused(folder.resolve("absent/model"), "no directory");
    assertRefused(target.resolve("model"), "no directory");
    assertRefused(folder.resolve("./model"), "same file as the input");
    assertRefused(Files.createLink(folder.resolve("hard"), target), "same file as the input");
    assertRefused(Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop")), "loop");
    assertRefused(folder.resolve("n".repeat(300)), "cannot write here");
  }

  private void assertRefused(Path path, String cause) {
    assertThatThrownBy(() -> AtomicFile.checkWritable(path, List.of(target)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining(cause);
  }

  /** Saves at once to a device; otherwise stops in the middle of a save. */
  static final class Child {
    public static void main(String[] args) throws IOException, InterruptedException {
      if (args[0].startsWith("/dev/")) {
        save(Path.of(args[0]), "saved,");
        System.out.print("still open");
        return;
      }
      try (AtomicFile file = AtomicFile.create(Path.of(args[0]))) {
        file.stream().write(new byte[200_000]);
        System.out.println();
        Thread.sleep(60_000);
      }
    }
  }

  @Test
  void standardOutputIsWrittenDirectly() throws IOException {
    Process child = ChildJvm.start("-Xmx32m", Child.class, "/dev/stdout");
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .endsWith("saved,still open");
  }

  /** As under sudo -u. Root must first give up its right to write anywhere. */
  @Test
  void standardOutputNeedsNoRightToOpenItsFileAgain() throws Exception {
    String script =
        "exec >\"$0\"; chmod a-w \"$0\"; limit='setpriv --bounding-set -dac_override';"
            + " $limit true || limit=; exec $limit \"$@\"";
    List<String> command = new ArrayList<>(List.of("sh", "-c", script, target.toString()));
    command.addAll(ChildJvm.command("-Xmx32m", Child.class, "/dev/stdout"));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    assertThat(target).content().endsWith("saved,still open");
  }

  @Test
  void aSignalRemovesTheTemporaryFileAndAKillSparesTheOldOne() throws Exception {
    for (boolean kill : new boolean[] {false, true}) {
      Process child = ChildJvm.start("-Xmx32m", Child.class, target.toString());
      child.inputReader().lines().anyMatch(String::isEmpty);
      assertThat(folder.toFile().list()).hasSize(2);
      if (kill) {
        child.destroyForcibly();
      } else {
        child.destroy();
      }
      child.waitFor();
      assertThat(target).hasContent("old");
      assertThat(folder.toFile().list()).hasSize(kill ? 2 : 1);
    }
  }
}
