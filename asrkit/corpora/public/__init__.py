"""Public data sets, fetched and put into the layouts that asrkit reads.

In: the names of data sets. Out: a folder for each. Read `data_sets.py` first. `sources.tsv` has each git repository's
address, commit, licence and size; `git.py` fetches them and `web.py` the corpora that are not in git. The other modules
each make a data set from the clones, with the help of `sources.py`.
"""
