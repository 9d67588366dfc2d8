"""Speech detection, which knows nothing of the acoustic model.

In: the samples of a recording. Out: a `Selection`, which reads the recording without its noise, music and silence, and
takes the times of words back to the recording's.

Read `stretches.py` first: it decides, from what `frames.py` measures. `kept_speech.py` applies the decision.
"""
