package org.zoneferry.tuning;

import com.sun.jna.Platform;
import io.netty.util.internal.PlatformDependent;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Unpacks this platform's native libraries for the launcher. Otherwise SQLite, Netty and JNA copy
 * them to the temporary folder at every start, which is slow, and fails where that is mounted
 * noexec.
 */
final class NativeLibraries {
  private NativeLibraries() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    unpack(
        LibraryLoaderUtil.getNativeLibResourcePath(), LibraryLoaderUtil.getNativeLibName(), folder);
    String epoll = "netty_transport_native_epoll_" + PlatformDependent.normalizedArch();
    unpack("/META-INF/native", System.mapLibraryName(epoll), folder);
    unpack(
        "/com/sun/jna/" + Platform.RESOURCE_PREFIX, System.mapLibraryName("jnidispatch"), folder);
  }

  /** Does nothing on a platform for which the jar has no such library. */
  private static void unpack(String resources, String name, Path folder) throws IOException {
    try (InputStream library = NativeLibraries.class.getResourceAsStream(resources + "/" + name)) {
      if (library != null) {
        Files.copy(library, folder.resolve(name));
      }
    }
  }
}
