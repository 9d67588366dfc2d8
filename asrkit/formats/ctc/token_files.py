"""A CTC model's tokens in the order of its columns, from the files that toolkits keep them in."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from asrkit.base.errors import UserError, suggest
from asrkit.base.textio import Source, display_name, read_text

MAX_TOKENS = 200_000
# What letter and phone models call the gap between words.
BOUNDARY_NAMES = ("|", " ", "<space>", "<spc>", "<sp>", "<wb>", "▁")
TOKEN_FILE_NAMES = ("vocab.json", "tokens.txt")
_MAX_FILE_BYTES = 1 << 24
_ADDED_TOKENS = "added_tokens.json"
# fairseq puts these before the lines of its dictionary.
_FAIRSEQ_TOKENS = ("<s>", "<pad>", "</s>", "<unk>")
_JSON_START = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*,)')
_NUMBER = re.compile(r"-?[0-9]{1,18}([.,][0-9]{1,30})?(e[-+]?[0-9]{1,3})?")
_SPACES = " \t"  # other white space may be a token
_LAYOUTS = 'Give a vocab.json of {"token": id}, lines of "token id", or one token a line'


class _Numbered(NamedTuple):
    token: str
    number: float  # an id, a count or a score
    line: int | None = None


def read_tokens(path: Source, encoding: str | None = None, vocab_language: str | None = None) -> list[str]:
    """`vocab_language` chooses among the vocabularies of a nested vocab.json, such as that of MMS."""
    name = display_name(path)
    text = read_text(path, encoding, _MAX_FILE_BYTES)
    if ".json" in Path(name).suffixes or _JSON_START.match(text):
        tokens = _from_json(_parse_json(text, name), Path(name), encoding, vocab_language)
    else:
        tokens = _from_lines(text.removesuffix("\n").split("\n"), name)
    if not 2 <= len(tokens) <= MAX_TOKENS:
        raise UserError(f"{len(tokens):,} tokens, where a model has 2 to {MAX_TOKENS:,}", _LAYOUTS, name)
    # JSON's escapes get past the composition that all text has when it is read.
    return [unicodedata.normalize("NFC", token) for token in tokens]


def token_file_in(folder: Path, remedy: str) -> Path:
    for name in TOKEN_FILE_NAMES:
        if (folder / name).is_file():
            return folder / name
    raise UserError(f"no {' or '.join(TOKEN_FILE_NAMES)} here", remedy, folder)


def token_files(path: Path) -> list[Path]:
    """All that `read_tokens` may read."""
    return [path, path.with_name(_ADDED_TOKENS)]


def _parse_json(text: str, name: Source) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise UserError(f"not valid JSON ({error.msg})", _LAYOUTS, name, error.lineno) from None
    except (RecursionError, ValueError):
        raise UserError("JSON that is nested too deeply, or has too long a number", _LAYOUTS, name) from None


def _from_json(content: Any, path: Path, encoding: str | None, vocab_language: str | None) -> list[str]:
    if isinstance(content, dict) and isinstance(content.get("labels"), list):
        content = content["labels"]  # pyctcdecode's alphabet.json
    if isinstance(content, list) and all(isinstance(token, str) for token in content):
        return content
    if isinstance(content, dict) and content and all(isinstance(entry, dict) for entry in content.values()):
        content = _one_language(content, vocab_language, path)
    entries = _json_entries(content, path)
    _, added_file = token_files(path)
    if added_file.is_file():
        added = _json_entries(_parse_json(read_text(added_file, encoding, _MAX_FILE_BYTES), added_file), added_file)
        taken = {entry.number for entry in entries}
        entries += [entry for entry in added if entry.number not in taken and entry.token not in content]
    return _in_order_of_ids(entries, path)


def _one_language(vocabularies: Mapping[str, Any], wanted: str | None, path: Path) -> Any:
    if wanted is None and len(vocabularies) == 1:
        (wanted,) = vocabularies
    if wanted is None or wanted not in vocabularies:
        cause = f"holds the tokens of {len(vocabularies)} languages" + (f", but not of '{wanted}'" if wanted else "")
        how = "Name one with --vocab-language (in Python: vocab_language; in a recipe: ctc.vocab_language)"
        raise UserError(cause, f"{how}. {suggest(wanted or '', vocabularies)}", path)
    return vocabularies[wanted]


def _json_entries(content: Any, path: Path) -> list[_Numbered]:
    if not isinstance(content, dict):
        raise UserError("this JSON is no table of tokens", _LAYOUTS, path)
    for token, number in content.items():
        if type(number) is not int:
            raise UserError(f"the id of '{token[:40]}' is not a whole number", _LAYOUTS, path)
    return [_Numbered(token, number) for token, number in content.items()]


def _in_order_of_ids(entries: Iterable[_Numbered], name: Source) -> list[str]:
    tokens: list[str] = []
    for token, number, line in sorted(entries, key=lambda entry: entry.number):
        if 0 <= number < len(tokens):
            cause = f"'{token[:40]}' and '{tokens[-1][:40]}' have the same id, {len(tokens) - 1}"
            raise UserError(cause, "Give each column one token", name, line)
        if number != len(tokens):
            cause = f"no token has the id {len(tokens)}, and '{token[:40]}' comes next"
            raise UserError(cause, "Name every column, counting from 0 and the blank too", name, line)
        tokens.append(token)
    return tokens


def _from_lines(lines: Sequence[str], name: str) -> list[str]:
    filled = {number: line for number, line in enumerate(lines, 1) if line.strip(_SPACES)}
    parsed = {number: _token_and_number(line, number) for number, line in filled.items()}
    entries = [entry for entry in parsed.values() if entry]
    if 2 * len(entries) <= len(filled):
        return _one_a_line(lines, name)
    for number, entry in parsed.items():
        if entry is None:
            cause = f"'{filled[number][:40]}' is not a token and a number, as the other lines are"
            raise UserError(cause, "Mend or remove the line", name, number)
    tokens = [entry.token for entry in entries]
    numbers = [entry.number for entry in entries]
    if max(numbers) <= 0:
        return tokens  # SentencePiece's .vocab, with log probabilities or negated ranks
    never_rise = all(earlier >= later for earlier, later in pairwise(numbers))
    if never_rise and numbers[-1] > 0:
        return [*_FAIRSEQ_TOKENS, *tokens]  # with counts
    return _in_order_of_ids(entries, name)


def _token_and_number(line: str, line_number: int) -> _Numbered | None:
    token, separator, number = line.rstrip(_SPACES).replace("\t", " ").rpartition(" ")
    token = token.strip(" ")
    if not separator or " " in token or not _NUMBER.fullmatch(number):
        return None
    return _Numbered(token or " ", float(number.replace(",", ".")), line_number)


def _one_a_line(lines: Sequence[str], name: str) -> list[str]:
    tokens = [line.strip(_SPACES) for line in lines]
    for number, token in enumerate(tokens, 1):
        if " " in token or "\t" in token:
            raise UserError(f"'{token[:40]}' is not one token", _LAYOUTS, name, number)
    if (space := _line_of_the_space(lines, tokens, name)) is not None:
        tokens[space] = " "
    return [token for token in tokens if token]


def _line_of_the_space(lines: Sequence[str], tokens: Sequence[str], name: str) -> int | None:
    """The index of the blank line, if any, that is the token " " and not mere spacing."""
    end = max((index for index, token in enumerate(tokens) if token), default=0)
    inner = [index for index in range(end) if not tokens[index]]
    spaces = [index for index in inner if lines[index]]
    if len(spaces) > 1:
        cause = f"this line and line {spaces[0] + 1} hold only spaces, and one token at most can be the space"
        raise UserError(cause, "Remove the other lines", name, spaces[1] + 1)
    if spaces:
        return spaces[0]
    if any(token in BOUNDARY_NAMES or token.startswith(("▁", "##")) for token in tokens):
        return None
    if len(inner) == 1:
        return inner[0]  # an editor has stripped it
    return next((index for index in range(end + 1, len(lines)) if lines[index]), None)
