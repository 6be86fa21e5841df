"""The index: its public face, its file and its batched searches."""
