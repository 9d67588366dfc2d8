"""The members of a model's classes, and the file beside an ARPA model that lists them."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text
from asrkit.lm.special_tokens import class_token, is_class_token

_HEADER = "# asrkit class members, format 1: class, word, count"


class Member(NamedTuple):
    class_name: str
    times_seen: int


def members_path(model: textio.Source) -> Path:
    """M.arpa.classes, also for M.arpa.gz, so that compressing a model does not part the two."""
    path = Path(model)
    if path.suffix in (".gz", ".xz", ".bz2"):
        path = path.with_suffix("")
    return Path(f"{path}.classes")


def write_members(members: Mapping[str, Member], path: Path) -> None:
    with atomic_text(path) as file:
        file.write(f"{_HEADER}\n")
        file.writelines(f"{name}\t{word}\t{count}\n" for word, (name, count) in members.items())


def read_members(path: Path, encoding: str | None = None) -> dict[str, Member]:
    lines = textio.numbered_lines(path, encoding)
    remedy = "Train the model again"
    _, first_line = next(lines, (1, ""))
    if first_line.split() != _HEADER.split():
        raise UserError(f"the first line is not '{_HEADER}'", f"{remedy}, or upgrade asrkit", path, 1)
    members = {}
    for number, line in lines:
        fields = line.split()
        if len(fields) != 3 or not fields[2].isdecimal() or len(fields[2]) > 18:
            raise UserError("expected a class, a word and a count", remedy, path, number)
        class_name, word, count = fields
        members[word] = Member(class_name, int(count))
    return members


def members_beside(model: textio.Source, tokens: list[str], encoding: str | None = None) -> dict[str, Member]:
    """The members of the classes among these tokens; none for a word model, whatever lies beside it."""
    classes = set(filter(is_class_token, tokens))
    if not classes:
        return {}
    path = members_path(model)
    if not path.exists():
        cause = f"the model has word classes, but their list {path.name} is not beside it"
        raise UserError(cause, "Copy the .classes file that training wrote to that name", model)
    members = read_members(path, encoding)
    listed_classes = {class_token(member.class_name) for member in members.values()}
    members_with_own_token = members.keys() & set(tokens)
    if unmatched := (classes ^ listed_classes) | members_with_own_token:
        cause = f"these classes belong to another model; the two differ in {some(sorted(unmatched))}"
        raise UserError(cause, "Train the model again", path)
    return members
