"""No input makes a command open a connection. The only host named is a listener of our own."""

import socket
import subprocess
import sys
import threading
from contextlib import suppress

import pytest
from sequence_files import GENOME, converted, fasta, fastq, sam_header, sam_line


@pytest.fixture
def listener(monkeypatch):
    """Give a URL on loopback, and an event that a connection to it sets."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    connected = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as server:

        def hang_up():
            with suppress(OSError):
                while True:
                    connection, _ = server.accept()
                    connected.set()
                    connection.close()

        threading.Thread(target=hang_up, daemon=True).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}", connected
        with suppress(OSError):
            server.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def cram_naming(write, tmp_path):
    """Make a CRAM file whose reference is absent, and whose header says where to look for it."""
    import pysam

    def make(place):
        reference = write(fasta([("chr", GENOME)], 60))
        sam = sam_header() + sam_line("r", GENOME[:80], 0, 1)
        cram = write(converted(sam, tmp_path, "cram", "-T", str(reference)))
        header = pysam.view("-H", "--no-PG", str(cram)).replace(str(reference), place)
        pysam.reheader("-P", "-i", str(write(header)), str(cram), catch_stdout=False)
        reference.unlink()
        return cram

    return make


def test_cram_references_are_not_fetched(run, lambda_index, listener, cram_naming, monkeypatch):
    url, connected = listener
    monkeypatch.setenv("REF_PATH", f"{url}/%s")
    for place in (f"{url}/ref.fa", f"file:{url}/ref.fa"):
        cram = cram_naming(place)
        run("seed", cram, lambda_index).refused("--reference")
    assert not connected.is_set()

    # Left to itself, htslib does call.
    script = "import pysam, sys; list(pysam.AlignmentFile(sys.argv[1]))"
    with subprocess.Popen([sys.executable, "-c", script, cram]) as unguarded:
        called = connected.wait(30)
        unguarded.kill()
    assert called


def test_urls_are_not_opened(run, write, lambda_index, listener, cram_naming, tmp_path):
    url, connected = listener
    reads = write(fastq([("r", "ACGT")]))
    run("seed", f"{url}/r.bam", lambda_index).refused("local files only")
    run("seed", reads, f"{url}/x.idx").refused("local files only")
    run("index", f"{url}/x.fa", "-o", tmp_path / "x.idx").refused("local files only")
    run("seed", cram_naming("x"), lambda_index, "--reference", f"{url}/x.fa").refused("--reference")
    run("tag", reads, lambda_index, "-o", f"{url}/out.cram").refused("cannot write")
    assert not connected.is_set()
