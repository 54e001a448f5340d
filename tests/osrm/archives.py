"""OSRM's files are tar archives of raw arrays. This reads and writes them with none of roadcut's code."""
import io
import struct
import tarfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

FINGERPRINT = "osrm_fingerprint.meta"
BLOCK = 512


class Version(NamedTuple):
    """What differs between the layouts."""
    number: tuple[int, int, int]
    magic: bytes
    osm_id_bits: int
    most_classes: int
    weight_name_offset: int
    has_ustar: bool

    def __str__(self) -> str:
        return ".".join(map(str, self.number))

    def fingerprint(self) -> bytes:
        """Its last byte is a CRC-8 of the others."""
        front, crc = self.magic + bytes(self.number), 0
        for byte in front:
            crc ^= byte
            for _ in range(8):
                crc = crc << 1 ^ (0x107 if crc & 0x80 else 0)
        return front + bytes([crc])


V5 = Version((5, 27, 1), b"OSRN", osm_id_bits=34, most_classes=8, weight_name_offset=20, has_ustar=False)
V6 = V5._replace(number=(6, 0, 0))
V26 = Version((26, 8, 0), b"OSRO", osm_id_bits=40, most_classes=7, weight_name_offset=28, has_ustar=True)
VERSIONS = (V5, V6, V26)


def part(base: Path, suffix: str) -> Path:
    """The file town.osrm.SUFFIX of the base town.osrm."""
    return base.with_name(f"{base.name}.{suffix}")


class PackedNumbers:
    """Numbers of some bits each, one behind the other from the lowest bit on."""

    def __init__(self, words: bytes, bits: int, count: int) -> None:
        self.words, self.bits, self.count = words, bits, count

    def __getitem__(self, index: int) -> int:
        if index >= self.count:
            raise IndexError(index)
        byte, bit = divmod(index * self.bits, 8)
        return int.from_bytes(self.words[byte:byte + 8], "little") >> bit & (1 << self.bits) - 1

    def all(self) -> list[int]:
        return [self[index] for index in range(self.count)]


def old_tar_header(name: str, size: int) -> bytes:
    """As microtar writes it: no magic, and numbers without leading zeros."""
    header = bytearray(struct.pack("100s8s8s8x12s12s8sc355x", name.encode(), b"664", b"0", b"%o" % size, b"0",
                                   b" " * 8, b"0"))
    header[148:156] = b"%06o\0 " % sum(header)
    return bytes(header)


class Archive:
    """An entry NAME.meta holds the number of elements of NAME."""

    def __init__(self, version: Version) -> None:
        self.version = version
        self.entries = {FINGERPRINT: version.fingerprint()}

    @staticmethod
    def read(file: Path) -> "Archive":
        entries = {}
        with tarfile.open(file, "r:") as tar:
            for member in tar:
                content = tar.extractfile(member)
                assert content is not None, f"{member.name} is no regular file"
                entries[member.name] = content.read()
        major, minor, patch = entries[FINGERPRINT][4:7]
        layout = {version.number[:2]: version for version in VERSIONS}[major, minor]
        archive = Archive(layout._replace(number=(major, minor, patch)))
        assert entries[FINGERPRINT] == archive.entries[FINGERPRINT], f"{file} has a wrong fingerprint"
        archive.entries = entries
        return archive

    def write(self, file: Path) -> None:
        stream = io.BytesIO()
        for name, content in self.entries.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            stream.write(member.tobuf() if self.version.has_ustar else old_tar_header(name, len(content)))
            stream.write(content + bytes(-len(content) % BLOCK))
        file.write_bytes(stream.getvalue() + bytes(2 * BLOCK))

    def count(self, name: str) -> int:
        return int(struct.unpack("<Q", self.entries[f"{name}.meta"])[0])

    def rows(self, name: str, layout: str) -> list[Any]:
        """Tuples. `layout` is one element's, in the letters of the module struct."""
        rows = list(struct.iter_unpack(f"<{layout}", self.entries[name]))
        assert len(rows) == self.count(name), f"{name} has another size than it says"
        return rows

    def numbers(self, name: str, layout: str) -> list[int]:
        return [number for number, in self.rows(name, layout)]

    def packed(self, name: str, bits: int) -> PackedNumbers:
        words, count = self.entries[f"{name}/packed"], self.count(f"{name}/number_of_elements")
        assert len(words) == 8 * self.count(f"{name}/packed")
        assert count == 0 or (count - 1) * bits // 64 + 2 <= len(words) // 8, "OSRM reads two words for each number"
        return PackedNumbers(words, bits, count)

    def flags(self, name: str) -> list[int]:
        assert len(self.entries[name]) == (self.count(name) + 63) // 64 * 8
        return PackedNumbers(self.entries[name], 1, self.count(name)).all()

    def add(self, name: str, count: int, content: bytes | None = None) -> "Archive":
        self.entries[f"{name}.meta"] = struct.pack("<Q", count)
        if content is not None:
            self.entries[name] = content
        return self

    def add_rows(self, name: str, layout: str, rows: Iterable[Iterable[object]]) -> "Archive":
        elements = [struct.pack(f"<{layout}", *row) for row in rows]
        return self.add(name, len(elements), b"".join(elements))

    def add_numbers(self, name: str, layout: str, numbers: Iterable[float]) -> "Archive":
        return self.add_rows(name, layout, zip(numbers))

    def add_packed(self, name: str, bits: int, numbers: Sequence[int]) -> "Archive":
        """OSRM grows the array by the words of 64 numbers at a time, and keeps one behind the last number."""
        words = (((len(numbers) - 1) * bits // 64 + 1) // bits + 1) * bits
        joined = sum(number << index * bits for index, number in enumerate(numbers))
        self.add(f"{name}/number_of_elements", len(numbers))
        return self.add(f"{name}/packed", words, joined.to_bytes(8 * words, "little"))
