"""Read and rewrite an index's sections the slow way, from the description of the format."""

import numpy as np

from pfpfm import Index
from pfpfm._core.contents import Contents


def parse_positions(index):
    """The text position of each parse row."""
    parameters, statistics, sections = index._searcher.contents
    strands = 1 if parameters.forward_only else 2
    bits = int.from_bytes(sections["parse_positions"].tobytes(), "little")
    width = parameters.position_bits
    rows = statistics["phrases"] + strands * statistics["pieces"]
    return [bits >> row * width & (2**width - 1) for row in range(rows)]


def pack_positions(positions, width):
    bits = sum(position << row * width for row, position in enumerate(positions))
    return np.frombuffer(bits.to_bytes(len(positions) * width // 8 + 16, "little"), np.uint8)


def altered(index, sections, **parameters):
    contents = index._searcher.contents
    return Index(
        Contents(
            contents.parameters._replace(**parameters),
            contents.statistics,
            contents.sections | sections,
        )
    )
