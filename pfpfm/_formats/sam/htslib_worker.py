"""Run `samtools view` from pysam on standard input, as a process: see htslib.py.

The arguments are a reference FASTA for CRAM, or an empty string, and then view's options.
"""

import os
import sys
import tempfile


def main(reference: str, *options: str) -> int:
    with tempfile.TemporaryDirectory(prefix="pfpfm-") as folder:
        # samtools may end its process at a closed pipe, so this one stays behind to tidy up.
        if child := os.fork():
            return int(os.waitpid(child, 0)[1] != 0)
        tempfile.tempdir = folder
        try:
            _view(*options, *(("-T", linked(reference, folder)) if reference else ()))
        except Exception as error:
            print(
                str(getattr(error, "value", error)).rpartition("stderr=")[2],
                file=sys.stderr,
                flush=True,
            )
            os._exit(1)
        os._exit(0)


def _view(*options: str) -> None:
    import pysam

    pysam.samtools.view("--no-PG", *options, "-", catch_stdout=False)


def linked(reference: str, folder: str) -> str:
    """Link the reference into the folder, so that htslib writes no index beside the original."""
    link = os.path.join(folder, "reference")
    for suffix in ("", ".fai", ".gzi"):
        if os.path.exists(reference + suffix):
            os.symlink(os.path.abspath(reference + suffix), link + suffix)
    return link


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
