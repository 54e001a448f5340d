"""A town that changes from night to night, written as extracts and change files without roadcut's help."""
import gzip
import random
import struct
import time
from dataclasses import dataclass, field

SIDE = 12
FIRST_NUMBER = 998
FIRST_TIME = 1_700_000_000
DAY = 86_400


def varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + varint(value >> 7)


def zigzag(value: int) -> int:
    return 2 * value if value >= 0 else -2 * value - 1


def message(*fields: tuple[int, int | bytes]) -> bytes:
    """Protocol Buffers."""
    return b"".join(varint(key << 3) + varint(value) if isinstance(value, int)
                    else varint(key << 3 | 2) + varint(len(value)) + value for key, value in fields)


def pbf_block(kind: bytes, data: bytes) -> bytes:
    blob = message((1, data), (2, len(data)))
    header = message((1, kind), (3, len(blob)))
    return struct.pack(">I", len(header)) + header + blob


def utc(seconds: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


def noise(size: int) -> str:
    """A text that packs to about so many bytes."""
    return random.Random(size).randbytes(size).hex()


def all_streets() -> dict[int, tuple[int, int]]:
    ends = [(node, node + 1) for node in range(1, SIDE * SIDE + 1) if node % SIDE != 0]
    ends += [(node, node + SIDE) for node in range(1, SIDE * SIDE - SIDE + 1)]
    return dict(enumerate(ends, 1))


@dataclass
class Town:
    """Streets in a grid, after the change of this number."""
    number: int = FIRST_NUMBER
    streets: dict[int, tuple[int, int]] = field(default_factory=all_streets)
    first_time: int = FIRST_TIME

    @property
    def time(self) -> int:
        return self.first_time + (self.number - FIRST_NUMBER) * DAY

    def extract(self, changes_url: str = "", with_number: bool = True, with_time: bool = True) -> bytes:
        """A PBF, whose objects are all a day older than the first header."""
        header = [(4, b"OsmSchema-V0.6"), *[(32, self.time)] * with_time, *[(33, self.number)] * with_number,
                  *[(34, changes_url.encode())] * bool(changes_url)]
        info = (4, message((1, 1), (2, FIRST_TIME - DAY)))
        nodes = [(1, message((1, zigzag(node + 1)), info, (8, zigzag(490_000_000 + node // SIDE * 10_000)),
                             (9, zigzag(80_000_000 + node % SIDE * 10_000)))) for node in range(SIDE * SIDE)]
        ways = [(3, message((1, way), (2, b"\1"), (3, b"\2"), info, (8, varint(zigzag(a)) + varint(zigzag(b - a)))))
                for way, (a, b) in self.streets.items()]
        strings = (1, message((1, b""), (1, b"highway"), (1, b"residential")))
        return pbf_block(b"OSMHeader", message(*header)) + b"".join(
            pbf_block(b"OSMData", message(strings, (2, message(*group)))) for group in (nodes, ways))

    def pass_night(self, closed_street: int | None = None, note: str = "") -> bytes:
        """Returns the night's change file."""
        self.number += 1
        deletion = ""
        if closed_street:
            del self.streets[closed_street]
            deletion = f'<delete><way id="{closed_street}" version="2" timestamp="{utc(self.time - 60)}"/></delete>'
        return gzip.compress(f'<osmChange version="0.6"><!--{note}-->{deletion}</osmChange>\n'.encode())

    def state(self) -> bytes:
        escaped_time = utc(self.time).replace(":", "\\:")
        return f"# a town\ntimestamp={escaped_time}\nsequenceNumber={self.number}\n".encode()


def sequence_path(number: int) -> str:
    return f"{number // 1_000_000:03}/{number // 1000 % 1000:03}/{number % 1000:03}"
