package io.dpgd.bench.internal.data;

import static io.dpgd.bench.LoopbackServer.sending;
import static io.dpgd.bench.LoopbackServer.status;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import io.dpgd.bench.LoopbackServer;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DataStoreTests {
  private static final byte[] GOOD = "+1 1:1\n-1 2:1\n+1 3:1\n".getBytes(UTF_8);
  private static final DataFile FILE = file("tiny");
  private static final HttpHandler CUT_SHORT =
      exchange -> {
        exchange.sendResponseHeaders(200, GOOD.length + 1);
        exchange.getResponseBody().write(GOOD);
        exchange.getResponseBody().flush();
      };

  @TempDir Path folder;
  @TempDir Path cache;
  private final StringWriter log = new StringWriter();

  private static DataFile file(String published) {
    // Every store here has a mirror or is offline, so this address is only ever printed.
    return new DataFile(List.of("tiny"), "publisher:/" + published, 3, 3, 2, Map.of("1", 2));
  }

  private DataStore store(LoopbackServer server, Duration timeout) {
    Downloader downloader = new Downloader(timeout, Duration.ofMillis(1), new PrintWriter(log));
    return new DataStore(folder, cache, downloader, server.address());
  }

  private DataStore store(LoopbackServer server) {
    return store(server, Duration.ofSeconds(20));
  }

  @Test
  void retriesPassingFailuresAndThenReadsFromTheCache() throws IOException {
    try (LoopbackServer server = new LoopbackServer(status(503), CUT_SHORT, sending(GOOD))) {
      assertThat(store(server).load(FILE).rows()).isEqualTo(3);
      assertThat(store(server).load(FILE).rows()).isEqualTo(3);

      assertThat(server.requests).hasSize(3).containsOnly("/files/tiny");
      assertThat(cache.toFile().list()).containsExactly("tiny");
      assertThat(log.toString()).contains("attempt 1 of 3 failed", "503");
    }
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        Arguments.of(status(404), 1, "HTTP 404"),
        Arguments.of(status(500), 3, "HTTP 500"),
        Arguments.of(CUT_SHORT, 3, "last of 3 attempts"),
        Arguments.of(text("<!DOCTYPE html><html>Please log in</html>"), 1, "discarded"),
        Arguments.of(text("+1 1:1\n-1 3:1\n"), 1, "3 rows, not 2"),
        Arguments.of(text("+1 1:1\n-1 2:1\n+1 7:1\n"), 1, "3 features, not 7"),
        Arguments.of(text("+1 1:1\n-1 2:1\n2 3:1\n"), 1, "2 classes, not 3"),
        Arguments.of(text("+1 1:1\n-1 2:1\n-1 3:1\n"), 1, "2 rows with label 1, not 1"));
  }

  private static HttpHandler text(String body) {
    return sending(body.getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void leavesNothingBehindAfterABadAnswer(HttpHandler answer, int requests, String message)
      throws IOException {
    try (LoopbackServer server = new LoopbackServer(answer)) {
      assertThatThrownBy(() -> store(server).load(FILE))
          .isInstanceOf(DataUnavailableException.class)
          .hasMessageContainingAll(message, folder.resolve("tiny").toString());
      assertThat(server.requests).hasSize(requests);
      assertThat(cache).isEmptyDirectory();
    }
  }

  @Test
  void givesUpOnATransferThatStalls() throws IOException {
    HttpHandler stalling =
        exchange -> {
          CUT_SHORT.handle(exchange);
          while (!Thread.currentThread().isInterrupted()) {
            LockSupport.park();
          }
        };
    try (LoopbackServer server = new LoopbackServer(stalling)) {
      assertThatThrownBy(() -> store(server, Duration.ofMillis(100)).load(FILE))
          .hasMessageContaining("timed out");
      assertThat(cache).isEmptyDirectory();
    }
  }

  @Test
  void followsARedirectAndTakesItsFileFromAZipArchive() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry("not-tiny"));
      zip.putNextEntry(new ZipEntry("inner/tiny"));
      zip.write(GOOD);
    }
    HttpHandler moved = LoopbackServer.redirecting(302, "/elsewhere");
    try (LoopbackServer server = new LoopbackServer(moved, sending(bytes.toByteArray()))) {
      store(server).load(file("all.zip"));
    }
    assertThat(cache.resolve("tiny")).hasBinaryContent(GOOD);
  }

  @Test
  void prefersTheDataFolderAndNeverRemovesAFileThere() throws IOException {
    Path own = Files.write(Files.createDirectory(folder.resolve("sub")).resolve("tiny"), GOOD);
    try (LoopbackServer server = new LoopbackServer(sending(GOOD))) {
      assertThat(store(server).load(FILE).source()).isEqualTo(own.toString());

      Files.writeString(own, "1 1:1\n");
      assertThatThrownBy(() -> store(server).load(FILE))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContainingAll(own.toString(), "3 rows, not 1");
      assertThat(own).exists();
      assertThat(server.requests).isEmpty();
    }
  }

  @Test
  void saysWhichFileToPutWhereWhenOffline() {
    assertThatThrownBy(() -> new DataStore(null, cache, null, null).training("covtype"))
        .isInstanceOf(DataUnavailableException.class)
        .hasMessageContainingAll("--offline", "https://", cache.resolve("covtype.data.gz") + ",");
  }
}
