#!/usr/bin/env bash
# Builds KenLM's estimator, the peer in local/benchmarks/lm.py, from the kenlm source package.
# Needs a C++ compiler, cmake and Boost (Debian: cmake libboost-{program-options,system,thread,test}-dev zlib1g-dev).
set -euo pipefail

target=${1:?usage: local/benchmarks/support/build_lmplz.sh FOLDER   (makes FOLDER/lmplz)}
python=${PYTHON:-$(dirname "$0")/../../../.venv/bin/python}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$python" -m pip download --quiet --no-deps --no-binary kenlm --dest "$work" kenlm
tar -xzf "$work"/kenlm-*.tar.gz -C "$work" --strip-components 1
cmake -S "$work" -B "$work/build" -DCMAKE_BUILD_TYPE=Release
cmake --build "$work/build" --target lmplz --parallel "${JOBS:-1}"
mkdir -p "$target"
cp "$work/build/bin/lmplz" "$target/"
echo "Built $target/lmplz"
