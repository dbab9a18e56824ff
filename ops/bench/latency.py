"""Queries at a steady rate, whether or not they are answered, each timed until the kernel has its answer.

dnsperf spins to keep its rate, and so on two cores it measures its own waits for one of them.
"""
import socket
import struct
import time
from typing import NamedTuple

from .load import BatchReader, batch_socket

RATE, BURST = 50_000, 25
IDS = 65_536
GIVE_UP_NS = 1_000_000_000


class Latency(NamedTuple):
    """Percentiles in microseconds."""

    median: float
    p99: float
    p999: float
    lost: int


def measure(port: int, queries: list[bytes], seconds: float) -> Latency:
    """Give it a process of its own. A query is lost if it gets no answer within a second."""
    count = int(RATE * seconds)
    numbered = [(n % IDS).to_bytes(2, "big") + queries[n % len(queries)][2:] for n in range(count)]
    bursts = [b"".join(numbered[at:at + BURST]) for at in range(0, count, BURST)]
    with batch_socket(port, len(queries[0])) as link:
        sent, answers = exchange(link, bursts)
    times = sorted(match(sent, answers, count))
    return Latency(*(times[int(len(times) * share)] / 1000 for share in (0.5, 0.99, 0.999)), count - len(times))


def exchange(link: socket.socket, bursts: list[bytes]) -> tuple[list[int], list[tuple[bytes, bytes, bytes]]]:
    """When each burst left, and the IDs and arrival times of the answers, still packed."""
    reader, sent, answers = BatchReader(link, stamped=True), [], []
    gap, start = BURST / RATE, time.perf_counter()

    def collect() -> None:
        while answered := reader.read_stamps():
            answers.append(answered)

    for n, burst in enumerate(bursts):
        sent.append(time.time_ns())
        link.send(burst)
        earliest = time.perf_counter() + gap / 2  # after a delay of ours, catch up without flooding the server
        collect()
        time.sleep(max(0.0, max(earliest, start + (n + 1) * gap) - time.perf_counter()))
    for _ in range(100):
        time.sleep(GIVE_UP_NS / 1e9 / 100)
        collect()
    return sent, answers


def match(sent: list[int], answers: list[tuple[bytes, bytes, bytes]], count: int) -> list[int]:
    """Nanoseconds for each answer. An ID comes round again only after its query was given up."""
    times = []
    for highs, lows, stamps in answers:
        for high, low, (whole, nanos) in zip(highs, lows, struct.iter_unpack("16xqq", stamps)):
            waits = (whole * 1_000_000_000 + nanos - sent[n // BURST] for n in range(high << 8 | low, count, IDS))
            times += [wait for wait in waits if 0 <= wait <= GIVE_UP_NS]
    return times
