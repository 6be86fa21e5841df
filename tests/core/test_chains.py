"""The chaining kernel, against a plain dynamic programme."""

import random

import numpy as np
import pytest

from pfpfm._core.chains.chaining import Chainer
from pfpfm._core.chains.placements import VOTE, Placer
from pfpfm._search.mapping.placing import PLACEMENT


def place(seeds, max_gap=5000, max_shift=1000, secondary=0, min_score=0):
    """`seeds` are (start, end, hits), and a hit is (record, strand, start)."""
    table, hits = [], []
    for start, end, places in seeds:
        table.append((start, end, len(places) or 99, len(hits), len(places), VOTE, *[0] * 5))
        hits += [(*place, 0, 0, 0) for place in places]
    placer = Placer(Chainer(max_gap, max_shift), min_score, secondary, 10, 3)
    arrays = (np.array(rows, np.int64) for rows in (table, hits))
    return placer.run(*arrays).view(PLACEMENT).ravel()


def best_chains(seeds, max_gap, max_shift):
    """Try every link before every other. Give each link's best score and the chains that have it.

    A chain is (record, strand, start, end, reference start, reference end, matches, seeds).
    """
    hidden = set()
    for number, (start, end, hits) in enumerate(seeds):
        if not hits:
            hidden |= {(number, at) for at in range(start, end) if at >= reach(seeds, number)}
    links = sorted(
        (at + end - start, record, strand, number)
        for number, (start, end, hits) in enumerate(seeds)
        for record, strand, at in hits
    )
    results = []
    for stop, record, strand, number in links:
        start, end, _ = seeds[number]
        length = end - start
        options = [(length, (record, strand, start, end, stop - length, stop, length, 1))]
        for (stop_before, *track, other), (score, chains) in zip(links, results, strict=False):
            on_read = seeds[other][0] - start if strand else end - seeds[other][1]
            on_reference = stop - stop_before
            new = min(on_read, on_reference, length)
            gap, shift = min(on_read, on_reference) - new, abs(on_read - on_reference)
            excused = sum(min(number, other) < seed < max(number, other) for seed, _ in hidden)
            if track != [record, strand] or new <= 0:
                continue
            if shift <= max_shift and gap - excused <= max_gap:
                cost = (int(np.log2(gap + 1)) + int(np.log2(shift + 1))) // 2 + shift // 8
                for _, _, low, high, first, _, matches, count in chains:
                    spans = min(low, start), max(high, end), min(first, stop - length), stop
                    chain = (record, strand, *spans, matches + new, count + 1)
                    options.append((score + new - cost, chain))
        best = max(score for score, _ in options)
        results.append((best, {chain for score, chain in options if score == best}))
    return results


def reach(seeds, number):
    return seeds[number - 1][1] if number else 0


def random_seeds(rng):
    """Seeds that overlap or lie apart, with hits near a few diagonals."""
    diagonals = [(rng.randrange(2), rng.randrange(2), rng.randrange(9000, 9300)) for _ in range(3)]
    seeds, start, end = [], 0, 0
    for _ in range(rng.randint(1, 14)):
        start += rng.choice([1, 10, 30, 30, 120])
        end = max(end + 1, start + rng.choice([15, 20, 40, 150]))
        hits = {
            (record, strand, origin + (-end if strand else start) + rng.choice([0, 0, 1, -9, 70]))
            for record, strand, origin in rng.choices(diagonals, k=rng.choice([0, 1, 1, 2, 5]))
        }
        seeds.append((start, end, sorted(hits)))
    return seeds


@pytest.mark.parametrize("seed", range(10))
def test_the_first_placement_is_a_best_chain(seed):
    rng = random.Random(seed)
    for _ in range(60):
        seeds = random_seeds(rng)
        limits = rng.choice([0, 50, 5000]), rng.choice([0, 10, 1000])
        results, placements = best_chains(seeds, *limits), place(seeds, *limits)
        assert bool(results) == bool(len(placements))
        if results:
            best = max(score for score, _ in results)
            columns = ["record", "strand", "start", "end", "reference_start", "reference_end"]
            assert placements[0]["score"] == best
            assert placements[[*columns, "matches", "seeds"]][0].tolist() in {
                chain for score, chains in results if score == best for chain in chains
            }


@pytest.mark.parametrize("seed", range(3))
def test_every_placement_is_well_formed(seed):
    rng = random.Random(seed)
    for _ in range(200):
        found = place(random_seeds(rng), secondary=3, min_score=20)
        on_read = found["end"] - found["start"]
        on_reference = found["reference_end"] - found["reference_start"]
        assert (found["score"] >= 20).all()
        assert (found["score"] <= found["matches"]).all()
        assert (found["matches"] <= np.minimum(on_read, on_reference)).all()
        assert (found["block_length"] >= np.maximum(on_read, on_reference)).all()
        assert (np.diff(found["primary"]) <= 0).all()
        assert np.count_nonzero(found["primary"] == 0) <= 3
        assert (found["quality"] <= 60 * found["primary"]).all()


def test_quality_follows_the_lead_over_the_rival():
    def quality(own, shared):
        starts = range(0, 50 * (own + shared), 50)
        seeds = [
            (at, at + 49, [(0, 0, at), (1, 0, at)] if at < 50 * shared else [(0, 0, at)])
            for at in starts
        ]
        (placement,) = place(seeds)
        return placement["quality"]

    assert [quality(own, 20) for own in range(5)] == [0, 10, 41, 60, 60]
    assert [quality(own, 0) for own in range(1, 5)] == [10, 41, 60, 60]
