"""A minute of steady queries in which the whole zone is replaced, to catch rare pauses."""
import re
import subprocess
import time

from . import load, rates, wire
from .data import ZONE, Data
from .latency import RATE
from .servers import Server, Zone
from .source import Source
from .wire import LOOPBACK

SECONDS = 60


def minute(kind: type[Server], data: Data) -> dict[str, float]:
    first, second = data.transfer(data.records, 2), data.transfer(data.records, 3)
    with Source() as source:
        source.replace(first, 2)
        with kind([Zone(ZONE, primary=source.port)]) as server:
            server.await_serial(ZONE, 2)
            load.udp_rate(server.port, data.queries(data.records), rates.WARM_UP_SECONDS / 2)
            script = server.folder / "queries"
            script.write_text("".join(f"{label}.{ZONE} A\n" for label in data.labels(data.records)))
            command = ["dnsperf", "-s", LOOPBACK, "-p", server.port, "-d", script, "-l", SECONDS, "-Q", RATE,
                       "-q", RATE, "-b", 4096, "-t", 1]
            output = server.folder / "report"  # it prints each loss, and a full pipe would stop it
            with open(output, "w") as out, subprocess.Popen(list(map(str, command)), stdout=out):
                time.sleep(SECONDS / 3)
                source.replace(second, 3)
                source.notify(server.port)
            report = output.read_text()[-2000:]
            if wire.serial(server.port, ZONE, 1) != 3:
                raise RuntimeError(f"{server.name} lost the NOTIFY, or did not finish the transfer:\n{report}")
    return {"Longest wait in a minute, ms": 1000 * float(re.findall(r"max ([\d.]+)", report)[0]),
            "Queries lost in a minute": int(re.findall(r"Queries lost: +(\d+)", report)[0])}
