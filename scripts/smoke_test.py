"""Run every command with the pfpfm that is installed for this Python, outside any checkout."""

import gzip
import json
import os
import random
import subprocess
import sysconfig
import tempfile
from importlib.metadata import distribution
from pathlib import Path

import pysam

import pfpfm

TRIED: set[str] = set()


def run(command: str, *arguments: str) -> str:
    if arguments != ("--version",):
        TRIED.add(command)
    program = Path(sysconfig.get_path("scripts"), command)
    return subprocess.run([program, *arguments], check=True, stdout=subprocess.PIPE).stdout.decode()


def check_installation() -> None:
    package = Path(pfpfm.__file__).parent
    assert package.parent.samefile(sysconfig.get_path("platlib")), package
    assert (package / "py.typed").exists()
    for module in package.glob("*/**/*.so"):
        if module.parent.name == "avx2":
            continue
        assert module.with_name(module.name.split(".")[0] + ".pyi").exists(), module
    installed = distribution("pfpfm")
    for command in installed.entry_points:
        assert installed.version in run(command.name, "--version")


def check_jobs(layout: str, *options: str) -> None:
    genome = "".join(random.Random(1).choices("ACGT", k=50_000))
    read = genome[1000:1300] + "N" + genome[7000:7200]
    Path("ref.fa").write_text(f">ref\n{genome}\n")
    Path("primer.bed").write_text("ref\t100\t124\tprimer\t0\t-\n")
    with gzip.open("reads.fq.gz", "wt") as reads:
        reads.write(f"@read\n{read}\n+\n{'I' * len(read)}\n")

    Path("many.fa").write_text("".join(f">{n}\n{genome[n:][:200]}\n" for n in range(0, 9000, 300)))

    options += "--layout", layout, "--group-by", "file"
    run("pfpfm-index", "-q", "ref.fa", "-o", "ref.idx", *options)
    assert json.loads(run("pfpfm-inspect", "-q", "ref.idx", "--json"))["layout"] == layout
    counts = run("pfpfm-count", "-q", "ref.fa", "ref.idx", "--regions", "primer.bed", "--by-group")
    assert counts.endswith("\nprimer\t0\t24\t1\tref\t1\n"), counts
    groups = run("pfpfm-classify", "-q", "reads.fq.gz", "ref.idx", "--no-header")
    assert groups == "read\t501\tref\t500\t0\n", groups
    shares = run("pfpfm-profile", "-q", "many.fa", "ref.idx", "--no-header")
    assert shares.startswith("ref\t100.000\t100.000\t30\n"), shares
    near = run("pfpfm-count", "-q", "many.fa", "ref.idx", "--mismatches", "2")
    assert near.endswith("\n8700\t0\t200\t1\t0\n"), near
    places = run("pfpfm-map", "-q", "reads.fq.gz", "ref.idx")
    assert places.startswith("read\t501\t0\t300\t+\tref\t50000\t1000\t1300\t"), places
    seeds = run("pfpfm-seed", "-q", "reads.fq.gz", "ref.idx", "--positions", "1", "--no-header")
    assert seeds == "read\t0\t300\t1\tref:+:1000\nread\t301\t501\t1\tref:+:7000\n", seeds
    assert read in run("pfpfm-filter", "-q", "reads.fq.gz", "ref.idx")
    assert not run("pfpfm", "filter", "-q", "reads.fq.gz", "ref.idx", "--deplete")
    run("pfpfm-tag", "-q", "reads.fq.gz", "ref.idx", "-o", "tagged.bam")
    with pysam.AlignmentFile("tagged.bam", check_sq=False) as tagged:
        assert [record.get_tag("xb") for record in tagged.fetch(until_eof=True)] == [500]
    assert pfpfm.Index.open("ref.idx").count(genome[20_000:21_000]) == 1


def check_tuning() -> None:
    trials = run("pfpfm-tune", "-q", "ref.fa", "-w", "6", "-p", "20")
    assert trials.splitlines()[1].startswith("6\t20\t"), trials


if __name__ == "__main__":
    check_installation()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check_jobs("plain")
        check_jobs("runs")
        check_jobs("plain", "--compact")
        check_jobs("runs", "--compact")
        check_tuning()
    assert distribution("pfpfm").entry_points.names == TRIED, TRIED
