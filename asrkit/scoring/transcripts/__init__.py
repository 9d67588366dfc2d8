"""References and hypotheses, paired segment by segment.

In: the files, folders or text in memory of an `EvaluationSet`. Out: a `reading.Paired`, with one transcript for each
segment from the reference and from each system. What is in doubt is refused, with the flag that settles it.
`asrkit.formats` reads the files. Read `reading.py` first, then `content.py` for one side and `pairing.py` for two.
"""
