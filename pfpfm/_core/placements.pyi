from pfpfm._base.spans import Integers
from pfpfm._core.chains import Chainer

VOTE: int
BEST_QUALITY: int

class Placer:
    def __init__(
        self,
        chainer: Chainer,
        min_score: int,
        secondary: int = 0,
        first_quality: int = 0,
        sure_votes: int = 2,
    ) -> None: ...
    def run(self, offsets: Integers, seeds: Integers, hits: Integers) -> Integers: ...
