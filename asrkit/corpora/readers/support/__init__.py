"""What several readers need: paths and bytes go in, and plain records come out.

`transcript_folders.py` finds transcripts with their audio and sets, `audio_rows.py` reads tables of audio and text,
and `xml_files.py` XML.
"""
