"""Real sequence, taken from Debian's example packages."""

import gzip
import shutil
import subprocess
import tarfile
from pathlib import Path

from benchmarks.cache import cached
from benchmarks.data.fasta import read_records, write_fasta
from benchmarks.errors import BenchmarkError, MissingProgramError


def chrx() -> Path:
    return _reference("chrX", "smalt-examples", "hs37chrXtrunc.fa.gz")


def chr20() -> Path:
    return _reference("chr20", "vt-examples", "20.fa.gz")


def plasmodium() -> Path:
    return _reference("plasmodium", "smalt-examples", "genome_1.fa.gz")


def bacteria() -> Path:
    return _reference("bacteria", "ragout-examples", "references/*.fasta.gz")


def bacterial_strains() -> list[Path]:
    """The files that `bacteria` joins, as SPECIES/references/STRAIN.fasta.gz."""
    return _package_files("ragout-examples", "references/*.fasta.gz")


def nanopore_reads() -> Path:
    def make(path: Path) -> None:
        sources = _package_files("qcat-examples", "*barcode_1k.fastq.gz")
        path.write_bytes(b"".join(gzip.decompress(source.read_bytes()) for source in sources))

    return cached("reads/real-nanopore.fq", make)


def pacbio_reads() -> Path:
    def make(path: Path) -> None:
        (source,) = _package_files("wtdbg2-examples", "selfSampleData.tar.gz")
        with tarfile.open(source) as archive, path.open("wb") as file:
            member = archive.extractfile("selfSampleData/pacbio_filtered.fastq")
            assert member is not None
            shutil.copyfileobj(member, file)

    return cached("reads/real-pacbio.fq", make)


def _reference(name: str, package: str, pattern: str) -> Path:
    def make(path: Path) -> None:
        sources = _package_files(package, pattern)
        write_fasta(path, (record for source in sources for record in read_records(source)))

    return cached(f"references/{name}.fa", make)


def _package_files(package: str, pattern: str) -> list[Path]:
    def unpack(folder: Path) -> None:
        if not (shutil.which("apt-get") and shutil.which("dpkg-deb")):
            raise MissingProgramError(f"fetching {package} needs apt-get and dpkg-deb")
        download = subprocess.run(
            ["apt-get", "download", package], cwd=folder.parent, capture_output=True, text=True
        )
        if download.returncode:
            raise BenchmarkError(
                f"cannot fetch {package} (try `apt-get update`): {download.stderr.strip()}"
            )
        (archive,) = folder.parent.glob("*.deb")
        subprocess.run(["dpkg-deb", "-x", archive, folder], check=True)

    files = sorted(cached(f"debian/{package}", unpack).rglob(pattern))
    if not files:
        raise BenchmarkError(f"the package {package} holds no {pattern}")
    return files
