"""What is measured. Most workloads run one kind of server, and return its figures by name."""
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from statistics import median
from typing import Callable

from . import load, rates, resolving, signing, stalls, updates, wire
from .data import ZONE, Data
from .latency import Latency, measure
from .report import Results
from .servers import Nsd, Server, Zone, unused_port
from .source import Source

Figures = dict[str, float]
Workload = Callable[[list[type[Server]], Data, int], Results]
CHANGES = 21


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def steady_load(server: Server, queries: list[bytes], duration: float, meanwhile: Callable = lambda: None) -> Latency:
    with ProcessPoolExecutor(1) as process:
        run = process.submit(measure, server.port, queries, duration)
        time.sleep(1.5)  # until the queries flow
        meanwhile()
        return run.result()


def change_times(source: Source, entry: Server, servers: list[Server]) -> list[float]:
    """Milliseconds from each NOTIFY to `entry` until all of `servers` answer with the new serial."""
    times = []
    for _ in range(CHANGES):
        time.sleep(0.2)
        source.add_record()
        sent = source.notify(entry.port)
        times.append(1000 * (max(server.await_serial(ZONE, source.serial, 0.0003) for server in servers) - sent))
    return times


def primary(kind: type[Server], data: Data) -> Figures:
    file, records, queries = data.file(data.records), data.count(data.records), data.queries(data.records)
    with kind([Zone(ZONE, file)]) as server:
        figures = {"Start from file, s": server.await_serial(ZONE, 2) - server.launched}
        for figure, sign in (("AXFR out, s", False), ("AXFR out with TSIG, s", True)):
            figures[figure] = median(seconds(lambda: wire.axfr(server.port, ZONE, records, sign)) for _ in range(5))
        load.udp_rate(server.port, queries, 2)
        return figures | {"Memory as primary, MiB": server.memory()}


def secondary(kind: type[Server], data: Data) -> Figures:
    messages = data.transfer(data.records)
    with ExitStack() as running:
        with Source() as source:
            server = running.enter_context(kind([Zone(ZONE, primary=source.port)]))
            server.await_serial(ZONE, 1)
            time.sleep(1)
            source.replace(messages, 2)
            sent = source.notify(server.port)
            figures = {"AXFR in, s": server.await_serial(ZONE, 2) - sent}
            time.sleep(3)
            figures["One change, ms"] = median(change_times(source, server, [server]))
            figures["Memory as secondary, MiB"] = server.memory()
            time.sleep(2)
            server.stop()
        server.start()
        while wire.serial(server.port, ZONE) is None and server.process.poll() is None:
            time.sleep(0.005)
        return figures | {"Restart of a secondary, s": time.perf_counter() - server.launched}


def zones(kind: type[Server], data: Data) -> Figures:
    names = [f"zone{n}.test." for n in range(data.zones)]
    with Nsd([Zone(name, data.small_file()) for name in names]) as source:
        source.await_serial(names[-1], 2)
        with kind([Zone(name, primary=source.port) for name in names]) as server:
            synced = max(server.await_serial(name, 2, 0.02) for name in names[::-max(1, len(names) // 500)])
            for name in names:
                server.await_serial(name, 2)
            return {"First sync of many zones, s": synced - server.launched, "Memory with many zones, MiB": server.memory()}


def latency(kind: type[Server], data: Data) -> Figures:
    first, second, queries = data.transfer(data.records, 2), data.transfer(data.records, 3), data.queries(data.records)
    window = 6 * max(1, data.records // 1_000_000)
    with Source() as source:
        source.replace(first, 2)
        with kind([Zone(ZONE, primary=source.port)]) as server:
            def replace() -> None:
                source.replace(second, 3)
                source.notify(server.port)
                server.await_serial(ZONE, 3, 0.05)

            server.await_serial(ZONE, 2)
            load.udp_rate(server.port, queries, rates.WARM_UP_SECONDS)
            steady_load(server, queries, 2)
            runs = {"idle": steady_load(server, queries, 3),
                    "during a transfer": steady_load(server, queries, window, replace)}
    return {figure: value for when, run in runs.items() for figure, value in {
        f"Median latency {when}, µs": run.median, f"99% latency {when}, µs": run.p99,
        f"99.9% latency {when}, µs": run.p999, f"Queries lost {when}": run.lost}.items()}


def tree(kind: type[Server], data: Data) -> Figures:
    """A root, its two secondaries, and three more under each of those."""
    ports = [unused_port() for _ in range(9)]
    children = {0: (1, 2), 1: (3, 4, 5), 2: (6, 7, 8)}
    with Source() as source, ExitStack() as running:
        source.replace(data.transfer(data.records // 100), 2)
        servers = []
        for n, port in enumerate(ports):
            parent = next((ports[above] for above, below in children.items() if n in below), source.port)
            zone = Zone(ZONE, primary=parent, notify=tuple(ports[child] for child in children.get(n, ())))
            servers.append(running.enter_context(kind([zone], port)))
            servers[-1].await_serial(ZONE, 2)
        time.sleep(3)
        return {"One change through 1 → 2 → 6, ms": median(change_times(source, servers[0], servers))}


def in_turn(workload: Callable[[type[Server], Data], Figures], summary: Callable = median) -> Workload:
    """Runs a workload on each kind of server, round after round, and sums each figure up."""
    def run(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
        runs = [[workload(kind, data) for kind in kinds] for _ in range(rounds)]
        results: Results = {}
        for n, kind in enumerate(kinds):
            for figure in runs[0][n]:
                results.setdefault(figure, {})[kind.name] = summary(run[n][figure] for run in runs)
        return results
    return run


WORKLOADS: dict[str, Workload] = {
    "primary": in_turn(primary), "answers": rates.answers, "signed": rates.signed, "spread": rates.spread,
    "dnstap": rates.dnstap, "secondary": in_turn(secondary), "zones": in_turn(zones), "latency": in_turn(latency),
    "tree": in_turn(tree), "updates": in_turn(updates.rate), "churn": in_turn(updates.churn),
    "signing": in_turn(signing.sign), "cached": resolving.cached}
SLOW_WORKLOADS: dict[str, Workload] = {"stalls": in_turn(stalls.minute, max)}
