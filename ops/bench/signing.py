"""Signing with one ECDSA P-256 key and NSEC."""
import socket
import time

from . import updates, wire
from .data import ZONE, Data
from .servers import Nsd, Server

DO = 0x8000


def sign(kind: type[Server], data: Data) -> dict[str, float]:
    if kind is Nsd:  # it does not sign
        return {}
    last_host = f"{max(data.labels(data.records)[1::2])}.{ZONE}"
    with updates.updatable(kind, data, sign=True) as server:
        while not is_signed(server, last_host):  # BIND serves a zone while it signs, in the order of the names
            if server.process.poll() is not None or time.perf_counter() > server.launched + 600:
                raise RuntimeError(f"{server.name} did not sign the zone:\n{(server.folder / 'log').read_text()[-2000:]}")
            time.sleep(0.1)
        figures = {"Signing from file, s": time.perf_counter() - server.launched}
        time.sleep(2)
        return figures | {"Memory with a signed zone, MiB": server.memory(), "Signed updates/s": updates.warm_rate(server)}


def is_signed(server: Server, host: str) -> bool:
    with socket.socket(type=socket.SOCK_DGRAM) as link:
        link.settimeout(0.2)
        link.sendto(wire.query(host, wire.A, edns_flags=DO), (wire.LOOPBACK, server.port))
        try:
            return link.recv(1232)[7] == 2  # the address, and its signature
        except TimeoutError:
            return False
