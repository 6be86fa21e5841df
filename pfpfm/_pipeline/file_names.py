"""What the names that sequencers and archives give to read files say of them."""

import re
from typing import NamedTuple

from pfpfm._formats.folders import without_endings

_ILLUMINA = re.compile(r"(?P<sample>.+)_S\d+(_L\d{3})?_(?P<read>[RI]\d)(_\d{3})?")
_ARCHIVE = re.compile(r"(?P<sample>[SED]RR\d+)(_(?P<read>\d))?")
_BARCODE = re.compile(r"(.+[_-])?(?P<sample>barcode\d+|unclassified)([_.-].+)?")
_MATE = re.compile(r"(?i)(?P<sample>.+?)(_L\d{3})?[._-](?P<read>R?[12])(_\d{3}|[._-][a-z][\w.]*)?")


class FileName(NamedTuple):
    sample: str
    is_conventional: bool  # so that the name of the sample is no mere guess
    read: str = ""  # such as "1", "2" or "I1"
    pair: str = ""  # the same for the two files of a pair, and for no others in their folder


def parse_file_name(path: str) -> FileName:
    stem = without_endings(path)
    match = _ILLUMINA.fullmatch(stem) or _ARCHIVE.fullmatch(stem)
    barcode, is_conventional = _BARCODE.fullmatch(stem), bool(match)
    if not (match := match or _MATE.fullmatch(stem)) or (barcode and match["read"].isdecimal()):
        return FileName(barcode["sample"], True) if barcode else FileName(stem, False)
    if not match["read"]:
        return FileName(match["sample"], True)
    pair = stem[: match.start("read")] + stem[match.end("read") :]
    return FileName(match["sample"], is_conventional, match["read"].lstrip("Rr"), pair)
