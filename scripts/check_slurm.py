"""Run the shipped Slurm configuration in a real Galaxy and a real Slurm (`make test-slurm`).

This server lacks the datatype of an index, which the tools must not need.
"""

import os
import re
import shutil
import sqlite3
import sys
import time
from contextlib import closing
from typing import NamedTuple

from galaxy_server import DATA_MANAGER, ROOT, TOOLS, Galaxy, running_galaxy
from processes import unwind_on_sigterm
from slurm_node import output_of, running_slurm

SHIPPED = ROOT / "galaxy_wrappers/slurm"
FOLDER = ROOT / "build/slurm"


class Job(NamedTuple):
    tool: str
    cores: int
    gibibytes: int


EXPECTED_JOBS = [
    *[Job("index", 8, 1), Job("split", 1, 2), Job("join", 1, 2)] * 2,
    *[Job("seed", 4, 2), Job("filter", 4, 2)] * 2,
    *[Job("index_builder_data_manager", 8, 1)] * 3,
    Job("count", 4, 2),
    Job("profile", 4, 5),
    Job("index", 8, 6),
]


def submitted_jobs() -> list[Job]:
    rows = output_of("squeue", "--noheader", "--states=all", "--format=%j %c %m")
    found = re.findall(r"^g\d+_pfpfm_(\w+)_admin\S* (\d+) (\d+)G$", rows, re.MULTILINE)
    return [Job(tool, int(cores), int(gibibytes)) for tool, cores, gibibytes in found]


def submit_large_jobs(galaxy: Galaxy) -> None:
    """Only the requests of these jobs matter: an index and a genome are made to look large."""
    data, history = galaxy.wrappers / TOOLS / "test-data", galaxy.api("histories", {})["id"]
    fasta = galaxy.upload(history, data / "reference.fa", "small", "fasta")
    inputs: dict[str, object] = {"reference|source": "fasta", "reference|fasta": fasta}
    galaxy.run_tool(history, "count", {"reads": fasta, **inputs})

    os.truncate(data / "reference.idx", 3 * 2**30)
    inputs = {"reference|source": "cached", "reference|cached_index": "lambda_pieces"}
    galaxy.run_tool(history, "profile", {"library|type": "single", "library|reads": fasta} | inputs)

    large = galaxy.upload(history, data / "reference.fa", "large", "fasta")
    with closing(sqlite3.connect(galaxy.folder / "galaxy.sqlite")) as database, database:
        newest = "SELECT max(id) FROM dataset WHERE state = 'ok' AND file_size = ?"
        sizes = 2 * 2**30, (data / "reference.fa").stat().st_size
        database.execute(f"UPDATE dataset SET file_size = ? WHERE id = ({newest})", sizes)
    galaxy.run_tool(history, "index", {"references": {"values": [large]}, "compact": True})


def main() -> int:
    unwind_on_sigterm()
    settings = {"job_config_file": str(SHIPPED / "job_conf.yml")}
    with running_slurm(FOLDER), running_galaxy(FOLDER / "galaxy", settings) as galaxy:
        shutil.copy(SHIPPED / "tpv_rules.yml", galaxy.folder / "config")
        statuses = [
            *galaxy.test(galaxy.wrappers / "workflows/split_seed_join.gxwf.yml"),
            *galaxy.test(galaxy.wrappers / "workflows/split_filter_join.gxwf.yml"),
            *galaxy.test(galaxy.wrappers / DATA_MANAGER / "data_manager/pfpfm_index_builder.xml"),
        ]
        submit_large_jobs(galaxy)
        deadline = time.monotonic() + 120
        while len(jobs := submitted_jobs()) < len(EXPECTED_JOBS) and time.monotonic() < deadline:
            time.sleep(1)
    print("Slurm received:", *jobs, sep="\n")
    if sorted(jobs) != sorted(EXPECTED_JOBS):
        print("But expected:", *EXPECTED_JOBS, sep="\n")
        return 1
    return 0 if set(statuses) == {"success"} else 1


if __name__ == "__main__":
    sys.exit(main())
