from typing import TypedDict, type_check_only

from pfpfm._base.spans import Integers
from pfpfm._core.chains.placements import Placer
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._core.view import IndexView

@type_check_only
class Plan(TypedDict):
    long_length: int
    medium_length: int
    short_length: int
    long_complexity: float
    short_complexity: float
    beyond_chance: int
    rare: int
    max_count: int
    shortest_repeat: int
    hits_for_a_read: int
    bases_for_a_hit: int
    hits_for_a_later_base: int
    hits_at_once: int

class Rounds:
    def __init__(self, view: IndexView, reads: PackedReads, placer: Placer, plan: Plan) -> None: ...
    def placements(self, lengths: Integers) -> Integers: ...
    def chains(self, lengths: Integers) -> Integers: ...
