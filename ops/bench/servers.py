"""Configures and runs each of the servers, with one query thread and no contact beyond loopback."""
import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path
from typing import NamedTuple

from . import wire
from .load import USUAL_NXDOMAIN_SHARE
from .wire import KEY_NAME, KEY_SECRET, LOOPBACK

LAUNCHER = Path(__file__).resolve().parent.parent / "zoneferry"


class Zone(NamedTuple):
    """Loaded from `file`, or else from the primary on port `primary`."""

    name: str
    file: Path | None = None
    primary: int = 0
    notify: tuple[int, ...] = ()
    updates: bool = False
    sign: bool = False


def find_program(name: str) -> str | None:
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin")


def unused_port() -> int:
    while True:
        port = 10_000 + secrets.randbelow(20_000)
        with socket.socket() as tcp, socket.socket(type=socket.SOCK_DGRAM) as udp:
            try:
                tcp.bind((LOOPBACK, port))
                udp.bind((LOOPBACK, port))
                return port
            except OSError:
                pass


class Server:
    """A server in a process group and a folder of its own."""

    name: str
    nxdomain_share = USUAL_NXDOMAIN_SHARE

    def __init__(self, zones: list[Zone], port: int = 0) -> None:
        self.port = port or unused_port()
        self.folder = Path(tempfile.mkdtemp(prefix="zoneferry-benchmark-"))
        self.config = self.folder / "server.conf"
        self.config.write_text(self.configuration(zones))

    def configuration(self, zones: list[Zone]) -> str:
        raise NotImplementedError

    def command(self) -> list:
        raise NotImplementedError

    def start(self) -> "Server":
        with open(self.folder / "log", "ab") as log:
            self.launched = time.perf_counter()
            self.process = subprocess.Popen(self.command(), stdout=log, stderr=log, start_new_session=True)
        return self

    def stop(self, how: signal.Signals = signal.SIGTERM) -> None:
        self.process.send_signal(how)
        self.process.wait()
        try:
            os.killpg(self.process.pid, signal.SIGKILL)  # NSD forks
        except ProcessLookupError:
            pass

    __enter__ = start

    def __exit__(self, *_: object) -> None:
        self.stop(signal.SIGKILL)
        shutil.rmtree(self.folder, ignore_errors=True)

    def await_serial(self, zone: str, serial: int, pause: float = 0.005) -> float:
        """Returns the time at which the server was first seen to answer with this serial."""
        give_up = time.perf_counter() + 600
        while wire.serial(self.port, zone) != serial:
            if self.process.poll() is not None or time.perf_counter() > give_up:
                raise RuntimeError(f"{zone} never reached serial {serial}:\n{(self.folder / 'log').read_text()[-2000:]}")
            time.sleep(pause)
        return time.perf_counter()

    def processes(self) -> list[Path]:
        def is_ours(process: Path) -> bool:
            try:
                return os.getpgid(int(process.name)) == self.process.pid
            except ProcessLookupError:
                return False

        return [process for process in Path("/proc").glob("[0-9]*") if is_ours(process)]

    def confine_to(self, cpu: int) -> None:
        for process in self.processes():
            for thread in (process / "task").iterdir():
                try:
                    os.sched_setaffinity(int(thread.name), {cpu})
                except ProcessLookupError:
                    pass

    def memory(self) -> float:
        """The proportional set size in MiB, which counts pages shared between forks once."""
        total = 0
        for process in self.processes():
            try:
                words = (process / "smaps_rollup").read_text().split()
            except (ProcessLookupError, FileNotFoundError):
                continue  # one of NSD's forks has just ended
            total += int(words[words.index("Pss:") + 1]) if words else 0
        return total / 1024


class Zoneferry(Server):
    name = "Zoneferry"
    settings: dict = {}

    def configuration(self, zones: list[Zone]) -> str:
        subprocess.run([LAUNCHER, "--version"], check=True, stdout=subprocess.DEVNULL)  # any build is not timed

        def entry(zone: Zone) -> dict:
            source = {"file": str(zone.file)} if zone.file else {"primaries": [f"{LOOPBACK}:{zone.primary}"]}
            if zone.updates:
                source["allow-update"] = {"key": KEY_NAME}
            if zone.sign:
                source["sign"] = True
            return {"name": zone.name, **source, "notify": [f"{LOOPBACK}:{port}" for port in zone.notify]}

        self.admin = f"{LOOPBACK}:{unused_port()}"
        return json.dumps({
            **self.settings,
            "listen": f"{LOOPBACK}:{self.port}", "admin": {"listen": self.admin}, "workers": 1,
            "keys": {KEY_NAME: {"algorithm": "hmac-sha256", "secret": KEY_SECRET}},
            "defaults": {"allow-transfer": [LOOPBACK]}, "zones": [entry(zone) for zone in zones]})

    def command(self) -> list:
        return [LAUNCHER, "serve", "--config", self.config]


class Tapped(Zoneferry):
    name = "Zoneferry with dnstap"
    settings = {"dnstap": {"file": "dnstap"}}

    def dropped_events(self) -> float:
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with without_proxy.open(f"http://{self.admin}/metrics") as lines:
            return next(float(line.split()[1]) for line in lines if line.startswith(b"zoneferry_dnstap_drops_total"))


