import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Bytes
from pfpfm._formats.reads.chunk import Mask, Records

def select(text: memoryview, records: Records, chosen: NDArray[np.uint8]) -> Bytes: ...
def opens_template(text: memoryview, records: Records) -> Mask: ...
def first_odd_pair(
    text: memoryview,
    records: Records,
    mate_text: memoryview,
    mates: Records,
    suffix: bytes,
    mate_suffix: bytes,
) -> int | None: ...
def name_array(text: memoryview, records: Records) -> NDArray[np.bytes_]: ...
def interleave(
    text: memoryview,
    records: Records,
    mate_text: memoryview,
    mates: Records,
    chosen: NDArray[np.uint8],
) -> Bytes: ...
def without_inner_marks(text: memoryview, records: Records) -> memoryview | None: ...
