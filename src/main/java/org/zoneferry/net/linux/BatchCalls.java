package org.zoneferry.net.linux;

/** The two system calls that move datagrams. Each returns a count, or {@code errno} negated. */
interface BatchCalls {
  BatchCalls KERNEL =
      new BatchCalls() {
        @Override
        public int receive(int socket, long headers, int count, int flags) {
          int received = Libc.recvmmsg(socket, headers, count, flags, 0);
          return received < 0 ? -Libc.errno() : received;
        }

        @Override
        public int send(int socket, long headers, int count, int flags) {
          int sent = Libc.sendmmsg(socket, headers, count, flags);
          return sent < 0 ? -Libc.errno() : sent;
        }
      };

  int receive(int socket, long headers, int count, int flags);

  int send(int socket, long headers, int count, int flags);
}
