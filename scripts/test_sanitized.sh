#!/usr/bin/env bash
# Run the test suite on a core built with AddressSanitizer and UBSan. Needs GCC on Linux.
# It works on a copy of the tree, so no test or subprocess can import the normal build.
set -euo pipefail
cd "$(dirname "$0")/.."

copy=build/sanitize
mkdir -p "$copy"
find "$copy" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -rf {} +
tar -c --exclude='./.*' --exclude=./build --exclude=./dist --exclude='*.so' \
    --exclude='*.egg-info' --exclude=__pycache__ . | tar -x -C "$copy"
cd "$copy"

export PFPFM_SANITIZE=1 CC=gcc
rm -f .venv/.installed
MAKEFLAGS= make VENV=.venv .venv/.extra-test

# Python is not instrumented, so the runtime is preloaded; without libstdc++ beside it, it cannot
# intercept matplotlib's exceptions. pymalloc would hide overruns of small objects. An abort cannot
# be mistaken for a command's own exit status.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so.6)" \
ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1:malloc_context_size=2 \
UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1 \
PYTHONMALLOC=malloc \
PATH="$PWD/.venv/bin:$PATH" \
    python -m pytest --numprocesses auto --maxprocesses 4 --capture=sys -m "not caps_memory" "$@"
