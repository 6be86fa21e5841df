"""Workflows saved with release 0.1.0 find their parameters, defaults and outputs.

released_wrappers.txt is `surface` of that release's tools (commit 96c589d). Never edit it.
"""

from pathlib import Path

from wrapper_surface import expanded_tool, surface

WRAPPERS = Path(__file__).parents[2] / "galaxy_wrappers"
RELEASED = Path(__file__).with_name("released_wrappers.txt").read_text().splitlines()


def test_the_tools_offer_all_that_they_offered():
    paths = WRAPPERS.rglob("pfpfm_*.xml")
    offered = {line for path in paths for line in surface(expanded_tool(path))}
    assert [line for line in RELEASED if line not in offered] == []
