"""Stores arrays of numbers in JSON as text: their bytes, deflated, in base 64."""

import base64
import zlib

import numpy as np

_MOST_BYTES = 2**28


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
