"""Seeding speed beside minibwa, ropebwt3 and bwa."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import timing, workloads
from benchmarks.checks import require_equal, require_mostly_equal
from benchmarks.data import real
from benchmarks.errors import MissingProgramError
from benchmarks.peers import BWA, MINIBWA, ROPEBWT3, Peer, fastmap_rows, ropebwt3_rows
from benchmarks.report import Row, Table, judge, spread
from benchmarks.suite import Suite
from benchmarks.workloads import Workload

_TARGETS = {
    workloads.CHRX_ACCURATE: (50, 200),
    workloads.CHRX_NOISY: (10, 50),
    workloads.CHRX_VERY_NOISY: (10, 30),
    workloads.CHRX_SHORT: (10, 45),
    workloads.CHRX_FOREIGN: (6, 35),
}
_PEER_MEGABASES = {MINIBWA: 10, ROPEBWT3: 2, BWA: 1}
# bwa and minibwa fill N with random bases and match across the ends of records.
_FASTMAP_AGREEMENT = 0.95


def run(suite: Suite) -> Iterator[Table]:
    # bwa is slower than both, and only stands in for them.
    peers = [peer for peer in (MINIBWA, ROPEBWT3) if peer.installed] or [BWA] * BWA.installed
    if not peers:
        raise MissingProgramError("none of minibwa, ropebwt3 and bwa is on PATH")
    if ROPEBWT3 in peers:
        yield _compare_with_ropebwt3(suite)
    note = (
        "Simulated reads, `-l 31`, one core, plain FASTQ to a table, in Mbp/s. pfpfm's time is "
        "the whole process; a peer's leaves out loading its index. The ratio is to the fastest."
    )
    if len(peers) < 2:
        note += " The targets need minibwa and ropebwt3 on PATH."
    yield Table("Seeds", note, [_measure(suite, workload, peers) for workload in _TARGETS])


def _compare_with_ropebwt3(suite: Suite) -> Table:
    def compare(name: str, reference: Path, reads: Path) -> Row:
        rows = suite.seed_rows(reference, reads)
        require_equal(f"{name}, against ropebwt3", rows, ropebwt3_rows(reference, reads, 31, 1))
        return {"workload": name, "rows, all equal": len(rows)}

    rows = [compare(each.name, each.reference(), each.checked_file()) for each in _TARGETS]
    rows.append(compare("bacteria, real Nanopore", real.bacteria(), real.nanopore_reads()))
    rows.append(compare("bacteria, real PacBio", real.bacteria(), real.pacbio_reads()))
    note = (
        f"Against `ropebwt3 mem -l31`: the first {workloads.CHECKED_MEGABASES} Mbp of each "
        "simulated set, and all the real reads."
    )
    return Table("Seeds: answers", note, rows)


def _measure(suite: Suite, workload: Workload, peers: list[Peer]) -> Row:
    reference = workload.reference()
    command = suite.command("seed", reference, workload.timed_file())
    contestants = {"pfpfm": partial(timing.run, command)}
    megabases = {"pfpfm": workload.megabases}
    for peer in peers:
        megabases[peer.name] = _PEER_MEGABASES[peer]
        share = workload.reads.file(_PEER_MEGABASES[peer])
        contestants[peer.name] = partial(peer.time_search, reference, share)
        if peer is not ROPEBWT3:
            require_mostly_equal(
                f"{workload.name}, against {peer.name}",
                suite.seed_rows(reference, share),
                fastmap_rows(peer, reference, share),
                _FASTMAP_AGREEMENT,
            )
    usages = timing.alternate(contestants, suite.rounds)
    rates = {name: megabases[name] / usage.seconds for name, usage in usages.items()}
    ratio = rates["pfpfm"] / max(rates[peer.name] for peer in peers)
    verdict = judge(ratio, *_TARGETS[workload]) if {MINIBWA, ROPEBWT3} <= set(peers) else {}
    row: Row = {"workload": workload.name, **rates, "ratio": ratio}
    return row | spread(usages.values()) | verdict
