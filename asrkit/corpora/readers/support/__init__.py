"""What several readers need: paths and bytes go in, and plain records come out.

`folders.py` finds transcripts with their audio and sets, `rows.py` reads tables of audio and text, and `markup.py` XML.
"""
