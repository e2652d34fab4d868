"""A small MPQ archive with one file that unpacks to gigabytes. senf's own writer would take them all in memory."""

import struct
import zlib
from collections.abc import Iterator

MASK = 0xFFFF_FFFF
SECTOR_SHIFT = 3
SECTOR_SIZE = 512 << SECTOR_SHIFT
HEADER_SIZE = 32
SLOTS = 64
EXISTS, COMPRESSED = 0x8000_0000, 0x200


def cipher_table() -> list[int]:
    table, seed = [0] * 0x500, 0x10_0001
    for index in (low + high for low in range(0x100) for high in range(0, 0x500, 0x100)):
        for _half in range(2):
            seed = (seed * 125 + 3) % 0x2A_AAAB
            table[index] = table[index] << 16 | seed & 0xFFFF
    return table


TABLE = cipher_table()


def hash_name(name: str, kind: int) -> int:
    first, second = 0x7FED_7FED, 0xEEEE_EEEE
    for byte in name.upper().encode():
        first = TABLE[kind * 0x100 + byte] ^ (first + second) & MASK
        second = (byte + first + second * 33 + 3) & MASK
    return first


def encrypted(words: list[int], name: str) -> Iterator[bytes]:
    key, seed = hash_name(name, 3), 0xEEEE_EEEE
    for word in words:
        seed = (seed + TABLE[0x400 + (key & 0xFF)]) & MASK
        yield struct.pack("<I", word ^ (key + seed) & MASK)
        key, seed = ((~key << 21) + 0x1111_1111 | key >> 11) & MASK, (word + seed * 33 + 3) & MASK


def blanks(size: int) -> bytes:
    """The stored form of a file of so many spaces."""
    count, sector = size // SECTOR_SIZE, b"\x02" + zlib.compress(b" " * SECTOR_SIZE)
    offsets = (4 * (count + 1) + index * len(sector) for index in range(count + 1))
    return struct.pack(f"<{count + 1}I", *offsets) + sector * count


def archive(files: dict[str, bytes], large_name: str, large_size: int) -> bytes:
    entries = {name: (content, len(content), EXISTS) for name, content in files.items()}
    entries[large_name] = blanks(large_size), large_size, EXISTS | COMPRESSED
    data, blocks, slots = b"", list[int](), [[MASK] * 4 for _ in range(SLOTS)]
    for block, (name, (stored, size, flags)) in enumerate(entries.items()):
        blocks += [HEADER_SIZE + len(data), len(stored), size, flags]
        data += stored
        probes = (slots[(hash_name(name, 0) + step) % SLOTS] for step in range(SLOTS))
        next(slot for slot in probes if slot[3] == MASK)[:] = [hash_name(name, 1), hash_name(name, 2), 0, block]
    hashes = [word for slot in slots for word in slot]
    tables = b"".join([*encrypted(hashes, "(hash table)"), *encrypted(blocks, "(block table)")])
    start = HEADER_SIZE + len(data)
    fields = [HEADER_SIZE, start + len(tables), 0, SECTOR_SHIFT, start, start + 16 * SLOTS, SLOTS, len(entries)]
    return b"MPQ\x1a" + struct.pack("<IIHHIIII", *fields) + data + tables
