"""Check that a real MultiQC reads summaries and Kraken reports (`make test-multiqc`)."""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

TEST_DATA = Path(__file__).resolve().parent.parent / "test-data"
COMMANDS = ("count", "seed", "tag", "filter", "classify")
READS_BY_SAMPLE = {"gut": 3, "skin": 7, "soil": 12}


def run(command: str, *arguments: str | Path) -> None:
    program = Path(sys.executable).with_name(f"pfpfm-{command}")
    subprocess.run([program, "--quiet", *arguments], stdout=subprocess.DEVNULL, check=True)


def write_summaries(folder: Path) -> None:
    groups, index = folder / "groups.tsv", folder / "lambda.idx"
    groups.write_text("lambda\tViruses;phage lambda\n")
    run("index", TEST_DATA / "lambda.fa", "--groups", groups, "-o", index)
    lines = (TEST_DATA / "reads.fq").read_text().splitlines(keepends=True)
    for sample, count in READS_BY_SAMPLE.items():
        reads = folder / f"{sample}.fq"
        reads.write_text("".join(lines[: 4 * count]))
        for command in COMMANDS:
            report = ["--report", str(folder / f"{sample}.txt")] * (command == "classify")
            run(
                command, reads, index, "--summary", folder / f"{sample}_{command}_mqc.json", *report
            )


def check_kraken_section(folder: Path) -> None:
    data = json.loads((folder / "multiqc_data/multiqc_data.json").read_text())
    found = data["report_saved_raw_data"]["multiqc_kraken"]
    for sample, count in READS_BY_SAMPLE.items():
        foreign = count // 4
        expected = {
            "U": {"unclassified": foreign},
            "R": {"root": count - foreign},
            "G": {"Viruses": count - foreign},
            "S": {"phage lambda": count - foreign},
        }
        if found.get(sample) != expected:
            raise SystemExit(f"MultiQC read the Kraken reports as {found}")


def main(multiqc: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_summaries(folder)
        options = [
            "--quiet",
            "--strict",
            "--no-version-check",
            "--no-ai",
            "--module=custom_content",
            "--module=kraken",
            "--cl-config=preserve_module_raw_data: true",
        ]
        subprocess.run([multiqc, *options, "."], cwd=folder, check=True)
        for command in COMMANDS:
            with (folder / f"multiqc_data/multiqc_pfpfm_{command}_table.txt").open() as table:
                rows = csv.DictReader(table, delimiter="\t")
                found = {row["Sample"]: float(row["reads"]) for row in rows}
            if found != READS_BY_SAMPLE:
                raise SystemExit(f"MultiQC's table for {command} has {found}")
        check_kraken_section(folder)
    print(f"MultiQC made {len(COMMANDS)} tables and a plot of {len(READS_BY_SAMPLE)} samples")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
