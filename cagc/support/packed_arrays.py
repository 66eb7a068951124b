"""Stores arrays of numbers in JSON as text: their bytes, deflated, in base 64."""

import base64
import zlib

import numpy as np

_MOST_BYTES = 2**28
_PIECE_BYTES = 2**15


def pack_array(values: np.ndarray, kind: str) -> str:
    """Encode an array as text, with its values as the dtype `kind`."""
    return base64.b64encode(zlib.compress(values.astype(kind).tobytes(), 1)).decode()


def unpack_array(text: str, kind: str) -> np.ndarray:
    """Decode what `pack_array` returned, or raise a ValueError."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES)
    except zlib.error as error:
        raise ValueError(error) from None
    return np.frombuffer(data, kind)


def unpack_bytes(text: str, size: int, spare: int = 0) -> np.ndarray:
    """Decode an array of `size` signed bytes with `spare` zeros after it, or raise a ValueError.

    It writes straight into numpy's own memory, which for a large array is the quickest to fill and
    to read at random, since numpy asks for huge pages.
    """
    if size > _MOST_BYTES:
        raise ValueError("the array is too large")
    packed, unpacker = base64.b64decode(text), zlib.decompressobj()
    values, filled = np.zeros(size + spare, np.int8), 0
    try:
        for start in range(0, len(packed), _PIECE_BYTES):
            piece = unpacker.decompress(packed[start : start + _PIECE_BYTES], size + 1)
            if (filled := filled + len(piece)) > size:
                break
            values[filled - len(piece) : filled] = np.frombuffer(piece, np.int8)
    except zlib.error as error:
        raise ValueError(error) from None
    if filled != size:
        raise ValueError(f"the array does not have the {size:,} values that it should")
    return values
