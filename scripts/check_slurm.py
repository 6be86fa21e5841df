"""Run the shipped Slurm configuration in a real Galaxy and a real Slurm (`make test-slurm`)."""

import os
import re
import shutil
import sys
import time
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
    Job("index", 8, 1),
    Job("split", 1, 2),
    *[Job("seed", 4, 2)] * 2,
    Job("join", 1, 2),
    *[Job("index_builder_data_manager", 8, 1)] * 3,
    Job("count", 4, 2),
    Job("count", 4, 5),
]


def submitted_jobs() -> list[Job]:
    rows = output_of("squeue", "--noheader", "--states=all", "--format=%j %c %m")
    found = re.findall(r"^g\d+_pfpfm_(\w+)_admin\S* (\d+) (\d+)G$", rows, re.MULTILINE)
    return [Job(tool, int(cores), int(gibibytes)) for tool, cores, gibibytes in found]


def submit_counts(galaxy: Galaxy) -> None:
    """Submit a job for a FASTA and one for an index of 3 GiB. Only their requests matter."""
    os.truncate(galaxy.wrappers / TOOLS / "test-data/reference.idx", 3 * 2**30)
    history = galaxy.api("histories", {"name": "memory"})["id"]
    element = {"src": "pasted", "paste_content": ">read\nACGT\n", "ext": "fasta"}
    target = {"destination": {"type": "hdas"}, "elements": [element]}
    [upload] = galaxy.api("tools/fetch", {"history_id": history, "targets": [target]})["outputs"]
    fasta = {"src": "hda", "id": upload["id"]}
    for reference in (
        {"reference|source": "fasta", "reference|fasta": fasta},
        {"reference|source": "cached", "reference|cached_index": "lambda_pieces"},
    ):
        inputs = {"reads": fasta, **reference}
        galaxy.api("tools", {"history_id": history, "tool_id": "pfpfm_count", "inputs": inputs})


def main() -> int:
    unwind_on_sigterm()
    settings = {"job_config_file": str(SHIPPED / "job_conf.yml")}
    with running_slurm(FOLDER), running_galaxy(FOLDER / "galaxy", settings) as galaxy:
        shutil.copy(SHIPPED / "tpv_rules.yml", galaxy.folder / "config")
        statuses = [
            *galaxy.test(galaxy.wrappers / "workflows/split_seed_join.gxwf.yml"),
            *galaxy.test(galaxy.wrappers / DATA_MANAGER / "data_manager/pfpfm_index_builder.xml"),
        ]
        submit_counts(galaxy)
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
