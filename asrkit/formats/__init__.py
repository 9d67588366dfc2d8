"""The one reader of transcripts, for scoring, corpora, LM text and alignment.

In: a file or folder in any format. Out: a `transcript.TranscriptFile` of segments, which says how it was read.
Read `reader.py` first. Each guess is made in one place: the format in `detect.py`, the ids of plain lines in `ids.py`,
the columns in `columns.py`, a folder's files in `folders.py`, and what is no word in `markup.py`. Every other file
parses one format. `ctc/` reads the scores and token lists of CTC models.
"""
