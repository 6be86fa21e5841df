"""The structures that both layouts have: the text, triggers, phrase index and k-mer filter."""
