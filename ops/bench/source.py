"""A primary that replays prepared messages, so that only the secondary's work is timed."""
import socket
import socketserver
import struct
import threading
import time

from . import wire
from .data import ZONE
from .servers import unused_port


def soa(serial: int) -> bytes:
    names = wire.name("ns.example.net") + wire.name("admin.example.net")
    return wire.record(ZONE, wire.SOA, names + struct.pack("!5I", serial, 3600, 600, 86400, 300))


def message(*records: bytes) -> bytes:
    return struct.pack("!6H", 0, 0x8400, 1, len(records), 0, 0) + wire.query(ZONE, 0)[12:] + b"".join(records)


class Source:
    """It starts at serial 1 with an empty zone."""

    def __init__(self) -> None:
        self.port, self.serial = unused_port(), 1
        self.whole = [message(soa(1), wire.record(ZONE, wire.NS, wire.name("ns.example.net")), soa(1))]
        self.change: list[bytes] = []

    def replace(self, messages: list[bytes], serial: int) -> None:
        self.whole, self.change, self.serial = messages, [], serial

    def add_record(self) -> None:
        """Makes a new version that can be had only by IXFR from the one before."""
        old, new = soa(self.serial), soa(self.serial + 1)
        added = wire.record(f"added{self.serial}.{ZONE}", wire.A, bytes([192, 0, 2, 1]))
        self.whole, self.change, self.serial = [], [message(new, old, new, added, new)], self.serial + 1

    def notify(self, port: int) -> float:
        """Returns the time at which the NOTIFY left."""
        with socket.socket(type=socket.SOCK_DGRAM) as link:
            now = time.perf_counter()
            link.sendto(wire.query(ZONE, wire.SOA, flags=wire.NOTIFY_FLAGS), (wire.LOOPBACK, port))
        return now

    def replies(self, request: bytes, over_tcp: bool):
        type_at = wire.past_name(request, 12)
        qtype = request[type_at:type_at + 2]
        prepared = {wire.AXFR: self.whole, wire.IXFR: self.change or self.whole}.get(int.from_bytes(qtype, "big"))
        for reply in prepared if prepared and over_tcp else [message(soa(self.serial))]:
            has_question = reply[5]
            yield request[:2] + (reply[2:type_at] + qtype + reply[type_at + 2:] if has_question else reply[2:])

    def __enter__(self) -> "Source":
        source = self

        class Stream(socketserver.StreamRequestHandler):
            disable_nagle_algorithm = True

            def handle(self) -> None:
                try:
                    while request := wire.read_frame(self.rfile):
                        for reply in source.replies(request, over_tcp=True):
                            self.wfile.write(wire.framed(reply))
                except ConnectionError:
                    pass

        class Datagram(socketserver.DatagramRequestHandler):
            def handle(self) -> None:
                self.wfile.write(next(source.replies(self.packet, over_tcp=False)))

        address = (wire.LOOPBACK, self.port)
        self.listeners = [socketserver.ThreadingTCPServer(address, Stream), socketserver.UDPServer(address, Datagram)]
        for listener in self.listeners:
            listener.daemon_threads = True
            threading.Thread(target=listener.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        for listener in self.listeners:
            listener.shutdown()
            listener.server_close()
