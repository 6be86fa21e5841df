#!/usr/bin/env bash
# Install an sdist with pip for Linux on ARM, and run the smoke test and the core's tests under
# qemu (`make test-arm`). Debian's arm64 Python is unpacked into build/arm; nothing else is changed.
set -euo pipefail
sdist=$(realpath "$1")
shift
cd "$(dirname "$0")/.."
checkout=$PWD folder=$PWD/build/arm

scripts/install_debian.sh qemu-user-static gcc-aarch64-linux-gnu libc6-dev-arm64-cross

rm -rf "$folder"
mkdir -p "$folder"/{lists/partial,archives/partial,root,venv/bin}
cd "$folder"
touch status
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::Cache="$folder"
    -o Dir::Cache::archives="$folder/archives" -o Dir::State::lists="$folder/lists"
    -o Dir::State::status="$folder/status" -o APT::Sandbox::User="$(id -un)")
"${apt[@]}" update
"${apt[@]}" install --download-only --no-install-recommends python3-venv libpython3-dev libstdc++6
for package in archives/*.deb; do
    dpkg-deb --extract "$package" root
done

# The environment's Python is a script, so that its children run under qemu without binfmt_misc.
python=$folder/venv/bin/python
printf '#!/bin/bash\nexec qemu-aarch64-static -L %q -0 "$0" %q "$@"\n' \
    "$folder/root" "$folder/root/usr/bin/python3" > "$python"
chmod +x "$python"
echo "home = $folder/root/usr/bin" > venv/pyvenv.cfg
pip=$(echo root/usr/share/python-wheels/pip-*.whl)/pip
CFLAGS="-idirafter $folder/root/usr/include" \
    "$python" "$pip" install --quiet --no-compile "$sdist" pytest

"$python" -c 'import platform; assert platform.machine() == "aarch64"'
"$python" "$checkout/scripts/smoke_test.py"
# Without the sources beside them, the tests can only import what was installed.
cp -r "$checkout"/{tests,test-data,pyproject.toml} .
"$python" -m pytest -q tests/core tests/formats/references tests/index/test_released_formats.py "$@"
