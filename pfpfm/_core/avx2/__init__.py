"""Twins of the busiest modules, which setup.py compiles for processors with AVX2 and BMI2.

They spend fewer instructions on each shift and bit count. The folder is empty on other platforms.
"""

from collections.abc import MutableSequence

from pfpfm._core.view import use_simd


def prefer_twins(package_path: MutableSequence[str]) -> None:
    """Let a package find the twins of its modules first, if this processor runs them."""
    if use_simd():
        package_path.insert(0, __path__[0])
