package io.dpgd.cli.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dpgd.commands.internal.options.Option;
import io.dpgd.commands.internal.options.ParsedArguments;
import io.dpgd.sparse.internal.AtomicFile;
import io.dpgd.sparse.io.InvalidDataException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a result goes: standard output, or a file that is replaced only by {@link #commit}. A
 * failure to write names the place.
 */
public final class Output extends OutputStream {
  /** Says that the reader went away, as {@code head} does. That needs no message. */
  public static final class ClosedPipeException extends IOException {
    private static final long serialVersionUID = 1;
  }

  public static final Option OPTION =
      Option.value("--output", "FILE", "Where to write. Default: standard output.").or("-o");

  static final String STANDARD_OUTPUT = "/dev/stdout";
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int PIPE_TYPE = 0x1000;
  private static final int DEVICE_TYPE = 0x2000;

  private final String name;
  private final OutputStream stream;
  private final @Nullable AtomicFile file;

  private Output(String name, OutputStream stream, @Nullable AtomicFile file) {
    this.name = name;
    this.stream = stream;
    this.file = file;
  }

  static Output standard(Console console) {
    console.status().clear();
    return new Output("standard output", new BufferedOutputStream(console.out(), 1 << 16), null);
  }

  public static Output file(Path path) throws IOException {
    AtomicFile file = AtomicFile.create(path);
    return new Output(path.toString(), file.stream(), file);
  }

  /** Opens the file that an option names, or standard output if it names none or "-". */
  public static Output of(ParsedArguments arguments, Option option, Console console)
      throws IOException {
    if (namesFile(arguments, option)) {
      return file(arguments.file(option));
    }
    // Results and progress may share one terminal.
    console.status().disable();
    return standard(console);
  }

  private static boolean namesFile(ParsedArguments arguments, Option option) {
    return arguments.has(option) && !arguments.text(option).equals("-");
  }

  /** Refuses, before any work, an output that is unwritable, an input or another output. */
  public static void check(ParsedArguments arguments, List<Option> outputs, List<Option> inputs)
      throws IOException {
    List<Path> read = new ArrayList<>();
    for (Option input : inputs) {
      if (arguments.has(input)) {
        read.add(namesFile(arguments, input) ? arguments.file(input) : Path.of("/dev/stdin"));
      }
    }
    List<Path> written = new ArrayList<>();
    for (Option output : outputs) {
      if (namesFile(arguments, output)) {
        Path path = arguments.file(output);
        AtomicFile.checkWritable(path, read);
        Path real = realPath(path);
        if (written.contains(real)) {
          throw new InvalidDataException(path.toString(), 0, "two outputs go to this one file");
        }
        if (Files.isRegularFile(path) || !Files.exists(path)) {
          written.add(real);
        }
      }
    }
    // Predictions appended to their own input would never end.
    AtomicFile.checkDistinct(Path.of(STANDARD_OUTPUT), read);
  }

  private static Path realPath(Path path) throws IOException {
    if (Files.isRegularFile(path)) {
      return path.toRealPath();
    }
    Path absolute = path.toAbsolutePath();
    return absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
  }

  public void print(String text) throws IOException {
    write(text.getBytes(UTF_8));
  }

  @Override
  public void write(int oneByte) throws IOException {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      stream.write(bytes, offset, length);
    } catch (IOException e) {
      throw explain(e);
    }
  }

  @Override
  public void flush() throws IOException {
    try {
      stream.flush();
    } catch (IOException e) {
      throw explain(e);
    }
  }

  public void commit() throws IOException {
    flush();
    try {
      if (file != null) {
        file.commit();
      }
    } catch (IOException e) {
      throw explain(e);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private IOException explain(IOException failure) {
    String reason = Objects.toString(failure.getMessage(), failure.toString());
    // The system's words may be in any language, so the kind of file is a second witness.
    if (reason.contains("Broken pipe") || reason.contains("pipe is being closed") || isPipe()) {
      return new ClosedPipeException();
    }
    return new IOException("cannot write " + name + ": " + reason, failure);
  }

  private boolean isPipe() {
    return fileType(file == null ? STANDARD_OUTPUT : name) == PIPE_TYPE;
  }

  /** Tells whether what an option names may be a terminal, which acts on control characters. */
  public static boolean isTerminal(ParsedArguments arguments, Option option, Console console) {
    return namesFile(arguments, option)
        ? fileType(arguments.text(option)) == DEVICE_TYPE
        : console.outIsTerminal();
  }

  static boolean isDevice(String path) {
    int type = fileType(path);
    return type == 0 ? Console.jvmHasTerminal() : type == DEVICE_TYPE;
  }

  /** Returns the type bits of a file's mode, or 0 if it has none. */
  private static int fileType(String path) {
    try {
      return (Integer) Files.getAttribute(Path.of(path), "unix:mode") & FILE_TYPE_BITS;
    } catch (IOException | UnsupportedOperationException notUnix) {
      return 0;
    }
  }
}
