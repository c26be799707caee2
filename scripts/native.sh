# shellcheck shell=bash
# Source this from the checkout's root, then call build_native.
. scripts/jdk.sh
. scripts/debian.sh

# Builds libpnmimo in target/native, with any given CMake flags, and sets `python` to an interpreter that has NumPy.
build_native() {
    use_jdk javac
    install_missing maven gcc libc6-dev make cmake python3-numpy
    # Debian's NumPy belongs to Debian's Python, which need not be the first on the PATH.
    python=python3
    "$python" -c 'import numpy' 2>/dev/null || python=/usr/bin/python3
    cmake -S native -B target/native --log-level=WARNING "-DPNMIMO_PYTHON=$python" "$@" >&2
    cmake --build target/native >&2
}
