from pfpfm._base.spans import Integers
from pfpfm._core.chains.chaining import Chainer
from pfpfm._core.chains.tracing import Tracer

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
        tracer: Tracer | None = None,
    ) -> None: ...
    def run(self, seeds: Integers, hits: Integers) -> Integers: ...
