"""Query load. One core of dnsperf cannot saturate a server, so rates come from batched system calls."""
import ctypes
import itertools
import os
import resource
import select
import socket
import struct
import time
from collections import Counter, deque
from contextlib import ExitStack, contextmanager

from . import wire

BATCH, IN_FLIGHT, SLOT, STAMP = 48, 192, 1280, 32
UDP_SEGMENT, SO_TIMESTAMPNS = 103, 35
NOERROR, NXDOMAIN = 0, 3
USUAL_NXDOMAIN_SHARE = 0.2


class BatchReader:
    """recvmmsg(2), which Python lacks. The structures are those of 64-bit Linux."""

    def __init__(self, link: socket.socket, stamped: bool = False) -> None:
        link.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, stamped)
        self.link, self.call = link, ctypes.CDLL(None).recvmmsg
        self.slots, self.stamps = ctypes.create_string_buffer(BATCH * SLOT), ctypes.create_string_buffer(BATCH * STAMP)
        self.vectors = ctypes.create_string_buffer(
            b"".join(struct.pack("PN", ctypes.addressof(self.slots) + n * SLOT, SLOT) for n in range(BATCH)))
        self.headers = ctypes.create_string_buffer(b"".join(
            struct.pack("16xPNPN16x", ctypes.addressof(self.vectors) + n * 16, 1,
                        ctypes.addressof(self.stamps) + n * STAMP, STAMP * stamped) for n in range(BATCH)))

    def read(self) -> bytes:
        """The fourth octet, which holds the response code, of each datagram that is waiting."""
        count = self.call(self.link.fileno(), self.headers, BATCH, int(socket.MSG_DONTWAIT), None)
        return self.slots[3:max(count, 0) * SLOT:SLOT]

    def read_stamps(self) -> tuple[bytes, bytes, bytes] | None:
        """For the datagrams that are waiting: the two octets of their IDs, and when they arrived."""
        count = len(self.read())
        end = count * SLOT
        return (self.slots[0:end:SLOT], self.slots[1:end:SLOT], self.stamps[:count * STAMP]) if count else None


def batch_socket(port: int, query_length: int) -> socket.socket:
    link = socket.socket(type=socket.SOCK_DGRAM)
    link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4 << 20)
    link.setsockopt(socket.SOL_UDP, UDP_SEGMENT, query_length)  # the kernel cuts a batch into datagrams
    link.connect((wire.LOOPBACK, port))
    return link


@contextmanager
def on_cpu(cpu: int):
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {cpu})
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


def batches(queries: list[bytes]):
    return itertools.cycle([b"".join(queries[at:at + BATCH]) for at in range(0, len(queries) - BATCH, BATCH)])


def rate(octets: bytearray, seconds: float, nxdomain_share: float) -> float:
    codes = Counter(octet & 15 for octet in octets)
    if not codes or set(codes) - {NOERROR, NXDOMAIN} or abs(codes[NXDOMAIN] / len(octets) - nxdomain_share) > 0.02:
        raise RuntimeError(f"wrong response codes under load: {codes}")
    return len(octets) / seconds


def mean_reply_length(port: int, queries: list[bytes]) -> int:
    with batch_socket(port, len(queries[0])) as link:
        link.settimeout(5)
        lengths = []
        for query in queries[:500]:
            link.send(query)
            lengths.append(len(link.recv(SLOT)))
    return sum(lengths) // len(lengths)


def udp_rate(port: int, queries: list[bytes], seconds: float, nxdomain_share: float = USUAL_NXDOMAIN_SHARE) -> float:
    upcoming, codes, waiting = batches(queries), bytearray(), 0
    with batch_socket(port, len(queries[0])) as link:
        reader, start = BatchReader(link), time.perf_counter()
        heard = start
        while (now := time.perf_counter()) < start + seconds:
            while waiting <= IN_FLIGHT - BATCH:
                link.send(next(upcoming))
                waiting += BATCH
            received = reader.read()
            codes += received
            waiting -= len(received)
            if received or now - heard > 0.1:
                heard, waiting = now, waiting if received else 0
            while len(received) < BATCH and time.perf_counter() < now + 50e-6:
                pass  # reading more often only contends with the server for the socket
    return rate(codes, seconds, nxdomain_share)


def spread_rate(client_ports: int, port: int, queries: list[bytes], seconds: float, nxdomain_share: float) -> float:
    """As udp_rate, but each batch comes from the next of many ports."""
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    upcoming, codes, asking = batches(queries), bytearray(), deque()
    with ExitStack() as stack:
        links = [stack.enter_context(batch_socket(port, len(queries[0]))) for _ in range(client_ports)]
        reader, turns, end = BatchReader(links[0]), itertools.cycle(links), time.perf_counter() + seconds
        while time.perf_counter() < end:
            while len(asking) < IN_FLIGHT // BATCH:
                asking.append(next(turns))
                asking[-1].send(next(upcoming))
            reader.link, waiting, give_up = asking.popleft(), BATCH, time.perf_counter() + 0.1
            while waiting > 0 and (now := time.perf_counter()) < give_up:
                received = reader.read()
                codes += received
                waiting -= len(received)
                while waiting > 0 and time.perf_counter() < now + 20e-6:
                    pass
    return rate(codes, seconds, nxdomain_share)


def tcp_rate(port: int, queries: list[bytes], seconds: float, nxdomain_share: float) -> float:
    """Four connections, each with a batch of pipelined queries outstanding."""
    upcoming, codes = batches([wire.framed(query) for query in queries]), bytearray()
    with ExitStack() as stack:
        links = [stack.enter_context(socket.create_connection((wire.LOOPBACK, port))) for _ in range(IN_FLIGHT // BATCH)]
        unread, waiting = dict.fromkeys(links, b""), dict.fromkeys(links, 0)
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            for link in links:
                if waiting[link] == 0:
                    link.sendall(next(upcoming))
                    waiting[link] = BATCH
            for link in select.select(links, [], [], 1)[0]:
                data, at = unread[link] + link.recv(1 << 16), 0
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)  # or a server under Nagle's rule would wait
                while at + 2 <= len(data) and (after := at + 2 + (data[at] << 8 | data[at + 1])) <= len(data):
                    codes.append(data[at + 5])
                    waiting[link], at = waiting[link] - 1, after
                unread[link] = data[at:]
    return rate(codes, seconds, nxdomain_share)
