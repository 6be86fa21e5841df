"""The index: its public face, its file, and the references and groups that it is built from."""


def __getattr__(name: str) -> object:
    # Pickles made by release 0.1.0 look for these names here.
    if name not in ("Hit", "Record", "Seed", "_reopen"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from pfpfm._index import index

    return getattr(index, name)
