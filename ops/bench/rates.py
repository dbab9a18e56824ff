"""Answers a second. The servers run side by side and take short turns, so that a slow spell of the machine hits all."""
import os
from contextlib import ExitStack, contextmanager
from functools import partial
from statistics import median
from typing import Callable, Iterator

from . import load
from .data import ZONE, Data
from .report import Results
from .servers import Echo, Server, Tapped, Zone, Zoneferry

SERVER_CPU, CLIENT_CPU, *_ = sorted(os.sched_getaffinity(0))
WARM_UP_SECONDS = 5
TURN_SECONDS, TURNS_PER_ROUND = 0.3, 5
CLIENT_PORTS = 1000

Generator = Callable[[Server, float], float]


def answers(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    queries = data.queries(data.records)
    udp, tcp = over(load.udp_rate, queries), over(load.tcp_rate, queries)
    with ExitStack() as running:
        servers = warmed_up(running, kinds, [Zone(ZONE, data.file(data.records))], udp, tcp)
        echo = running.enter_context(Echo(load.mean_reply_length(servers[0].port, queries)))
        with apart_from([*servers, echo]):
            udp_rates, tcp_rates = take_turns([*servers, echo], udp, rounds), take_turns(servers, tcp, rounds)
    limit = udp_rates.pop(echo.name)
    return {"UDP answers/s": udp_rates,
            "Share of the socket's limit, %": {name: 100 * rate / limit for name, rate in udp_rates.items()},
            "TCP answers/s": tcp_rates}


def signed(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    records = data.records // 10
    udp = over(load.udp_rate, data.queries(records, dnssec=True))
    return {figure: side_by_side(kinds, [Zone(ZONE, data.signed_file(records, nsec3))], udp, rounds)
            for figure, nsec3 in (("Signed answers/s, NSEC", False), ("Signed answers/s, NSEC3", True))}


def spread(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    zones = [Zone(name, data.small_file()) for name in data.small_zones()]
    udp = over(partial(load.spread_rate, CLIENT_PORTS), data.spread_queries())
    return {"UDP answers/s, many zones and ports": side_by_side(kinds, zones, udp, rounds)}


def dnstap(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    """Zoneferry against itself. The thread that writes the file shares the query thread's core."""
    if Zoneferry not in kinds:
        return {}
    udp = over(load.udp_rate, data.queries(data.records))
    with ExitStack() as running:
        plain, tapped = servers = warmed_up(running, [Zoneferry, Tapped], [Zone(ZONE, data.file(data.records))], udp)
        dropped_before = tapped.dropped_events()
        with apart_from(servers):
            rates = take_turns(servers, udp, rounds)
        return {"Cost of dnstap, %": {plain.name: 100 * (1 - rates[tapped.name] / rates[plain.name])},
                "dnstap events lost": {plain.name: tapped.dropped_events() - dropped_before}}


def over(rate: Callable, queries: list[bytes]) -> Generator:
    return lambda server, seconds: rate(server.port, queries, seconds, server.nxdomain_share)


def side_by_side(kinds: list[type[Server]], zones: list[Zone], generate: Generator, rounds: int) -> dict[str, float]:
    with ExitStack() as running:
        servers = warmed_up(running, kinds, zones, generate)
        with apart_from(servers):
            return take_turns(servers, generate, rounds)


def warmed_up(running: ExitStack, kinds: list[type[Server]], zones: list[Zone], *generators: Generator) -> list[Server]:
    servers = []
    for kind in kinds:
        servers.append(running.enter_context(kind(zones)))
        for zone in zones:
            servers[-1].await_serial(zone.name, 2)
        for generate in generators:
            generate(servers[-1], WARM_UP_SECONDS)
    return servers


@contextmanager
def apart_from(servers: list[Server]) -> Iterator[None]:
    """Gives the servers one core, and the load another."""
    for server in servers:
        server.confine_to(SERVER_CPU)
    with load.on_cpu(CLIENT_CPU):
        yield


def take_turns(servers: list[Server], generate: Generator, rounds: int) -> dict[str, float]:
    turns = [[generate(server, TURN_SECONDS) for server in servers] for _ in range(TURNS_PER_ROUND * rounds)]
    return {server.name: median(rates) for server, rates in zip(servers, zip(*turns))}
