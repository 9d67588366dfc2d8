"""The data sets on which RESULTS.md was measured: those of `--download`, and those that only benchmarks read.

In: a folder of git clones. Out: a folder for each data set. Read `asrkit/corpora/public` first.
"""

from asrkit.corpora.public import suk
from asrkit.corpora.public.data_sets import AN4, FROM_GIT, GitDataSet

from . import copies, ctc_an4, news, number_cases

DATA_SETS = {
    **FROM_GIT,
    "ctc-an4": GitDataSet([AN4], ctc_an4.make),
    "news": GitDataSet([news.NTREX, news.SENTICOREF, suk.SUK], news.make),
    "numbers": GitDataSet(number_cases.REPOSITORIES, number_cases.make),
    "commonvoice-sl": GitDataSet([copies.COMMON_VOICE], copies.make_common_voice),
    "rog-trs": GitDataSet([suk.ROG], copies.make_rog),
    "sclite": GitDataSet([copies.SCTK], copies.make_sclite),
}
