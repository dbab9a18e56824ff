"""Just enough DNS to drive a server without the client becoming the bottleneck."""
import base64
import hmac
import socket
import struct
import time
from typing import BinaryIO

LOOPBACK = "127.0.0.1"
A, NS, SOA, TSIG, IXFR, AXFR = 1, 2, 6, 250, 251, 252
NOTIFY_FLAGS = 0x2400
KEY_NAME = "benchmark"
KEY_SECRET = base64.b64encode(b"for loopback benchmarks only....").decode()


def name(text: str) -> bytes:
    return b"".join(bytes([len(label)]) + label.encode() for label in text.rstrip(".").split(".")) + b"\0"


def record(owner: str, rtype: int, data: bytes) -> bytes:
    return name(owner) + struct.pack("!HHIH", rtype, 1, 300, len(data)) + data


def query(qname: str, qtype: int, ident: int = 0, flags: int = 0, edns_flags: int | None = None) -> bytes:
    opt = b"" if edns_flags is None else struct.pack("!BHHHHH", 0, 41, 1232, 0, edns_flags, 0)
    return struct.pack("!6H", ident, flags, 1, 0, 0, bool(opt)) + name(qname) + struct.pack("!HH", qtype, 1) + opt


def signed(message: bytes) -> bytes:
    """Adds a TSIG record (RFC 8945) to a message that has no additional section."""
    key, algorithm = name(KEY_NAME), name("hmac-sha256")
    timers = int(time.time()).to_bytes(6, "big") + struct.pack("!H", 300)
    covered = message + key + struct.pack("!HI", 255, 0) + algorithm + timers + bytes(4)
    mac = hmac.digest(base64.b64decode(KEY_SECRET), covered, "sha256")
    data = algorithm + timers + struct.pack("!H", len(mac)) + mac + message[:2] + bytes(4)
    return message[:10] + b"\0\1" + message[12:] + key + struct.pack("!HHIH", TSIG, 255, 0, len(data)) + data


def framed(message: bytes) -> bytes:
    return struct.pack("!H", len(message)) + message


def read_frame(stream: BinaryIO) -> bytes:
    return stream.read(int.from_bytes(stream.read(2), "big"))


def past_name(message: bytes, at: int) -> int:
    while 0 < message[at] < 0xC0:
        at += message[at] + 1
    return at + (2 if message[at] else 1)


def serial(port: int, zone: str, patience: float = 0.02) -> int | None:
    """The serial that a server answers with now, if it does."""
    with socket.socket(type=socket.SOCK_DGRAM) as link:
        link.settimeout(patience)
        link.sendto(query(zone, SOA), (LOOPBACK, port))
        try:
            reply = link.recv(1232)
        except TimeoutError:
            return None
    if reply[3] & 15 or reply[7] == 0:
        return None
    data = past_name(reply, past_name(reply, 12) + 4) + 10
    return struct.unpack_from("!I", reply, past_name(reply, past_name(reply, data)))[0]


def axfr(port: int, zone: str, records: int, sign: bool = False) -> list[bytes]:
    """The messages of a zone of known size, counted but not parsed."""
    request = query(zone, AXFR)
    messages, awaited = [], records + 1
    with socket.create_connection((LOOPBACK, port), 60) as link, link.makefile("rb", 1 << 20) as stream:
        link.sendall(framed(signed(request) if sign else request))
        while awaited > 0:
            message = read_frame(stream)
            if not message or message[3] & 15:
                raise RuntimeError(f"the AXFR of {zone} lacks {awaited} records")
            awaited -= int.from_bytes(message[6:8], "big")
            messages.append(message)
    return messages
