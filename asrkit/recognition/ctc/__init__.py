"""Another toolkit's CTC scores and tokens go in, and words come out of asrkit's search. Read `decoder.py` first.

`matrices.py` brings scores into one form, `blank_and_boundary.py` finds the blank and the word boundary among them, and
`letter_case.py` joins the tokens to an LM's words. `token_lm.py` refuses a model that has none, `defaults.py`
has the weights, and `hub_files.py` fetches what is given by name. In a recipe, `model.py` stands in for an acoustic
model, and `transformers_folder.py` and `transformers_network.py` score audio, which `utterances.py` cuts.
"""
