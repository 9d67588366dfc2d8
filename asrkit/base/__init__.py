"""What every package needs, and which knows nothing of recognition.

Read `errors.py` first: bad input of any kind leaves as a `UserError`.

- In come users' files: `textio.py` (text in any encoding), `yaml_file.py`, and `settings.py` (checked settings).
- Out go files that appear whole or not at all: `storage.py` and `array_folder.py`. `digests.py` hashes them.
- For inner loops: `kernels.py`, the one Numba wrapper, with `kernel_cache.py`, and `ragged.py`.
- For audio: `samples.py` mixes it down and resamples it.
- About the surroundings: `progress.py`, `machine.py` and `resources.py`.
"""
