#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, to try `--cluster slurm` without a cluster:
#   export SLURM_CONF=$(local/cluster/start_slurm.sh [DIR])
# It authenticates nobody, so any local user can run jobs as root: use it on a machine of your own.
# Its files go to DIR (default: exp/slurm), which stop_slurm.sh then needs too. It has no accounting, so no `sacct`.
# ASRKIT_SLURM_PORT moves it from ports 16817 and 16818.
set -euo pipefail
# shellcheck source=local/environment.sh
source "$(dirname -- "$(readlink -f -- "$0")")/../environment.sh"
PATH=$PATH:/usr/sbin
port=${ASRKIT_SLURM_PORT:-16817}

[[ $EUID == 0 ]] || fail "slurmd must run as root."
if ! command -v slurmctld slurmd sbatch | wc -l | grep -qx 3; then
    {
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client
    } >&2 || fail "could not install slurmctld, slurmd and slurm-client."
fi

state=$(realpath -m -- "${1:-$root/exp/slurm}")
[[ $state != *[[:space:]#]* ]] || fail "Slurm cannot keep its files in '$state'. Name a folder with no space or #."
export SLURM_CONF=$state/slurm.conf

is_up() {
    [[ $(timeout 2 sinfo --noheader --format=%t 2>/dev/null) =~ ^(idle|mix|alloc)$ ]]
}

if [[ -f $state/slurmd.pid ]] && is_up; then
    echo "$SLURM_CONF"
    exit
fi
"$root/local/cluster/stop_slurm.sh" "$state"
mkdir -p -- "$state"/{controller,spool}
host=$(hostname -s)
cores=$(env -u OMP_NUM_THREADS nproc)
memory_mb=$(awk '/MemTotal/ { print int($2 / 1024 * 0.95) }' /proc/meminfo)

# The No...InAddrAny flags bind to the address of the host's name, so that name must lead to loopback.
[[ $(getent ahostsv4 "$(hostname)" | awk '{ print $1; exit }') == 127.* ]] ||
    fail "'$(hostname)' does not resolve to loopback, so Slurm would listen on the network. Add it to /etc/hosts."

cat >"$SLURM_CONF" <<CONF
ClusterName=asrkit
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
NodeName=$host NodeAddr=127.0.0.1 CPUs=$cores RealMemory=$memory_mb
PartitionName=local Nodes=$host Default=YES MaxTime=INFINITE State=UP
CONF

if slurmctld -c -f "$SLURM_CONF" >&2 && slurmd -c -f "$SLURM_CONF" >&2; then
    for _ in {1..30}; do
        if is_up; then
            echo "$SLURM_CONF"
            exit
        fi
        sleep 0.5
    done
fi
tail -n 10 -- "$state"/*.log >&2 || true
"$root/local/cluster/stop_slurm.sh" "$state"
fail "Slurm did not start; its logs are in $state. If port $port is taken, set ASRKIT_SLURM_PORT."
