"""The worked example of Hong et al., with its triggers AA, CG and TA."""

from itertools import pairwise

import genomes
import pytest
import sections

from pfpfm._core.searches.count import count_patterns
from pfpfm._core.searches.packed_reads import PackedReads
from pfpfm._index.python_inputs import span_chunks
from pfpfm._search.searcher import METHODS

TEXT = "TCCAGAAGAGTATCTCCTCGACATGTTGAAGACATATGAT"
QUERY = "CAGAAGAGTATCTCCTCGACATGTTGAAGACATAT"


@pytest.fixture(scope="module")
def index():
    return genomes.build([("S", TEXT)], w=2, triggers=["AA", "CG", "TA"], forward_only=True)


def rows_of(index, pattern, method):
    view = index._searcher.view
    reads = PackedReads(view, next(span_chunks([pattern])), 0)
    (count,), (first,), _ = count_patterns(view, reads, METHODS[method], 1, True)
    return list(range(first, first + count))


def test_phrases_inside_the_text(index):
    triggers = sorted(sections.parse_positions(index))[1:-1]
    phrases = [TEXT[start : end + 2] for start, end in pairwise(triggers)]
    assert phrases == ["AAGAGTA", "TATCTCCTCG", "CGACATGTTGAA", "AAGACATA"]


def test_parse_rows_are_the_marked_rows_in_order(index):
    # The paper's text is cyclic. Here its first phrase has a row of its own, the last.
    assert sections.parse_positions(index) == [40, 28, 5, 18, 10, 34, 0]


def test_map_between_rows(index):
    offsets = index._searcher.contents.sections["row_offsets"]
    aa, cg, ta = offsets[[0b0000, 0b0110, 0b1100]]
    assert [1 + aa, 2 + aa, 3 + cg, 4 + ta, 5 + ta] == [1, 2, 19, 31, 32]


@pytest.mark.parametrize("method", ["chars", "phrases"])
def test_rows_of_the_search(index, method):
    assert rows_of(index, "TAT", method) == [31, 32]
    assert rows_of(index, QUERY[3:], method) == [2]
    assert rows_of(index, QUERY, method) == [14]


@pytest.mark.parametrize("method", METHODS)
def test_query_is_found_where_the_paper_says(index, method):
    assert index.locate(QUERY, method=method) == [("S", "+", 2)]
