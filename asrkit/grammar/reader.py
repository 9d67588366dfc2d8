"""Reads a grammar file, with the files that it includes."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from asrkit.base import textio
from asrkit.base.errors import UserError, suggest
from asrkit.base.resources import CONF
from asrkit.grammar.lexer import Token, tokenize
from asrkit.grammar.rules import Equivalent, Nonterminal, RuleSet, SourceLine, Terminal
from asrkit.grammar.syntax import MAX_SYMBOLS, RuleParser

MAX_FILE_BYTES = 1 << 23
MAX_FILES = 100
_MAX_TOKENS_IN_RULE = 3 * MAX_SYMBOLS
_DIRECTIVES = ("include", "ignore", "same")
_SHIPPED = CONF / "grammars"


def shipped_grammars() -> list[str]:
    return sorted(path.stem for path in _SHIPPED.glob("*.bnf"))


def _locate(source: textio.Source) -> Path:
    path = Path(source)
    shipped = shipped_grammars()
    if str(source) in shipped:
        return _SHIPPED / f"{source}.bnf"
    is_bare_name = not path.suffix and len(path.parts) == 1
    if is_bare_name and source != textio.STDIN and not path.exists():
        raise UserError(f"'{source}' is neither a file nor a shipped grammar", suggest(str(source), shipped))
    return path


def _starts_statement(tokens: list[Token]) -> bool:
    kinds = [token.kind for token in tokens[:2]]
    return kinds[0] == "directive" or kinds == ["name", "::="]


def _continues_rule(first: Token, statement: list[Token]) -> bool:
    """A rule goes on over the lines that start with a sign such as | or are indented further."""
    if not statement or statement[0].kind != "name":
        return False
    return first.kind in ("|", ")", "]", "}", ";") or first.column > statement[0].column


def _statements(path: Path, encoding: str | None) -> Iterator[list[Token]]:
    """Each directive and each rule."""
    statement: list[Token] = []
    text = textio.read_text(textio.STDIN if str(path) == textio.STDIN else path, encoding, MAX_FILE_BYTES)
    for number, line in enumerate(text.split("\n"), 1):
        tokens = list(tokenize(line, SourceLine(path, number), _MAX_TOKENS_IN_RULE - len(statement)))
        if not tokens:
            continue
        if _starts_statement(tokens):
            if statement:
                yield statement
            statement = tokens
        elif _continues_rule(tokens[0], statement):
            statement += tokens
        else:
            remedy = "Write <name> ::= words, or indent the line if it continues the rule above"
            raise tokens[0].place.error("this line is neither a rule nor a directive", remedy)
    if statement:
        yield statement


def _include(rule_set: RuleSet, name: str, place: SourceLine, encoding: str | None) -> None:
    path = place.path.parent / name
    if not path.is_file():
        path = _SHIPPED / name
    if not path.is_file():
        raise place.error(f"no file '{name}' beside this one or among the shipped grammars", "Check the name")
    if path.resolve() in rule_set.files:
        return
    if len(rule_set.files) >= MAX_FILES:
        raise place.error(f"more than {MAX_FILES} files are included", "Merge some")
    _read_file(rule_set, path, encoding)


def _directive(rule_set: RuleSet, directive: Token, arguments: list[Token], encoding: str | None) -> None:
    name = directive.text
    place = directive.place
    if name not in _DIRECTIVES:
        raise place.error(f"unknown directive %{name}", suggest(name, _DIRECTIVES))
    fewest_arguments = 2 if name == "same" else 1
    if len(arguments) < fewest_arguments or any(token.kind != "words" for token in arguments):
        remedy = 'Write %include "file.bnf", %ignore word ... or %same word word ...'
        raise place.error(f"%{name} is not followed by what it needs", remedy)
    for argument in arguments:
        if name == "include":
            _include(rule_set, argument.text, place, encoding)
        elif name == "same":
            _add_equivalent(rule_set, argument.text, Equivalent(arguments[0].text, place))
        else:
            _add_equivalent(rule_set, argument.text, Equivalent(None, place))


def _add_equivalent(rule_set: RuleSet, word: str, equivalent: Equivalent) -> None:
    first = rule_set.equivalents.setdefault(word, equivalent)
    if first.counted_as != equivalent.counted_as:
        raise equivalent.place.error(f"'{word}' is already in another %ignore or %same", "Keep each word in one")


def _read_file(rule_set: RuleSet, path: Path, encoding: str | None) -> str | None:
    """Adds the file's rules, and returns the name of its first."""
    rule_set.files.append(path.resolve())
    first = None
    for head, *rest in _statements(path, encoding):
        if head.kind == "directive":
            _directive(rule_set, head, rest, encoding)
            continue
        if not head.text:
            raise head.place.error("a rule without a name", "Write one between < and >")
        if earlier := rule_set.rules.get(head.text):
            cause = f"<{head.text}> is already defined at {earlier.place.path}:{earlier.place.line}"
            raise head.place.error(cause, "Join the alternatives with |, or rename one of the rules")
        _sign, *body = rest
        RuleParser(rule_set, head, body).parse()
        first = first or head.text
    return first


def _check_names(rule_set: RuleSet) -> None:
    rules = rule_set.rules
    symbols = [symbol for rule in rules.values() for symbol in rule.symbols()]
    for symbol in symbols:
        if isinstance(symbol, Nonterminal) and symbol.name not in rules:
            names = {rule.written_name for rule in rules.values()}
            raise symbol.place.error(f"<{symbol.name}> is not defined", suggest(symbol.name, names))
    words = {symbol.text for symbol in symbols if isinstance(symbol, Terminal)}
    for word, equivalent in rule_set.equivalents.items():
        if word not in words:
            raise equivalent.place.error(f"'{word}' is in no rule", suggest(word, words))


def read_rules(source: textio.Source, encoding: str | None = None) -> RuleSet:
    path = _locate(source)
    rule_set = RuleSet()
    start = _read_file(rule_set, path, encoding)
    if start is None:
        raise UserError("there is no rule in this file", "Write at least one: <name> ::= words", path)
    rule_set.start = start
    _check_names(rule_set)
    return rule_set
