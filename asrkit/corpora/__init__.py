"""Speech corpora, from the files that people have to sets that an experiment can use.

In: a corpus in one of the formats of `readers/`, and `CorpusSettings`.
Out: for each set, normalised transcripts, a table of speakers and Lhotse manifests; and a list of all that is left out.

Read `prepare.py` first: it is the whole path. `corpus.py` is what every reader returns, `audio/` opens the
recordings, `selection.py` fills the sets, `added.py` joins further corpora, and `check.py` is the check before
training. `lhotse_recipes/` runs Lhotse's own `prepare_*` functions.
"""
