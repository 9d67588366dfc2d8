"""Parses the right-hand side of one rule, by recursive descent."""

from __future__ import annotations

from collections import deque

from asrkit.grammar.lexer import Token
from asrkit.grammar.rules import (
    Alternative,
    EndPadding,
    Nonterminal,
    Rule,
    RuleSet,
    StartPadding,
    Symbol,
    Terminal,
    Write,
)

MAX_NESTING = 100
MAX_COUNT = 1000
MAX_SYMBOLS = 500_000
MIN_WEIGHT = 1e-9
MAX_WEIGHT = 1e9

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_ENDS_OF_ALTERNATIVE = {None, "|", *_CLOSERS.values()}
_SUFFIXES = {"?", "*", "+", "count", "width"}
_RESERVED_WORDS = {"<s>", "</s>", "<unk>", "<eps>"}
_NOTHING = Alternative(1.0, [])
_MISPLACED = {
    "::=": ("unexpected '::='", "Start each rule on a line of its own, with its name in < >"),
    "weight": ("a weight in the middle of an alternative", "Put it first, as in /3/ yes | no"),
    "directive": ("a directive inside a rule", "Put it on a line of its own"),
    ";": ("a ';' before the end of the rule", "Start each rule on a line of its own"),
    **dict.fromkeys(_SUFFIXES, ("a repetition or width with nothing to apply to", "Put it after a word or a group")),
}


class RuleParser:
    """Adds a rule to the set, with a further rule for each of its brackets and repetitions."""

    def __init__(self, rule_set: RuleSet, head: Token, body: list[Token]) -> None:
        self._rule_set = rule_set
        self._head = head
        if body and body[-1].kind == ";":
            body = body[:-1]
        self._remaining = deque(body)
        self._last = head

    def parse(self) -> None:
        self._define(self._head.text, self._alternatives(depth=0))
        if self._remaining:
            raise self._misplaced(self._take())

    def _peek(self) -> str | None:
        return self._remaining[0].kind if self._remaining else None

    def _take(self) -> Token:
        self._last = self._remaining.popleft()
        return self._last

    def _misplaced(self, token: Token) -> Exception:
        unmatched = (f"'{token.text}' closes no bracket", "Check the brackets")
        cause, remedy = _MISPLACED.get(token.kind, unmatched)
        return token.place.error(cause, remedy)

    def _define(self, name: str, alternatives: list[Alternative]) -> None:
        self._rule_set.rules[name] = Rule(self._head.text, self._head.place, alternatives)

    def _count_symbols(self, symbols: int) -> None:
        self._rule_set.symbol_count += symbols
        if self._rule_set.symbol_count > MAX_SYMBOLS:
            cause = f"the rules have more than {MAX_SYMBOLS:,} items"
            raise self._last.place.error(cause, "Use an n-gram model for a language of this size")

    def _helper_rule(self, alternatives: list[Alternative]) -> Nonterminal:
        """A rule for a bracket or a repetition. Its name is free, since no name in a file can hold a '#'."""
        name = f"#{len(self._rule_set.rules)}"
        self._count_symbols(len(alternatives))
        self._define(name, alternatives)
        return Nonterminal(name, self._last.place)

    def _alternatives(self, depth: int) -> list[Alternative]:
        alternatives = [self._alternative(depth)]
        while self._peek() == "|":
            self._take()
            alternatives.append(self._alternative(depth))
        return alternatives

    def _alternative(self, depth: int) -> Alternative:
        weight = self._weight(self._take()) if self._peek() == "weight" else 1.0
        if self._peek() in _ENDS_OF_ALTERNATIVE:
            raise self._last.place.error("an empty alternative", 'Write "" if saying nothing is meant')
        symbols = []
        while self._peek() not in _ENDS_OF_ALTERNATIVE:
            symbols += self._item(depth)
        return Alternative(weight, symbols)

    def _weight(self, token: Token) -> float:
        try:
            weight = float(token.text)
        except ValueError:
            weight = 0.0
        if not MIN_WEIGHT <= weight <= MAX_WEIGHT:
            remedy = f"Use a number from {MIN_WEIGHT:g} to {MAX_WEIGHT:g}, with a decimal point"
            raise token.place.error(f"'{token.text}' is not a weight", remedy)
        return weight

    def _item(self, depth: int) -> list[Symbol]:
        token = self._take()
        self._count_symbols(1)
        symbols: list[Symbol]
        if token.kind == "value":
            return [Write(token.text)]
        if token.kind == "words":
            if reserved := _RESERVED_WORDS.intersection(token.text.split()):
                raise token.place.error(f"'{min(reserved)}' is reserved and cannot be a word", "Leave it out")
            symbols = [Terminal(text) for text in token.text.split()]
        elif token.kind == "name":
            symbols = [Nonterminal(token.text, token.place)]
        elif token.kind in _CLOSERS:
            symbols = [self._group(token, depth + 1)]
        else:
            raise self._misplaced(token)
        while self._peek() in _SUFFIXES:
            symbols = self._suffixed(symbols, self._take())
        return symbols

    def _group(self, opener: Token, depth: int) -> Nonterminal:
        if depth > MAX_NESTING:
            raise opener.place.error(f"brackets are nested more than {MAX_NESTING} deep", "Name the inner parts")
        alternatives = self._alternatives(depth)
        if self._peek() != _CLOSERS[opener.kind]:
            raise opener.place.error(f"'{opener.kind}' is never closed", f"Add the '{_CLOSERS[opener.kind]}'")
        self._take()
        if opener.kind == "{":
            return self._loop(alternatives)
        if opener.kind == "[":
            return self._helper_rule([*alternatives, _NOTHING])
        return self._helper_rule(alternatives)

    def _loop(self, alternatives: list[Alternative]) -> Nonterminal:
        """Any number of the alternatives, as a rule that ends by using itself."""
        loop = self._helper_rule([])
        repeating = [Alternative(weight, [*symbols, loop]) for weight, symbols in alternatives]
        self._define(loop.name, [*repeating, _NOTHING])
        return loop

    def _suffixed(self, symbols: list[Symbol], suffix: Token) -> list[Symbol]:
        item = symbols[0] if len(symbols) == 1 else self._helper_rule([Alternative(1.0, symbols)])
        once = Alternative(1.0, [item])
        if suffix.kind == "?":
            return [self._helper_rule([once, _NOTHING])]
        if suffix.kind == "*":
            return [self._loop([once])]
        if suffix.kind == "+":
            return [item, self._loop([once])]
        least, most = _range_of(suffix)
        if suffix.kind == "width":
            return [StartPadding(), item, EndPadding(most)]
        return self._repeated(item, least, most)

    def _repeated(self, item: Symbol, least: int, most: int) -> list[Symbol]:
        # Going on is weighted by the number of longer counts, which makes all counts equally likely.
        further: list[Symbol] = []
        for longer_counts in range(1, most - least + 1):
            going_on = Alternative(longer_counts, [item, *further])
            further = [self._helper_rule([going_on, _NOTHING])]
        self._count_symbols(least)
        return [item] * least + further


def _range_of(suffix: Token) -> tuple[int, int]:
    """The two ends of `1..6`; those of a single number are equal."""
    # Unlike int, float takes any number of digits.
    numbers = [float(text) for text in suffix.text.split("..")]
    least = numbers[0]
    most = numbers[-1]
    if least > most or not 1 <= most <= MAX_COUNT:
        remedy = f"Use a number from 1 to {MAX_COUNT}, and put the smaller end of a range first"
        raise suffix.place.error(f"{suffix.text} is not a possible {suffix.kind}", remedy)
    return int(least), int(most)
