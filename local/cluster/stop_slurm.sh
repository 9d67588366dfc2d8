#!/usr/bin/env bash
# Cancels the jobs of the Slurm that `local/cluster/start_slurm.sh [DIR]` started, and stops its two daemons.
set -euo pipefail
# shellcheck source=local/environment.sh
source "$(dirname -- "$(readlink -f -- "$0")")/../environment.sh"
state=$(realpath -m -- "${1:-$root/exp/slurm}")
export SLURM_CONF=$state/slurm.conf

# A stored process id may since have gone to another program, so its command line must name our configuration.
is_running() {
    [[ -s $state/$1.pid ]] && grep -qszxF -- "$SLURM_CONF" "/proc/$(<"$state/$1.pid")/cmdline"
}

has_jobs() {
    [[ -n $(timeout 5 squeue --noheader) ]]
}

wait_while() {
    for _ in {1..200}; do
        "$@" || return 0
        sleep 0.2
    done
    return 1
}

if is_running slurmctld; then
    timeout 10 scancel --partition local || true
    wait_while has_jobs || echo "Some jobs are still ending." >&2
fi
for daemon in slurmd slurmctld; do
    if is_running "$daemon"; then
        kill "$(<"$state/$daemon.pid")"
        wait_while is_running "$daemon" || fail "$daemon has not stopped; see $state/$daemon.log."
    fi
    rm -f -- "$state/$daemon.pid"
done
