"""Say what a file is that was given as an index and is none."""

import os

from pfpfm._streams.sniff import ALIGNMENT_FORMATS, REFERENCE_FORMATS, Format, sniff

_BUILD = "build one from the FASTA with pfpfm-index"
_SIGNATURES = {
    b"MMI\2": "minimap2",
    b"RLD\3": "ropebwt3",
    b"RB\2": "ropebwt3",
    b"STI\1": "strobealign",
    b"BAI\1": "samtools",
}
# These files have no signature, so only their names can tell.
_ENDINGS = {
    "bwa": (".bwt", ".sa", ".pac", ".ann", ".amb", ".0123", ".2bit.64"),
    "minibwa": (".mbw", ".l2b"),
    "Bowtie": (".bt2", ".bt2l", ".ebwt"),
    "HISAT2": (".ht2",),
    "samtools": (".fai",),
}
_COMPRESSED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")


def describe_other_file(path: str, head: bytes) -> str:
    """Return a message that names what the file seems to be, and what to do."""
    tools = [tool for signature, tool in _SIGNATURES.items() if head.startswith(signature)]
    tools += [tool for tool, endings in _ENDINGS.items() if os.fspath(path).endswith(endings)]
    if tools:
        return f"this is another tool's index ({tools[0]}), not a pfpfm index; {_BUILD}"
    if head.startswith(_COMPRESSED):
        return f"this is a compressed file, not a pfpfm index; decompress it, or {_BUILD}"
    kind = sniff(head)
    if kind in (Format.FASTQ, *ALIGNMENT_FORMATS):
        return f"this holds reads ({kind.value}), not an index; the order is READS INDEX"
    if kind in REFERENCE_FORMATS:
        return f"this is a {kind.value} file, not a pfpfm index; build one with pfpfm-index"
    if kind is Format.BINARY:
        return f"this is not a pfpfm index, perhaps another tool's; {_BUILD}"
    return f"this is {kind.value}, not a pfpfm index; {_BUILD}"
