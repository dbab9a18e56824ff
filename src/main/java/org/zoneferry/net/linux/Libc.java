package org.zoneferry.net.linux;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;

/**
 * The C library's calls, through JNA's direct mapping. Those for each batch take only primitives,
 * so that they allocate nothing. The numbers are those of x86-64 and AArch64.
 */
final class Libc {
  static final int AF_INET = 2;
  static final int AF_INET6 = 10;
  static final int SOCK_DGRAM = 2;
  static final int SOCK_CLOEXEC = 0x80000;
  static final int SHUT_RD = 0;

  static final int SOL_SOCKET = 1;
  static final int SO_SNDBUF = 7;
  static final int SO_RCVBUF = 8;
  static final int SO_REUSEPORT = 15;
  static final int SO_SNDTIMEO = 21;
  static final int SO_MEMINFO = 55;
  static final int SK_MEMINFO_DROPS = 8;

  static final int IPPROTO_IP = 0;
  static final int IP_PKTINFO = 8;
  static final int IP_MTU_DISCOVER = 10;
  static final int IPPROTO_IPV6 = 41;
  static final int IPV6_MTU_DISCOVER = 23;
  static final int IPV6_V6ONLY = 26;
  static final int IPV6_RECVPKTINFO = 49;
  static final int PMTUDISC_OMIT = 5;

  static final int MSG_TRUNC = 0x20;
  static final int MSG_DONTWAIT = 0x40;
  static final int MSG_WAITFORONE = 0x10000;

  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final int ENOMEM = 12;

  static {
    // Otherwise JNA runs ldconfig to learn where libraries lie, and makes a folder in $HOME.
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
    Native.register(Libc.class, NativeLibrary.getProcess());
  }

  private Libc() {}

  static native int socket(int family, int type, int protocol);

  static native int setsockopt(int socket, int level, int name, int[] value, int length);

  static native int getsockopt(int socket, int level, int name, int[] value, int[] length);

  static native int bind(int socket, byte[] address, int length);

  static native int recvmmsg(int socket, long headers, int count, int flags, long timeout);

  static native int sendmmsg(int socket, long headers, int count, int flags);

  static native int shutdown(int socket, int how);

  static native int close(int socket);

  static native long syscall(long number, long first, int[] second, long third, long fourth);

  static native String strerror(int errno);

  static int errno() {
    return Native.getLastError();
  }

  static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }
}
