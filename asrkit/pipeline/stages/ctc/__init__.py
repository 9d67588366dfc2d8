"""A plan with a `ctc` section goes in, and the steps that stand in for features and training come out.

Read `scores.py` first. `data.py` is stage 0, which here needs no training speech, and for stored scores no audio.
`no_lm.py` adds the model without a language model to stage 4.
"""
