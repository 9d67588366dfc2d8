"""Tasks go in, and come out done by Slurm jobs, which submitit sends.

Read `executor.py` first. `partitions.py` decides where a job goes, `submission.py` sends it, and `job.py` is what then
runs. `reasons.py` reads why a job was refused or waits, and `outcomes.py` how it ended.
"""

from asrkit.pipeline.engine.slurm.executor import SlurmExecutor

__all__ = ["SlurmExecutor"]
