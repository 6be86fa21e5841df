from pfpfm._base.pages import Array
from pfpfm._base.spans import Integers
from pfpfm._build.plain.parse import Parse

def survey_dictionary(
    parse: Parse, longest_short: int
) -> tuple[tuple[int, int, int, int], Integers]: ...
def describe_rows(
    parse: Parse, suffix_array: Array, inverse: Array, first: int, stop: int
) -> None: ...
def link_rows(
    parse: Parse, inverse: Array, first: int, stop: int, longest_unsampled: int
) -> Integers: ...
