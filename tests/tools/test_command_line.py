"""The flags are documented, and wrong calls give status 2."""

import fcntl
import importlib
import os
import pty
import re
import struct
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from pfpfm_tools.__main__ import COMMANDS
from sequence_files import LAMBDA, PFPFM, ROOT, sam_line

import pfpfm

READS = ROOT / "test-data" / "reads.fq"


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_are_documented(run, command):
    parser = importlib.import_module(f"pfpfm_tools.{command}").build_parser()
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    assert set(parser._option_string_actions) <= set(re.findall(r"-[-\w]+", manual))
    assert f"example:\n  pfpfm-{command} ".encode() in run(command, "--help").out
    assert run(command, "--version").out == f"pfpfm-{command} {pfpfm.__version__}\n".encode()


def test_the_dispatcher(run):
    for command in COMMANDS:
        assert f"\n  {command} ".encode() in run("--help").out
    assert run("--version").out == f"pfpfm {pfpfm.__version__}\n".encode()
    assert run().status == run("align").status == 2
    assert "no command 'align'" in run("align").err


@pytest.mark.parametrize(
    ("call", "phrase"),
    [
        ("seed -l 0", "from 1 to"),
        ("seed -l 99999999999999999999999", "from 1 to"),
        ("seed -t 0", "from 1 to 256"),
        ("seed --per-read --gaps 5", "not allowed with"),
        ("seed --per-read --positions 5", "do not go with"),
        ("seed --gaps 5 --format paf", "do not go with"),
        ("seed -c 3 --max-count 2", "below --min-count"),
        ("seed --summary x.txt", ".json or .tsv"),
        ("seed --plot x.jpg", ".png"),
        ("seed -o x.bam", "pfpfm-tag"),
        ("count --step 5", "--window"),
        ("tag --tag-prefix xy", "single letter"),
        ("tag -o x.fastq.gz", "samtools fastq"),
        ("tag -o x.bam.gz", "compressed already"),
        ("filter -o x.bam", "pfpfm-tag"),
        ("filter --min-coverage 50", "fraction"),
        ("filter --min-coverage nan", "fraction"),
        ("filter --rejected -", "standard output"),
        ("filter --mate-output x.fq", "needs --mate or --interleaved"),
        ("filter --mate x.fq --mate-output y.fq --rejected z.fq", "--mate-rejected"),
        ("filter --mate x.fq --interleaved", "not allowed with"),
    ],
)
def test_wrong_calls(run, lambda_index, tmp_path, monkeypatch, call, phrase):
    monkeypatch.chdir(tmp_path)
    result = run(*call.split(), READS, lambda_index)
    assert (result.status, result.out, os.listdir()) == (2, b"", [])
    assert phrase in result.err.splitlines()[-1]


def test_mate_files_are_not_for_sam(run, write, lambda_index, tmp_path):
    options = "--mate", write(sam_line("r", "ACGT")), "--mate-output", tmp_path / "x"
    run("filter", READS, lambda_index, *options).refused("FASTQ and FASTA", status=2)


@pytest.mark.parametrize("options", ["-w 13", "-p 0", "--max-memory lots", "-o -"])
def test_wrong_calls_of_index(run, tmp_path, options):
    assert run("index", LAMBDA, "-o", tmp_path / "x.idx", *options.split()).status == 2


def test_index_takes_several_references_and_its_parameters(run, write, tmp_path):
    options = "-w", 5, "-p", 7, "--forward-only", "--max-memory", "1.5G", "-o", tmp_path / "x.idx"
    result = run("index", write(">a\nACGT"), *options, write(">b\nGGC\n"))
    assert result.err.startswith("pfpfm-index: 2 records, 7 bases; ")
    index = pfpfm.Index.open(tmp_path / "x.idx")
    assert (index.w, index.p, index.forward_only) == (5, 7, True)
    assert list(index.records) == [("a", 4), ("b", 3)]


def test_no_verify_gives_the_same_rows(run, lambda_index):
    assert run("seed", READS, lambda_index, "--no-verify").rows == run("seed", READS, LAMBDA).rows


def shown_on_a_terminal(*arguments):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen([*PFPFM, *arguments], stdout=terminal, stderr=terminal):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while text := os.read(screen, 1 << 16):
                shown += text
    os.close(screen)
    return shown


def test_a_terminal_gets_progress_and_no_bam(lambda_index, tmp_path):
    assert b"%" in shown_on_a_terminal("index", LAMBDA, "-o", tmp_path / "x.idx")
    assert shown_on_a_terminal("index", LAMBDA, "-o", tmp_path / "x.idx", "-q") == b""
    assert shown_on_a_terminal("tag", READS, lambda_index).startswith(b"@HD\t")


def test_a_plain_run_imports_no_heavy_library(lambda_index):
    command = [sys.executable, "-X", "importtime", *PFPFM[1:], "seed", READS, lambda_index]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = set(re.findall(r"\| +(\w+)", log))
    assert "numpy" in imported
    assert not imported & {"Bio", "pysam", "matplotlib", "tqdm", "isal", "pyfastx"}
