"""The tables of profiles: one sample's, and that of groups by samples."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from pfpfm._base.spans import Integers
from pfpfm._formats.tables.group_paths import UNEXPLAINED
from pfpfm._reports.kraken import kraken_report
from pfpfm._reports.spreadsheet import spreadsheet_table
from pfpfm._search.groups.group_tree import GroupTree
from pfpfm._search.profiles.estimate import Part

Profile = Sequence[Part]  # whose last part is the unexplained one
_THOUSANDTHS = 100_000  # of a percent, in the whole


def profile_table(profile: Profile, with_header: bool) -> bytes:
    names, _, bases, reads, _, genomes = zip(*profile, strict=True)
    columns = names, _percents(bases), _percents(genomes), _whole(reads, round(sum(reads))).tolist()
    header = [["#group", "bases_percent", "genomes_percent", "reads"]] * with_header
    return spreadsheet_table([*header, *zip(*columns, strict=True)])


def groups_by_samples(profiles: Mapping[str, Profile], with_header: bool) -> bytes:
    """Each cell is a bases_percent."""
    columns = [
        dict(zip((part.name for part in each), _percents([p.bases for p in each]), strict=True))
        for each in profiles.values()
    ]
    rows = [[name, *(each.get(name, "0.000") for each in columns)] for name in ranked(profiles)]
    return spreadsheet_table([["#group", *profiles]] * with_header + rows)


def ranked(profiles: Mapping[str, Profile]) -> list[str]:
    """The names of all parts by their mean share, and last the unexplained one."""
    sums: Counter[str] = Counter()
    for profile in profiles.values():
        shares = _whole([part.bases for part in profile], _THOUSANDTHS).tolist()
        sums.update(dict(zip((part.name for part in profile[:-1]), shares, strict=False)))
    return [*(name for name, _ in sums.most_common()), UNEXPLAINED]


def profile_report(profile: Profile, tree: GroupTree) -> bytes:
    templates, by_node = [part.templates for part in profile], np.zeros(tree.no_node + 1, np.int64)
    np.add.at(by_node, [part.node for part in profile], _whole(templates, round(sum(templates))))
    return kraken_report(tree, by_node)


def _percents(amounts: Sequence[float]) -> list[str]:
    return [f"{each / 1000:.3f}" for each in _whole(amounts, _THOUSANDTHS).tolist()]


def _whole(amounts: Sequence[float], total: int) -> Integers:
    """Scale to whole numbers that add up to the total, unless all amounts are 0."""
    if not any(amounts):
        return np.zeros(len(amounts), np.int64)
    scaled = np.array(amounts) * total / sum(amounts)
    numbers: Integers = scaled.astype(np.int64)
    numbers[np.argsort(numbers - scaled, kind="stable")[: total - numbers.sum()]] += 1
    return numbers
