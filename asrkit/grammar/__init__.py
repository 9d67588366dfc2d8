"""BNF grammars: compiled to a language model for the searches, sampled, and used to read a string's value.

In goes a BNF file, or the name of a shipped one; out comes a `Grammar`.

Read `grammar.py` first. On the way, `reader.py` splits the file into rules, with `lexer.py`; `syntax.py` parses each
into the plain BNF of `rules.py`; `nfa.py` writes the rules out as an automaton, once `recursion.py` has found that
this can be done; and `determinize.py` makes the language model from that.
"""

from asrkit.grammar.grammar import Grammar, load_grammar
from asrkit.grammar.reader import shipped_grammars

__all__ = ["Grammar", "load_grammar", "shipped_grammars"]
