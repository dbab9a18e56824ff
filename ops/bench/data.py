"""The zones and queries, which are the same on every run and for every server."""
import random
import subprocess
from functools import cache
from pathlib import Path

from . import wire
from .servers import Nsd, Zone, find_program

ZONE = "bench.test."
RECORDS_PER_PAIR = 6


def apex(serial: int) -> str:
    return f"$TTL 300\n@ SOA ns.example.net. admin.example.net. {serial} 3600 600 86400 300\n@ NS ns.example.net.\n"


class Data:
    """Half of a zone's labels are delegations with glue, and half are hosts with A, AAAA and TXT."""

    def __init__(self, folder: Path, records: int, zones: int) -> None:
        self.folder, self.records, self.zones = folder, records, zones

    @cache
    def labels(self, records: int) -> list[str]:
        numbers = random.Random(records).sample(range(16 ** 10), records // RECORDS_PER_PAIR * 2)
        return [format(number, "010x") for number in numbers]

    def count(self, records: int) -> int:
        """Exactly how many records the zone of about this size has."""
        return len(self.labels(records)) // 2 * RECORDS_PER_PAIR + 2

    @cache
    def file(self, records: int, serial: int = 2) -> Path:
        """Versions with different serials differ in every address."""
        path, labels = self.folder / f"{records}-{serial}.zone", iter(self.labels(records))
        with path.open("w") as out:
            out.write(apex(serial))
            for n, (child, host) in enumerate(zip(labels, labels)):
                address = ".".join(map(str, (serial, *n.to_bytes(3, "big"))))
                print(f"{child} NS ns.{child}", f"{child} NS ns{n % 1000}.example.net.", f"ns.{child} A {address}",
                      f"{host} A {address}", f"{host} AAAA 2001:db8:{serial}::{n // 65536:x}:{n % 65536:x}",
                      f'{host} TXT "v=spf1 ip4:{address} -all"', sep="\n", file=out)
        return path

    @cache
    def signed_file(self, records: int, nsec3: bool) -> Path:
        path = self.folder / f"{records}-{'nsec3' if nsec3 else 'nsec'}.zone"
        quietly = {"cwd": self.folder, "check": True, "stdout": subprocess.DEVNULL}
        if not list(self.folder.glob("K*.key")):
            subprocess.run([find_program("dnssec-keygen"), "-q", "-a", "ECDSAP256SHA256", "-f", "KSK", ZONE], **quietly)
        subprocess.run([find_program("dnssec-signzone"), "-q", "-P", "-S", "-z", *(["-3", "-"] if nsec3 else []),
                        "-o", ZONE, "-f", path, self.file(records)], **quietly)
        return path

    @cache
    def transfer(self, records: int, serial: int = 2) -> list[bytes]:
        """The zone as the messages of a real server's AXFR."""
        with Nsd([Zone(ZONE, self.file(records, serial))]) as server:
            server.await_serial(ZONE, serial)
            return wire.axfr(server.port, ZONE, self.count(records))

    @cache
    def names(self, records: int) -> list[str]:
        """Names of one length to ask for: 40% get a referral, 40% an answer and 20% NXDOMAIN."""
        chance, labels = random.Random(0), self.labels(records)
        return [f"{chance.choice(labels) if n % 5 else chance.choice(labels)[:-1] + 'z'}.{ZONE}" for n in range(500_000)]

    @cache
    def queries(self, records: int, dnssec: bool = False) -> list[bytes]:
        return [wire.query(name, wire.A, n % 65536, edns_flags=0x8000 * dnssec) for n, name in enumerate(self.names(records))]

    @cache
    def small_file(self) -> Path:
        path = self.folder / "small.zone"
        path.write_text(apex(2) + "".join(f"host{n} A 192.0.2.{n}\n" for n in range(18)))
        return path

    def small_zones(self) -> list[str]:
        return [f"zone{n:07}.test." for n in range(self.zones)]

    @cache
    def spread_queries(self) -> list[bytes]:
        """Queries of one length for all of the small zones: 80% get an answer and 20% NXDOMAIN."""
        chance, zones = random.Random(0), self.small_zones()
        return [wire.query(f"host{chance.randrange(10, 18) if n % 5 else 99}.{chance.choice(zones)}", wire.A, n % 65536, edns_flags=0)
                for n in range(500_000)]
