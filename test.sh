#!/usr/bin/env bash
# `./test.sh ARGS` is `pytest ARGS` on all cores, in an environment that is made on first use.
set -euo pipefail
# shellcheck source=local/environment.sh
source "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")/local/environment.sh"
ensure_environment test

# Without a path, pytest would collect from wherever the user stands.
paths=("$root/tests")
for argument in "$@"; do
    [[ -e ${argument%%::*} && ($argument == *tests* || $argument == *.py*) ]] && paths=()
done

# The workers fill the cores already, so each computes on one thread.
export OMP_NUM_THREADS=1 MKL_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PATH=$venv/bin:$PATH
exec "$venv/bin/python" -m pytest -c "$root/pyproject.toml" --numprocesses auto --maxprocesses 8 --dist loadfile \
    ${paths[@]+"${paths[@]}"} "$@"
