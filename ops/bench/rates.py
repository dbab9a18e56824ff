"""Answers a second. The servers run side by side and take short turns, so that a slow spell of the machine hits all."""
import os
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Callable

from . import load
from .data import ZONE, Data
from .report import Results
from .servers import Server, Zone

SERVER_CPU, CLIENT_CPU, *_ = sorted(os.sched_getaffinity(0))
WARM_UP_SECONDS = 5
TURN_SECONDS, TURNS_PER_ROUND = 0.3, 5


def answers(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    generators = {"UDP answers/s": load.udp_rate, "TCP answers/s": load.tcp_rate}
    return side_by_side(kinds, data.file(data.records), data.queries(data.records), generators, rounds)


def signed(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    results, records = {}, data.records // 10
    for figure, nsec3 in (("Signed answers/s, NSEC", False), ("Signed answers/s, NSEC3", True)):
        file, queries = data.signed_file(records, nsec3), data.queries(records, dnssec=True)
        results |= side_by_side(kinds, file, queries, {figure: load.udp_rate}, rounds)
    return results


def side_by_side(kinds: list[type[Server]], file: Path, queries: list[bytes], generators: dict[str, Callable],
                 rounds: int) -> Results:
    """Warms each server up on all cores, then gives the servers one core and the load another."""
    with ExitStack() as running:
        servers = []
        for kind in kinds:
            server = running.enter_context(kind([Zone(ZONE, file)]))
            server.await_serial(ZONE, 2)
            for generate in generators.values():
                generate(server.port, queries, WARM_UP_SECONDS)
            server.confine_to(SERVER_CPU)
            servers.append(server)
        running.enter_context(load.on_cpu(CLIENT_CPU))
        return {figure: take_turns(servers, generate, queries, rounds) for figure, generate in generators.items()}


def take_turns(servers: list[Server], generate: Callable, queries: list[bytes], rounds: int) -> dict[str, float]:
    turns = [[generate(server.port, queries, TURN_SECONDS) for server in servers] for _ in range(TURNS_PER_ROUND * rounds)]
    return {server.name: median(rates) for server, rates in zip(servers, zip(*turns))}
