import numpy as np
import pytest

from cagc.support.packed_arrays import pack_array, unpack_bytes

VALUES = np.random.RandomState(0).randint(-128, 128, 100_000)
PACKED = pack_array(VALUES, "i1")


def test_bytes_come_back_from_several_pieces_with_their_spare_zeros():
    assert unpack_bytes(PACKED, len(VALUES), 3).tolist() == [*VALUES.tolist(), 0, 0, 0]


@pytest.mark.parametrize(
    ("text", "size"),
    [(PACKED, 99_999), (PACKED, 100_001), (PACKED, 2**30), (PACKED[:4000], 100_000), ("AAAA", 1)],
    ids=["too many", "too few", "huge", "cut short", "not deflated"],
)
def test_any_other_size_is_refused(text, size):
    with pytest.raises(ValueError):
        unpack_bytes(text, size)
