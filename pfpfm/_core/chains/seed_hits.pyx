"""The hits of seeds, from the rows or places at which their searches ended."""

cimport cython

from ..basics.memory cimport append, release, reserve
from ..basics.packed cimport kmer_at
from ..searches.locate cimport place_branches
from ..searches.parts cimport Part, add_pattern
from ..structures.text cimport Range, forward_start, mirrored, piece_number
from .excerpts cimport Foothold, foothold_at_start


@cython.final
cdef class Locator:
    def __dealloc__(self):
        release(&self.hits)
        release(&self.positions)
        release(&self.seeds)
        release(&self.branches)
        release(&self.targets)
        release(&self.parts)

    cdef int ask(self, LocatedSeed* seed, int64_t origin) except -1 nogil:
        """Make room for the seed's `hit_count` hits, which `locate` completes.

        Fewer than all are spread evenly over its rows, from one that depends on its bases.
        """
        cdef int64_t index, length = seed.end - seed.start, row = seed.source.row
        cdef Range bases = mirrored(&self.query, Range(origin + seed.start, origin + seed.end))
        cdef uint64_t draw
        seed.first_hit = self.hits.count
        self.hits.count += seed.hit_count
        reserve(&self.hits, self.hits.count, sizeof(Hit))
        cdef Hit* hits = <Hit*>self.hits.items + seed.first_hit
        if row < 0 and seed.count == 1:
            self.name_hit(hits, seed.source.places[0], length)
        elif row < 0:
            for index in range(seed.count):
                self.name_hit(
                    hits + index, 2 * self.view.text.length - seed.source.places[index] - length,
                    length)
        elif seed.hit_count == seed.count:
            add_pattern(self.view, &self.branches, self.seeds.count, Range(row, row + seed.count),
                        self.query.words, bases)
        else:
            draw = (kmer_at(self.query.words, bases.start, min(length, 32)) + length
                    ) * 0x9E3779B97F4A7C15ULL >> 24
            for index in range(seed.hit_count):
                row = seed.source.row + (draw + index * (seed.count // seed.hit_count)) % seed.count
                add_pattern(self.view, &self.branches, self.seeds.count, Range(row, row + 1),
                            self.query.words, bases)
        if row >= 0:
            (<LocatedSeed**>append(&self.seeds, sizeof(LocatedSeed*)))[0] = seed
        return 0

    cdef int locate(self) except -1 nogil:
        cdef LocatedSeed** seeds = <LocatedSeed**>self.seeds.items
        cdef int64_t number, hit, length
        reserve(&self.positions, self.hits.count, sizeof(int64_t))
        reserve(&self.targets, self.seeds.count, sizeof(int64_t*))
        cdef int64_t* positions = <int64_t*>self.positions.items
        for number in range(self.seeds.count):
            (<int64_t**>self.targets.items)[number] = positions + seeds[number].first_hit
        place_branches(self.view, &self.branches, &self.parts, <int64_t**>self.targets.items)
        for number in range(self.seeds.count):
            length = seeds[number].end - seeds[number].start
            for hit in range(
                seeds[number].first_hit, seeds[number].first_hit + seeds[number].hit_count
            ):
                self.name_hit(<Hit*>self.hits.items + hit,
                              2 * self.view.text.length - positions[hit] - length, length)
        if self.view.has_runs:
            self.find_footholds()
        self.seeds.count = 0
        return 0

    cdef void find_footholds(self) noexcept nogil:
        """Go back through the parts, and move the targets back over their positions."""
        cdef int64_t** targets = <int64_t**>self.targets.items
        cdef const Part* part
        cdef Hit* hits
        cdef int64_t number, index
        for number in range(self.parts.count - 1, -1, -1):
            part = <Part*>self.parts.items + number
            targets[part.owner] -= part.count
            hits = <Hit*>self.hits.items + (targets[part.owner] - <int64_t*>self.positions.items)
            if part.row < 0:
                hits[0].foothold = foothold_at_start(self.view, part.offset)
            for index in range(part.count if part.row >= 0 else 0):
                hits[index].foothold = Foothold(
                    part.row + index, targets[part.owner][index] - part.offset)

    cdef void name_hit(self, Hit* hit, int64_t position, int64_t length) noexcept nogil:
        cdef int64_t start = forward_start(&self.view.text, position, length)
        cdef int64_t piece = piece_number(&self.view.text, start)
        start += self.view.text.piece_offsets[piece] - self.view.text.piece_starts.values[piece]
        hit[0] = Hit(self.view.text.piece_records[piece], position >= self.view.text.length, start,
                     position, Foothold(0, 0))
