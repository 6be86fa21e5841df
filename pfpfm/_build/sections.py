"""Sections that both layouts make in the same way."""

from functools import partial

import numpy as np

from pfpfm._base.pages import Array, allocate
from pfpfm._base.spans import Integers
from pfpfm._build.first_steps import fill_kmer_table
from pfpfm._build.parameters import PHRASE_MAP_LOAD
from pfpfm._build.workers import Workers
from pfpfm._core import view
from pfpfm._core.contents import Parameters, Sections


def ordered_sections(name: str, values: Integers, largest: int) -> Sections:
    """A sorted list for look-ups of 0 to `largest`, with a directory of about its own length.

    A short list over a long range gets a finer one, which spares most look-ups their search.
    """
    entries = max(len(values) + 1, min(largest >> 16, 8192))
    shift = (largest // entries).bit_length() + 1
    directory = values.searchsorted(np.arange((largest >> shift) + 2) << shift)
    return {name: values, f"{name}_directory": np.concatenate(([shift], directory))}


def empty_text(bases: int) -> Array:
    return allocate(-(-bases // 32) + 2 * view.PADDING_WORDS, "u8")


def empty_phrase_map(phrases: int) -> Array:
    return allocate(8 * (int(phrases / view.SLOTS_PER_BUCKET / PHRASE_MAP_LOAD) + 1), "u8")


def kmer_table(parameters: Parameters, sections: Sections, workers: Workers) -> Array:
    workers.report("tabulating k-mers")
    table = allocate(4**parameters.table_k, "u8")
    fill = partial(fill_kmer_table, view.IndexView(parameters, sections | {"kmer_table": table}))
    workers.starmap(fill, [(base, 1) for base in range(4)])
    return table
