package dev.sprox.data;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Replaces a file whole or not at all: writes beside it, syncs, renames, and syncs the folder. A
 * device, a pipe or an open descriptor is written through instead.
 */
public final class AtomicFile {
  private static final int MOST_LINKS = 40;

  /** What goes into the file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  public static void requireWritable(Path path) {
    try {
      Path target = target(path);
      Path folder = folder(target);
      if (!Files.isDirectory(folder)) {
        throw new IOException("there is no folder " + folder);
      } else if (isReplaceable(target) && !Files.isWritable(folder)) {
        throw new IOException("the folder is read-only");
      }
    } catch (IOException e) {
      throw FileFaults.writing(path, e);
    }
  }

  public static void write(Path path, Content content) {
    write(path, content, _ -> {});
  }

  public static void write(Path path, Content content, Consumer<Path> onTemporary) {
    // An interrupt would close the channel, and the model of an interrupted solve is worth saving.
    boolean interrupted = Thread.interrupted();
    try {
      Path target = target(path);
      if (isReplaceable(target)) {
        replace(target, content, onTemporary);
      } else if (isStandardStream(target)) {
        // Opening it again would not share the shell's position in a file, and fails on a socket.
        FileDescriptor stream = target.endsWith("1") ? FileDescriptor.out : FileDescriptor.err;
        content.writeTo(new FileOutputStream(stream));
      } else {
        try (OutputStream out = Files.newOutputStream(target, APPEND)) {
          content.writeTo(out);
        }
      }
    } catch (IOException e) {
      throw FileFaults.writing(path, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private static void replace(Path target, Content content, Consumer<Path> onTemporary)
      throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = target.resolveSibling(".sprox-".concat(unique).concat(".tmp"));
    onTemporary.accept(temporary);
    FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE);
    try {
      try (channel) {
        copyAccess(target, temporary);
        content.writeTo(Channels.newOutputStream(channel));
        channel.force(true);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
    try (FileChannel folder = FileChannel.open(folder(target))) {
      folder.force(true);
    } catch (IOException _) {
      // Windows and some network file systems cannot sync a folder. The file is in place.
    }
  }

  /** Follows links, but not a descriptor's: its text names the file that the shell has opened. */
  private static Path target(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      throw new IOException("it is a folder");
    }
    Path target = path.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target) && !isDescriptor(target); links++) {
      if (links == MOST_LINKS) {
        throw new IOException("too many symbolic links");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  private static boolean isReplaceable(Path target) throws IOException {
    return !Files.exists(target) || (Files.isRegularFile(target) && !isDescriptor(target));
  }

  private static boolean isDescriptor(Path file) throws IOException {
    Path folder = folder(file).toRealPath();
    return folder.endsWith("fd") && (folder.startsWith("/proc") || folder.startsWith("/dev"));
  }

  private static boolean isStandardStream(Path file) throws IOException {
    return (file.endsWith("1") || file.endsWith("2"))
        && isDescriptor(file)
        && Files.isSameFile(folder(file), Path.of("/dev/fd"));
  }

  private static Path folder(Path absolute) {
    return absolute.resolveSibling("").toAbsolutePath();
  }

  private static void copyAccess(Path from, Path to) throws IOException {
    PosixFileAttributeView copy = Files.getFileAttributeView(to, PosixFileAttributeView.class);
    if (copy != null && Files.exists(from)) {
      PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
      copy.setPermissions(old.permissions());
      try {
        copy.setGroup(old.group());
        copy.setOwner(old.owner());
      } catch (FileSystemException _) {
        // Only a member may choose a group, and only root an owner.
      }
    }
  }
}
