"""The ways to pack a strip. Each stops at the `size` that the directory declares."""

from __future__ import annotations

from collections.abc import Callable

from ..png.chunks import need_zlib

CLEAR, END, FIRST_FREE = 256, 257, 258


def unpack_runs(data: bytes, size: int) -> bytes:
    """PackBits: n below 128 precedes n + 1 bytes, and n above it one byte for 257 - n times."""
    result, at = bytearray(), 0
    while at < len(data) and len(result) < size:
        count = data[at]
        if count < 128:
            result += data[at + 1 : at + 2 + count]
        elif count > 128:
            result += data[at + 1 : at + 2] * (257 - count)
        at += 2 + count if count < 128 else 2 if count > 128 else 1
    return bytes(result[:size])


def unpack_lzw(data: bytes, size: int) -> bytes:
    """LZW: each code names a string. Each adds one: the last string and this one's first byte."""
    strings = [bytes([byte]) for byte in range(256)] + [b"", b""]
    result, previous = bytearray(), b""
    bits = count = 0
    width = 9
    for byte in data:
        bits, count = (bits << 8 | byte) & 0xFFFFFF, count + 8
        if count < width:
            continue
        count -= width
        code = (bits >> count) & ((1 << width) - 1)
        if code == CLEAR:
            del strings[FIRST_FREE:]
            previous, width = b"", 9
            continue
        if code == END or len(result) >= size:
            break
        if code >= len(strings) + bool(previous):
            raise ValueError(f"the code {code} is not defined")
        string = strings[code] if code < len(strings) else previous + previous[:1]
        if previous and len(strings) < 4096:
            strings.append(previous + string[:1])
            width += len(strings) in (511, 1023, 2047)  # TIFF widens its codes one early
        result += string
        previous = string
    return bytes(result[:size])


def inflate(data: bytes, size: int) -> bytes:
    zlib = need_zlib("Deflate")
    try:
        return bytes(zlib.decompressobj().decompress(data, size + 1)[:size])
    except zlib.error as error:
        raise ValueError(str(error)) from None


UNPACKERS: dict[int, Callable[[bytes, int], bytes]] = {
    1: lambda data, size: data[:size],
    5: unpack_lzw,
    8: inflate,
    32773: unpack_runs,
    32946: inflate,
}
