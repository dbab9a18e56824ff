"""Dynamic updates, sent by dnsperf with TSIG and 32 outstanding."""
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterable, Iterator

from .data import ZONE, Data
from .servers import Nsd, Server, Zone, Zoneferry
from .wire import KEY_NAME, KEY_SECRET, LOOPBACK

TURN_SECONDS = 5
CHURNED_NAMES, CHURNED_UPDATES = 1000, 1_000_000


def rate(kind: type[Server], data: Data) -> dict[str, float]:
    if kind is Nsd:  # it takes no updates
        return {}
    with updatable(kind, data) as server:
        return {"Updates/s": warm_rate(server)}


def warm_rate(server: Server) -> float:
    turns = [send(server, (f"add {turn}{n} 300 A 192.0.2.1" for n in range(600_000)), "-n", 1, "-l", TURN_SECONDS)
             for turn in ("warm", "timed")]
    return turns[-1]


def churn(kind: type[Server], data: Data) -> dict[str, float]:
    """What the last three quarters of a million updates add, when the same names come and go."""
    if kind is not Zoneferry:
        return {}
    cycle = [f"add host{n} 300 A 192.0.2.1" for n in range(CHURNED_NAMES)] + [f"delete host{n}" for n in range(CHURNED_NAMES)]
    with updatable(kind, data) as server:
        sizes = []
        for _ in range(4):
            send(server, cycle, "-n", CHURNED_UPDATES // 4 // len(cycle))
            sizes.append((server.memory(), sum(file.stat().st_size for file in server.folder.glob("state/*"))))
    return {f"Growth of {what} over a million updates, %": 100 * (last / first - 1)
            for what, first, last in zip(("memory", "the store"), sizes[0], sizes[-1])}


@contextmanager
def updatable(kind: type[Server], data: Data, sign: bool = False) -> Iterator[Server]:
    """Knot and BIND write to the zone's file, so each server gets a copy."""
    with tempfile.TemporaryDirectory(dir=data.folder) as folder:
        with kind([Zone(ZONE, Path(shutil.copy(data.file(data.records), folder)), updates=True, sign=sign)]) as server:
            if not sign:  # which raises the serial
                server.await_serial(ZONE, 2)
            yield server


def send(server: Server, changes: Iterable[str], *options: object) -> float:
    """Returns how many were acknowledged a second."""
    script = server.folder / "updates"
    script.write_text("".join(f"{ZONE}\n{change}\nsend\n" for change in changes))
    command = ["dnsperf", "-u", "-s", LOOPBACK, "-p", server.port, "-d", script, "-q", 32, "-t", 30,
               "-y", f"hmac-sha256:{KEY_NAME}:{KEY_SECRET}", *options]
    report = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True).stdout
    speed = re.search(r"per second: +([\d.]+)", report)
    if not speed or not re.search(r"codes: +NOERROR \d+ \(100.00%\)\n", report):
        raise RuntimeError(f"{server.name} did not take every update:\n{report}")
    return float(speed[1])
