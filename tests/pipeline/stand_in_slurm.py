"""Stand-ins for Slurm's commands, which run each job at once on this machine. The environment steers them."""

import sys

# With HOLD, jobs are accepted and never start, and with REFUSAL they are refused. MOST_JOBS limits the submitted jobs.
# The queue holds a process id and a job id a line.
_SBATCH = r"""
import os, re, subprocess, sys
script = open(sys.argv[-1]).read()
job = str(os.getpid())
array = re.search(r"--array=0-(\d+)", script)
ranks = re.search(r"--ntasks-per-node=(\d+)", script)[1]
refusal = os.environ.get("REFUSAL")
if "MOST_JOBS" in os.environ:
    queued = subprocess.check_output(["squeue", "--all"]).splitlines()
    if len(queued) + (int(array[1]) + 1 if array else 1) > int(os.environ["MOST_JOBS"]):
        refusal = "AssocMaxSubmitJobLimit"
if refusal:
    policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
    ending = f"\nsbatch: error: Batch job submission failed: {policy}" if " " not in refusal else ""
    sys.exit(f"sbatch: error: {refusal}{ending}")
with open(os.environ["QUEUE"] + ".scripts", "a") as scripts:
    passed_on = {name: value for name, value in os.environ.items() if re.match("SLURM|SRUN|SBATCH|MASTER", name)}
    print(repr((script, passed_on)), file=scripts)
for index in [] if "HOLD" in os.environ else range(int(array[1]) + 1) if array else [None]:
    names = {"SLURM_JOB_ID": job, "SLURM_JOB_NODELIST": "localhost", "SLURM_NTASKS": ranks, "SLURM_JOB_NUM_NODES": "1"}
    if array:
        names |= {"SLURM_ARRAY_JOB_ID": job, "SLURM_ARRAY_TASK_ID": str(index)}
    log = re.search(r"--error=(\S+)", script)[1].replace("%A", job).replace("%a", str(index)).replace("%j", job)
    with open(log, "a") as file:
        names["LOG"] = log
        command = ["bash", "-c", script]
        process = subprocess.Popen(command, env=os.environ | names, stdout=file, stderr=file, start_new_session=True)
    with open(os.environ["QUEUE"], "a") as queue:
        print(process.pid, f"{job}_{index}" if array else job, file=queue)
print("Submitted batch job", job)
"""
# As with --kill-on-bad-exit, the first rank to fail ends the others.
_SRUN = r"""
import os, subprocess, sys
command = sys.argv[sys.argv.index("-u") - 1:]
size = os.environ["SLURM_NTASKS"]
ranks = {}
for rank in map(str, range(int(size))):
    names = {"SLURM_PROCID": rank, "SLURM_LOCALID": rank, "SLURM_STEP_NUM_TASKS": size}
    with open(os.environ["LOG"].replace("_0_log.err", f"_{rank}_log.err"), "a") as log:
        process = subprocess.Popen(command, env=os.environ | names, stdout=subprocess.DEVNULL, stderr=log)
    ranks[process.pid] = rank
while ranks:
    pid, status = os.wait()
    rank = ranks.pop(pid)
    if status:
        print(f"srun: error: node: task {rank}: Exited with status {status}", file=sys.stderr)
        for other in ranks:
            os.kill(other, 9)
        sys.exit(1)
"""
# Every job is in a hidden partition. With REASON, they all seem to wait.
_SQUEUE = """#!/bin/bash
[[ " $* " == *" --all "* && -z $SQUEUE_PARTITION ]] || exit 0
while read pid id; do
    ps -o stat= $pid | grep -qv Z && echo $id ${REASON:+PENDING} ${REASON:-RUNNING None}
done <"$QUEUE"
true
"""
COMMANDS = {
    "sbatch": f"#!{sys.executable} -S\n{_SBATCH}",
    "srun": f"#!{sys.executable} -S\n{_SRUN}",
    "sinfo": '#!/bin/bash\necho "${NODES:-cpu* 128 (null)}"',
    "squeue": _SQUEUE,
    "scontrol": '#!/bin/bash\necho "$@" >>"$QUEUE.requeued"',
    "scancel": '#!/bin/bash\necho "$@" >>"$QUEUE.cancelled"',
}
