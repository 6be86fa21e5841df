"""Lint the wrappers and workflows, then run their tests in a real Galaxy (`make test-galaxy`).

Arguments, if any, select the files to test by a part of their name.
"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from galaxy_server import DATA_MANAGER, GALAXY_VENV, PLANEMO, ROOT, TOOLS, Galaxy, running_galaxy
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
    # The skipped checks ask bio.tools and the Tool Shed, and want the datatype to be Galaxy's own.
    skipped = "BioToolsValid,version_bumped,DatatypesCustomConf"
    shed_lint = ["shed_lint", "--tools", "--recursive", "--skip", skipped]
    subprocess.run([*planemo, *shed_lint, *strict, wrappers], check=True)
    subprocess.run([*planemo, "workflow_lint", *strict, wrappers / "workflows"], check=True)


def with_datatype() -> dict[str, object]:
    [galaxys_own] = GALAXY_VENV.glob("lib/*/site-packages/galaxy/config/sample/datatypes_conf.xml*")
    ours = ROOT / "galaxy_wrappers" / TOOLS / "datatypes_conf.xml"
    return {"datatypes_config_file": f"{galaxys_own},{ours}"}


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
    assert (grouped.layout, grouped.compact, list(grouped.groups)) == ("runs", True, ["fragment"])


def check_names_and_datatype(galaxy: Galaxy) -> None:
    """A tool test can neither name a dataset, nor upload without a datatype, nor see a form."""
    history, data = galaxy.api("histories", {"name": "names"})["id"], galaxy.wrappers / TOOLS
    names = {"[Clostridium] innocuum #1's": "reference.fa", "Köln;K-12": "extra.fa.gz"}
    genomes = [galaxy.upload(history, data / "test-data" / names[each], each) for each in names]
    inputs = {"references": {"values": genomes}, "groups|source": "dataset"}
    index = galaxy.finished(galaxy.run_tool(history, "index", inputs))
    assert set(pfpfm.Index.open(index["file_name"]).groups) == set(names)
    for name, ext in (("sniffed", "auto"), ("old", "binary")):
        uploaded = galaxy.upload(history, data / "test-data/reference.idx", name, ext)
        assert galaxy.finished(uploaded)["extension"] == ext.replace("auto", "pfpfm_index")
    inputs = {"reads": genomes[0], "reference|source": "index", "reference|index": uploaded}
    galaxy.finished(galaxy.run_tool(history, "seed", inputs))
    inputs["reference|index"] = genomes[1]
    form = galaxy.api("tools/pfpfm_seed/build", {"history_id": history, "inputs": inputs})
    assert "is not an index" in form["errors"]["reference|index"], form["errors"]


def main(selection: list[str]) -> int:
    unwind_on_sigterm()
    lint()
    with running_galaxy(FOLDER, LOCAL_JOBS | with_datatype()) as galaxy:
        files = [
            path
            for path in testable_files(galaxy.wrappers)
            if not selection or any(part in path.name for part in selection)
        ]
        with ThreadPoolExecutor(FILES_AT_ONCE) as pool:
            names_check = pool.submit(check_names_and_datatype, galaxy)
            statuses = [status for results in pool.map(galaxy.test, files) for status in results]
        passed = statuses.count("success")
        print(f"galaxy: {passed} passed, {len(statuses) - passed} failed")
        names_check.result()
        if set(statuses) != {"success"}:
            return 1
        if any(path.parent.name == "data_manager" for path in files):
            check_installed_indexes(galaxy)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
