package io.dpgd.sparse.internal;

import io.dpgd.sparse.io.InvalidDataException;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Writes a file all at once or not at all. Bytes go to a temporary file beside the target, which
 * {@link #commit} syncs and renames over it; closing without that, or ending the JVM, removes it.
 *
 * <p>A symbolic link is followed and kept, and a replaced file keeps its permissions. A device or
 * pipe, such as {@code /dev/stdout}, cannot be replaced and is written directly.
 */
public final class AtomicFile implements Closeable {
  private static final int MAX_LINKS = 40;

  private final Path target;
  private final @Nullable Temporary temporary;
  private final OutputStream sink;
  private final OutputStream stream;
  private final boolean ownsSink;

  private AtomicFile(Path target, @Nullable Temporary temporary, OutputStream sink, boolean owns) {
    this.target = target;
    this.temporary = temporary;
    this.sink = sink;
    ownsSink = owns;
    stream =
        new BufferedOutputStream(sink, 1 << 16) {
          // A writer that wraps this stream may close it before the commit.
          @Override
          public void close() throws IOException {
            flush();
          }
        };
  }

  /**
   * Finds out, before long work, whether its result could be saved. Changes nothing.
   *
   * @throws InvalidDataException if the path cannot be written or is one of the inputs
   */
  public static void checkWritable(Path path, Collection<Path> inputs) throws IOException {
    checkDistinct(path, inputs);
    Path target = resolve(path);
    if (!isDirect(target)) {
      // Only trying tells: permission bits know nothing of read-only mounts or of root.
      Temporary.beside(target, path).discard();
    }
  }

  /** Refuses an output that is one of the inputs. */
  public static void checkDistinct(Path path, Collection<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(path) && Files.exists(input) && Files.isSameFile(path, input)) {
        throw refuse(path, "the output is the same file as the input " + input);
      }
    }
  }

  /**
   * Starts writing.
   *
   * @throws InvalidDataException if the path cannot be written
   */
  public static AtomicFile create(Path path) throws IOException {
    Path target = resolve(path);
    if (!isDirect(target)) {
      Temporary temporary = Temporary.beside(target, path);
      return new AtomicFile(target, temporary, Channels.newOutputStream(temporary.channel), true);
    }
    // Opening these anew would lose the position of a shell's redirection.
    if (isStandardStream(target)) {
      FileDescriptor descriptor = target.endsWith("1") ? FileDescriptor.out : FileDescriptor.err;
      return new AtomicFile(target, null, new FileOutputStream(descriptor), false);
    }
    return new AtomicFile(target, null, new FileOutputStream(target.toFile(), true), true);
  }

  /** Returns the buffered stream to write to. Closing it only flushes. */
  public OutputStream stream() {
    return stream;
  }

  /** Puts what was written in place of the target. */
  public void commit() throws IOException {
    stream.flush();
    if (temporary != null) {
      temporary.moveTo(target);
    }
  }

  /** Discards what was written, unless it was committed. */
  @Override
  public void close() throws IOException {
    if (temporary != null) {
      temporary.discard();
    } else if (ownsSink) {
      sink.close();
    }
  }

  /** Follows links, even to a file that is yet to be made, and refuses what cannot be written. */
  private static Path resolve(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; !isDescriptor(target) && Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw refuse(path, "cannot write here: the symbolic links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    if (isStandardStream(target)) {
      // It is open already, perhaps by a user with more rights than ours.
      return target;
    }
    if (Files.isDirectory(target)) {
      throw refuse(path, "cannot write here: this is a directory");
    }
    if (!Files.isDirectory(target.resolveSibling("."))) {
      throw refuse(path, "cannot write here: there is no directory " + target.getParent());
    }
    try {
      target.getFileSystem().provider().checkAccess(target, AccessMode.WRITE);
    } catch (NoSuchFileException yetToBeMade) {
      return target;
    } catch (FileSystemException e) {
      throw denied(path, e);
    }
    return target;
  }

  private static boolean isDescriptor(Path path) {
    return path.startsWith("/dev/fd") || path.startsWith("/proc/self/fd");
  }

  private static boolean isStandardStream(Path path) {
    return isDescriptor(path) && (path.endsWith("1") || path.endsWith("2"));
  }

  private static boolean isDirect(Path target) {
    return isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target));
  }

  private static InvalidDataException denied(Path path, FileSystemException e) {
    return refuse(
        path,
        "cannot write here: " + (e.getReason() == null ? "permission denied" : e.getReason()));
  }

  private static InvalidDataException refuse(Path path, String problem) {
    return new InvalidDataException(path.toString(), 0, problem);
  }

  /** A temporary file, and the shutdown hook that removes it on Ctrl-C. */
  private static final class Temporary implements Runnable {
    private final Path path;
    private final FileChannel channel;
    private final Thread hook = new Thread(this, "dpgd-cleanup");

    private Temporary(Path path) throws IOException {
      this.path = path;
      channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      setHook(true);
    }

    static Temporary beside(Path target, Path asGiven) throws IOException {
      while (true) {
        // Not Files.createTempFile, which is slow to seed itself and ignores the umask.
        String name = ".dpgd-".concat(Long.toHexString(System.nanoTime())).concat(".tmp");
        try {
          Temporary temporary = new Temporary(target.resolveSibling(name));
          temporary.copyAccess(target);
          return temporary;
        } catch (FileAlreadyExistsException taken) {
          Thread.onSpinWait();
        } catch (FileSystemException e) {
          throw denied(asGiven, e);
        }
      }
    }

    /** Returns whether it worked in full: only root may give a file away, and FAT has no modes. */
    private boolean copyAccess(Path target) {
      PosixFileAttributeView view = Files.getFileAttributeView(path, PosixFileAttributeView.class);
      if (view == null || !Files.exists(target)) {
        return false;
      }
      try {
        PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
        view.setPermissions(old.permissions());
        view.setGroup(old.group());
        view.setOwner(old.owner());
        return true;
      } catch (IOException notPermitted) {
        return false;
      }
    }

    void moveTo(Path target) throws IOException {
      channel.force(true);
      channel.close();
      Files.move(path, target, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    }

    void discard() throws IOException {
      try {
        channel.close();
      } finally {
        setHook(false);
        Files.deleteIfExists(path);
      }
    }

    /** Returns false if the JVM is already ending, when hooks can no longer change. */
    private boolean setHook(boolean wanted) {
      try {
        if (wanted) {
          Runtime.getRuntime().addShutdownHook(hook);
          return true;
        }
        return Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        return false;
      }
    }

    @Override
    public void run() {
      try {
        Files.deleteIfExists(path);
      } catch (IOException e) {
        System.err.println("could not remove " + path);
      }
    }
  }
}
