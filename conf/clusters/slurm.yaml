# What each kind of step asks of Slurm. GPUs are asked for only with --device cuda: for features only if an encoder
# makes them, and to decode only for k2's search. A step that can use several cores gets `default_cpus`.
# That and `minutes` are cut down to what the partition has.
slurm:
  resources:
    data: {default_cpus: 4, memory_gb: 4, minutes: 240}
    features: {default_cpus: 1, memory_gb: 4, minutes: 120, gpus: 1}
    lm: {default_cpus: 8, memory_gb: 8, minutes: 240}
    train: {default_cpus: 4, memory_gb_per_process: 16, minutes: 1440, gpus: 1}
    forward: {default_cpus: 4, memory_gb: 8, minutes: 60, gpus: 1}
    decode: {default_cpus: 4, memory_gb: 8, minutes: 240, gpus: 1}
    rescore: {default_cpus: 4, memory_gb: 8, minutes: 240}
    report: {default_cpus: 1, memory_gb: 4, minutes: 30}
