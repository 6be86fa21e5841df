from enum import IntEnum

class Method(IntEnum):
    CHARS = 0
    PHRASES = 1
    AUTO = 2
