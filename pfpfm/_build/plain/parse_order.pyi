from pfpfm._base.pages import Allocator, Array
from pfpfm._build.plain.parse import Parse

def sort_parse(parse: Parse, allocate: Allocator) -> Array: ...
