"""Lint the wrappers and workflows, then run their tests in a real Galaxy (`make test-galaxy`).

Arguments, if any, select the files to test by a part of their name.
"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from galaxy_server import DATA_MANAGER, PLANEMO, ROOT, TOOLS, Galaxy, running_galaxy
from processes import unwind_on_sigterm

import pfpfm

FOLDER = ROOT / "build/galaxy"
FILES_AT_ONCE = 4

# The shipped rules size every job, and the local runner stands in for Slurm.
WITHOUT_SLURM = {
    "destinations": {
        "slurm": {
            "runner": "local",
            "params": {"local_slots": "2"},
            "env": {"GALAXY_MEMORY_MB": "{int(mem * 1024)}"},
        }
    }
}
RULES = [str(ROOT / "galaxy_wrappers/slurm/tpv_rules.yml"), WITHOUT_SLURM]
LOCAL_JOBS = {
    "metadata_strategy": "directory_celery",
    "job_config": {
        "runners": {"local": {"load": "galaxy.jobs.runners.local:LocalJobRunner", "workers": 4}},
        "execution": {
            "default": "tpv",
            "environments": {"tpv": {"runner": "dynamic_tpv", "tpv_configs": RULES}},
        },
    },
}


def lint() -> None:
    wrappers = ROOT / "galaxy_wrappers"
    planemo = [str(PLANEMO), "--directory", str(ROOT / "build/planemo")]
    strict = ["--report_level", "warn", "--fail_level", "warn"]
    # The checks that are skipped ask bio.tools and the Tool Shed.
    shed_lint = ["shed_lint", "--tools", "--recursive", "--skip", "BioToolsValid,version_bumped"]
    subprocess.run([*planemo, *shed_lint, *strict, wrappers], check=True)
    subprocess.run([*planemo, "workflow_lint", *strict, wrappers / "workflows"], check=True)


def testable_files(wrappers: Path) -> list[Path]:
    """The slowest come first."""
    return [
        *sorted(wrappers.glob("workflows/*.gxwf.yml")),
        *sorted(wrappers.glob(f"{TOOLS}/pfpfm_*.xml")),
        *sorted(wrappers.glob(f"{DATA_MANAGER}/data_manager/pfpfm_*.xml")),
    ]


def check_installed_indexes(galaxy: Galaxy) -> None:
    """A tool test sees the data manager's JSON only, not the index that Galaxy then installs."""
    table = galaxy.api("tool_data/pfpfm_indexes")
    rows = [dict(zip(table["columns"], fields, strict=True)) for fields in table["fields"]]
    paths = {row["value"]: row["path"] for row in rows}
    reference = galaxy.wrappers / DATA_MANAGER / "test-data/fragment.fa"
    inspect = [sys.executable, "-m", "pfpfm_tools", "inspect", "--against", str(reference)]
    subprocess.run([*inspect, paths["fragment_v2"]], check=True, stdout=subprocess.DEVNULL)
    grouped = pfpfm.Index.open(paths["from_history"])
    assert (grouped.layout, list(grouped.groups)) == ("runs", ["fragment"])


def main(selection: list[str]) -> int:
    unwind_on_sigterm()
    lint()
    with running_galaxy(FOLDER, LOCAL_JOBS) as galaxy:
        files = [
            path
            for path in testable_files(galaxy.wrappers)
            if not selection or any(part in path.name for part in selection)
        ]
        with ThreadPoolExecutor(FILES_AT_ONCE) as pool:
            statuses = [status for results in pool.map(galaxy.test, files) for status in results]
        passed = statuses.count("success")
        print(f"galaxy: {passed} passed, {len(statuses) - passed} failed")
        if set(statuses) != {"success"}:
            return 1
        if any(path.parent.name == "data_manager" for path in files):
            check_installed_indexes(galaxy)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
