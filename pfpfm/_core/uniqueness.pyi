import numpy as np
from numpy.typing import NDArray

from pfpfm._base.spans import Integers
from pfpfm._core.view import IndexView

def known_unique(view: IndexView, positions: Integers, lengths: Integers) -> NDArray[np.bool_]: ...
