"""Seeded damage to files. Set PFPFM_FUZZ_ROUNDS for a longer run."""

import os

ROUNDS = int(os.environ.get("PFPFM_FUZZ_ROUNDS", 250))
TELLING_BYTES = [bytes([byte]) for byte in b"\n\n\n\r\t @>+;*-,:\0\xff"]


def mutated(rng, data):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        insertion = rng.choice(
            [b"", rng.randbytes(1), rng.choice(TELLING_BYTES), data[start:][:30]]
        )
        removed = rng.choice([0, len(insertion), len(insertion), 1, rng.randrange(40), 0, 999])
        data = data[:start] + insertion + data[start + removed :]
    return data
