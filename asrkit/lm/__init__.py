"""Language models: text or an ARPA file goes in, and a model that scores word sequences comes out.

Read `automaton.py` first: it is the form in which the searches see every n-gram model and grammar. `store.py` loads
one, and `perplexity.py` scores sentences with it. `ngram/` estimates models, over the words that `vocabulary.py`
chooses and the classes of `classes.py`. `factored/` holds the second pass's models of words and their tags.
"""
