"""The defaults that several searches and commands share."""

MIN_LENGTH = 31  # of a seed
MIN_COMPLEXITY = 0.5  # of an informative seed
