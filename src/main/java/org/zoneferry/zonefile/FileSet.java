package org.zoneferry.zonefile;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A master file and the files it includes, as they were when read.
 *
 * @param digest the length and CRC-32C of their contents
 */
public record FileSet(List<Stamp> stamps, long digest) {
  /**
   * What the file system says of one file.
   *
   * @param size negative if the file is missing or cannot be read
   * @param identity its device and inode, where the system has those
   */
  public record Stamp(Path path, long size, Instant modified, String identity) {
    static Stamp of(Path path) {
      try {
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
        return file.isRegularFile() && Files.isReadable(path)
            ? new Stamp(
                path,
                file.size(),
                file.lastModifiedTime().toInstant(),
                String.valueOf(file.fileKey()))
            : unreadable(path);
      } catch (IOException e) {
        return unreadable(path);
      }
    }

    private static Stamp unreadable(Path path) {
      return new Stamp(path, -1, Instant.EPOCH, "");
    }

    boolean isReadable() {
      return size >= 0;
    }

    boolean isOutdated() {
      Stamp now = of(path);
      return size != now.size || !modified.equals(now.modified) || !identity.equals(now.identity);
    }
  }

  public FileSet {
    stamps = List.copyOf(stamps);
  }

  /** Whether any of the files has been written, replaced, removed or created since. */
  public boolean changedOnDisk() {
    return firstChanged().isPresent();
  }

  Optional<Path> firstChanged() {
    for (Stamp stamp : stamps) {
      if (stamp.isOutdated()) {
        return Optional.of(stamp.path);
      }
    }
    return Optional.empty();
  }

  /** When the newest file was written; the epoch if none could be read. */
  public Instant lastModified() {
    Instant latest = Instant.EPOCH;
    for (Stamp stamp : stamps) {
      latest = stamp.modified.isAfter(latest) ? stamp.modified : latest;
    }
    return latest;
  }

  public byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeLong(digest);
      out.writeInt(stamps.size());
      for (Stamp stamp : stamps) {
        out.writeUTF(stamp.path.toString());
        out.writeLong(stamp.size);
        out.writeLong(stamp.modified.getEpochSecond());
        out.writeInt(stamp.modified.getNano());
        out.writeUTF(stamp.identity);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The inverse of {@link #encode}; an {@link IllegalArgumentException} if it is cut short. */
  public static FileSet decode(byte[] encoded) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(encoded))) {
      long digest = in.readLong();
      List<Stamp> stamps = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        stamps.add(
            new Stamp(
                Path.of(in.readUTF()),
                in.readLong(),
                Instant.ofEpochSecond(in.readLong(), in.readInt()),
                in.readUTF()));
      }
      return new FileSet(stamps, digest);
    } catch (IOException e) {
      throw new IllegalArgumentException("the stored list of files is damaged", e);
    }
  }
}
