"""Number words in every grammatical form, with no regard to a sentence.

A language file, a value and a slot (case, gender, number) go in; words come out. Read `inflection.py` first, then
`speller.py`. `schema.py` lists what a language file holds.
"""
