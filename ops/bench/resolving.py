"""The resolver's cache. Every question is forwarded to an NSD on loopback, so nothing else is contacted."""
import json
import subprocess
import time
from contextlib import ExitStack

from . import load, rates, wire
from .data import ZONE, Data
from .report import Results
from .servers import LAUNCHER, Nsd, Server, Zone, Zoneferry, find_program
from .wire import LOOPBACK

RD, AA = 0x0100, 0x04
SMALL_CACHE = 1 << 20


class Resolving(Zoneferry):
    cache_size = 64 << 20

    def configuration(self, zones: list[Zone]) -> str:
        (self.folder / "hints").write_text(f". NS root.test.\nroot.test. A {LOOPBACK}\n")
        self.settings = {"resolver": {"allow": LOOPBACK, "boot-file": "hints", "cache-size": self.cache_size,
                                      "forward": {".": f"{LOOPBACK}:{zones[0].primary}"}}}
        return super().configuration([])

    def cache(self) -> dict:
        return json.loads(subprocess.check_output([LAUNCHER, "cache", "--limit", "0", "--json", "--config", self.config]))


class Cramped(Resolving):
    cache_size = SMALL_CACHE


class Unbound(Server):
    name = "Unbound"

    def configuration(self, zones: list[Zone]) -> str:
        return f"""server:
  interface: {LOOPBACK}@{self.port}
  num-threads: 1
  username: ""
  chroot: ""
  directory: "{self.folder}"
  pidfile: ""
  use-syslog: no
  module-config: iterator
  do-not-query-localhost: no
  local-zone: "test." nodefault
  msg-cache-size: 32m
  rrset-cache-size: 32m
forward-zone:
  name: "."
  forward-addr: {LOOPBACK}@{zones[0].primary}
"""

    def command(self) -> list:
        return [find_program("unbound"), "-d", "-c", self.config]


def recursive(queries: list[bytes]) -> list[bytes]:
    return [query[:2] + RD.to_bytes(2, "big") + query[4:] for query in queries]


def ask_each(server: Server, queries: list[bytes]) -> None:
    with load.batch_socket(server.port, len(queries[0])) as link:
        link.settimeout(15)
        for query in queries:
            link.send(query)
            if (rcode := link.recv(load.SLOT)[3] & 15) not in (load.NOERROR, load.NXDOMAIN):
                raise RuntimeError(f"{server.name} answered with response code {rcode}")


def without_referrals(source: Server, queries: list[bytes]) -> tuple[list[bytes], float]:
    """The queries that the source answers itself, and the share of them that it denies."""
    kept, denied = [], 0
    with load.batch_socket(source.port, len(queries[0])) as link:
        link.settimeout(5)
        for query in queries:
            link.send(query)
            if (reply := link.recv(load.SLOT))[2] & AA:
                kept.append(query)
                denied += reply[3] & 15 == load.NXDOMAIN
    return kept, denied / len(kept)


def started(running: ExitStack, server: Server) -> Server:
    running.enter_context(server)
    while server.process.poll() is None:
        try:
            ask_each(server, recursive([wire.query(ZONE, wire.SOA)]))
            return server
        except ConnectionRefusedError:
            time.sleep(0.05)
    raise RuntimeError((server.folder / "log").read_text()[-2000:])


def cached(kinds: list[type[Server]], data: Data, rounds: int) -> Results:
    if Zoneferry not in kinds:
        return {}
    if not find_program("unbound"):
        raise SystemExit("cannot find unbound: apt-get install unbound")
    records = data.records // 100
    with ExitStack() as running:
        source = running.enter_context(Nsd([Zone(ZONE, data.file(records))]))
        source.await_serial(ZONE, 2)
        queries, nxdomain_share = without_referrals(source, recursive(data.queries(records)[:20_000]))
        udp = lambda server, seconds: load.udp_rate(server.port, queries, seconds, nxdomain_share)
        upstream = [Zone(ZONE, primary=source.port)]
        servers = [started(running, kind(upstream)) for kind in (Resolving, Unbound)]
        for server in servers:
            ask_each(server, queries)
            udp(server, rates.WARM_UP_SECONDS)
        with rates.apart_from(servers):
            answers = rates.take_turns(servers, udp, rounds)

        cramped = started(running, Cramped(upstream))
        names = lambda first, last: recursive([wire.query(f"absent{n:09}.{ZONE}", 1) for n in range(first, last)])
        ask_each(cramped, names(0, 100))
        sample = cramped.cache()
        ask_each(cramped, names(100, 10 * SMALL_CACHE * sample["size"] // sample["bytes"]))
        return {"Cached answers/s": answers,
                "Cache after ten times its names, of its size, %": {cramped.name: 100 * cramped.cache()["bytes"] / SMALL_CACHE}}
