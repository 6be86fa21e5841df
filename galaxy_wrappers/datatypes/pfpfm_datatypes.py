"""The datatype of an index. Galaxy imports this module, as datatypes_conf.xml tells it to."""

from galaxy.datatypes.binary import Binary
from galaxy.datatypes.sniff import FilePrefix, build_sniff_from_prefix


@build_sniff_from_prefix
class PfpfmIndex(Binary):
    file_ext = "pfpfm_index"

    def sniff_prefix(self, file_prefix: FilePrefix) -> bool:
        return file_prefix.startswith_bytes(b"PFPFMIDX")
