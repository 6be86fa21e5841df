from pfpfm._build.plain.parse import Parse
from pfpfm._base.pages import Allocator, Array

def sort_parse(parse: Parse, allocate: Allocator) -> Array: ...
