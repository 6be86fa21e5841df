"""Workflows saved with a release find their parameters, defaults and outputs.

wrappers-*.txt are `surface` of the tools of commits 96c589d and f761562. Never edit them.
"""

from pathlib import Path

import pytest
from wrapper_surface import expanded_tool, surface

WRAPPERS = Path(__file__).parents[2] / "galaxy_wrappers"


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_the_tools_offer_all_that_they_offered(release):
    released = Path(__file__).with_name(f"wrappers-{release}.txt").read_text().splitlines()
    paths = WRAPPERS.rglob("pfpfm_*.xml")
    offered = {line for path in paths for line in surface(expanded_tool(path))}
    assert [line for line in released if line not in offered] == []