class Echo(Server):
    """The socket's limit: it replies without looking anything up."""

    name = "Echo"
    nxdomain_share = 0

    def __init__(self, reply_length: int) -> None:
        super().__init__([])
        self.reply_length = reply_length
        subprocess.run(["cc", "-O2", "-o", self.folder / "echo", Path(__file__).with_name("echo.c")], check=True)

    def configuration(self, zones: list[Zone]) -> str:
        return ""

    def command(self) -> list:
        return [self.folder / "echo", str(self.port), str(self.reply_length)]

    def __enter__(self) -> "Echo":
        self.start()
        while f"0100007F:{self.port:04X}" not in Path("/proc/net/udp").read_text():
            if self.process.poll() is not None:
                raise RuntimeError((self.folder / "log").read_text())
            time.sleep(0.005)
        return self


class Knot(Server):
    name = "Knot"

    def configuration(self, zones: list[Zone]) -> str:
        lines = [
            "server:", f"  listen: {LOOPBACK}@{self.port}", f"  rundir: {self.folder}", "  udp-workers: 1",
            "  tcp-workers: 1", "  background-workers: 2",
            "log:", "  - target: stderr", "    any: warning", "database:", f"  storage: {self.folder}",
            "key:", f"  - id: {KEY_NAME}", "    algorithm: hmac-sha256", f"    secret: {KEY_SECRET}",
            "acl:", "  - id: local", f"    address: {LOOPBACK}", "    action: [transfer, notify]",
            "  - id: keyed", f"    key: {KEY_NAME}", "    action: [transfer, update]",
            "template:", "  - id: default", f"    storage: {self.folder}", "    acl: [local, keyed]", "    zonefile-sync: 60",
            "    journal-max-usage: 4G"]
        for port in {port for zone in zones for port in (zone.primary, *zone.notify) if port}:
            lines += ["remote:", f"  - id: at{port}", f"    address: {LOOPBACK}@{port}"]
        lines.append("zone:")
        for zone in zones:
            lines += [f"  - domain: {zone.name}", f"    file: {zone.file}" if zone.file else f"    master: at{zone.primary}"]
            lines += ["    dnssec-signing: on"] * zone.sign
            lines += [f"    notify: at{port}" for port in zone.notify]
        return "\n".join(lines) + "\n"

    def command(self) -> list:
        return [find_program("knotd"), "-c", self.config]


class Nsd(Server):
    name = "NSD"

    def configuration(self, zones: list[Zone]) -> str:
        settings = {
            "ip-address": f"{LOOPBACK}@{self.port}", "server-count": 1, "zonesdir": self.folder, "xfrdir": self.folder,
            "xfrdfile": self.folder / "xfrd", "zonelistfile": self.folder / "list", "username": "", "database": "",
            "pidfile": "", "minimal-responses": "yes", "rrl-ratelimit": 0, "xfrd-reload-timeout": 0, "zonefiles-write": 1}
        lines = ["server:", *(f'  {key}: "{value}"' for key, value in settings.items()),
                 "remote-control:", "  control-enable: no",
                 "key:", f"  name: {KEY_NAME}", "  algorithm: hmac-sha256", f'  secret: "{KEY_SECRET}"']
        for zone in zones:
            lines += ["zone:", f"  name: {zone.name}", f'  zonefile: "{zone.file or zone.name + "zone"}"',
                      f"  provide-xfr: {LOOPBACK} NOKEY", f"  provide-xfr: {LOOPBACK} {KEY_NAME}"]
            if zone.primary:
                lines += [f"  request-xfr: {LOOPBACK}@{zone.primary} NOKEY", f"  allow-notify: {LOOPBACK} NOKEY"]
            if zone.notify:
                lines += ["  store-ixfr: yes", *(f"  notify: {LOOPBACK}@{port} NOKEY" for port in zone.notify)]
        return "\n".join(lines) + "\n"

    def command(self) -> list:
        return [find_program("nsd"), "-d", "-c", self.config]


class Bind(Server):
    name = "BIND"

    def configuration(self, zones: list[Zone]) -> str:
        options = [
            f'directory "{self.folder}"', f"listen-on port {self.port} {{ {LOOPBACK}; }}", "pid-file none",
            "session-keyfile none", "recursion no", "dnssec-validation no", "notify explicit", "notify-delay 0",
            "notify-rate 10000", "serial-query-rate 10000", "transfers-in 64", "transfers-per-ns 64",
            "minimal-responses yes", "check-integrity no", "sig-signing-nodes 10000", "sig-signing-signatures 1000",
            f"allow-transfer {{ {LOOPBACK}; }}"]
        lines = ["controls { };", f'key {KEY_NAME} {{ algorithm hmac-sha256; secret "{KEY_SECRET}"; }};',
                 f"options {{ {'; '.join(options)}; }};"]
        for zone in zones:
            source = (f'type primary; file "{zone.file}";' if zone.file else
                      f'type secondary; file "{zone.name}db"; primaries {{ {LOOPBACK} port {zone.primary}; }};')
            if zone.updates:
                source += f" allow-update {{ key {KEY_NAME}; }};"
            if zone.sign:
                source += " dnssec-policy default;"
            targets = "".join(f"{LOOPBACK} port {port}; " for port in zone.notify)
            lines.append(f'zone "{zone.name}" {{ {source} {targets and f"also-notify {{ {targets}}};"} }};')
        return "\n".join(lines) + "\n"

    def command(self) -> list:
        return [find_program("named"), "-g", "-4", "-n", "1", "-c", self.config]


SERVERS = {kind.name: kind for kind in (Zoneferry, Knot, Nsd, Bind)}
