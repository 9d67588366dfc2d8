#!/usr/bin/env bash
# `./run.sh ARGS` is `asrkit run ARGS`, in an environment that is made on first use.
set -euo pipefail
# shellcheck source=local/environment.sh
source "$(dirname -- "$(readlink -f -- "$0" 2>/dev/null || echo "$0")")/local/environment.sh"

# The help needs no library, so it does not wait for the installation.
for argument in "$@"; do
    if [[ $argument == -h || $argument == --help ]] && ! is_current run; then
        python=$(choose_python)
        PYTHONPATH=$root exec "$python" -m asrkit run --help
    fi
done

# The speech stack takes gigabytes, so it waits for a run that needs it.
if ! is_current run; then
    ensure_environment light
    needs_setup=$("$venv/bin/asrkit" run --needs-setup "$@")
    [[ $needs_setup == no ]] || ensure_environment run
fi
exec "$venv/bin/asrkit" run "$@"
