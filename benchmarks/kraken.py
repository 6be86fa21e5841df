"""Kraken 2, with a database of the same genomes and the same tree as an index."""

from pathlib import Path

from benchmarks.cache import cached
from benchmarks.data.fasta import read_records
from benchmarks.data.labelled import Labelled
from benchmarks.data.microbes import path_of
from benchmarks.timing import Command, output_of, require, run


class Kraken:
    def __init__(self, genomes: Labelled) -> None:
        require("kraken2")
        self._genomes = genomes
        self._paths = {
            record: path_of(int(group)) if genomes.taxdump else tuple(group.split(";"))
            for record, group in genomes.groups().items()
        }
        paths = set(self._paths.values())
        nodes = sorted({path[:depth] for path in paths for depth in range(len(path) + 1)})
        self._taxa = {node: taxon for taxon, node in enumerate(nodes, 1)}
        self._database = cached(f"peers/kraken2-{genomes.table.stem}", self._build)

    def database_bytes(self) -> int:
        return sum(file.stat().st_size for file in self._database.glob("*.k2d"))

    def command(self, reads: Path, confidence: float = 0) -> Command:
        return ["kraken2", "--db", self._database, "--confidence", str(confidence), reads]

    def groups(self, reads: Path, confidence: float = 0) -> dict[str, str]:
        """Each read's group, spelt as pfpfm-classify does."""
        labels = {0: "."} | {taxon: ";".join(node) or "root" for node, taxon in self._taxa.items()}
        name = f"answers/{self._genomes.table.stem}--{reads.stem}--{confidence}.kraken2"

        def make(path: Path) -> None:
            lines = output_of(self.command(reads, confidence)).splitlines()
            path.write_bytes(b"".join(b"%b\t%b\n" % tuple(line.split()[1:3]) for line in lines))

        rows = map(str.split, cached(name, make).read_text().splitlines())
        return {read: labels[int(taxon)] for read, taxon in rows}

    def _build(self, folder: Path) -> None:
        """The taxonomy is written here, so nothing is downloaded."""
        (folder / "taxonomy").mkdir(parents=True)
        nodes, names = [], []
        for node, taxon in self._taxa.items():
            nodes.append(f"{taxon}\t|\t{self._taxa[node[:-1]]}\t|\tno rank\t|\n")
            names.append(
                f"{taxon}\t|\t{node[-1] if node else 'root'}\t|\t\t|\tscientific name\t|\n"
            )
        (folder / "taxonomy/nodes.dmp").write_text("".join(nodes))
        (folder / "taxonomy/names.dmp").write_text("".join(names))
        library = folder / "genomes.fa"
        with library.open("wb") as file:
            for number, (name, bases) in enumerate(read_records(self._genomes.reference)):
                taxon = self._taxa[self._paths[name]]
                file.write(b">r%d|kraken:taxid|%d\n%b\n" % (number, taxon, bases))
        run(["kraken2-build", "--db", folder, "--no-masking", "--add-to-library", library])
        library.unlink()
        run(["kraken2-build", "--db", folder, "--build", "--threads", 2], cores=2)
        run(["kraken2-build", "--db", folder, "--clean"])
