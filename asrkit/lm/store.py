"""Loads a model from an ARPA file, a KenLM binary, or a compiled folder, which processes share through memory mapping.

A folder holds `model.json` (tokens, start state, n-grams per order, interpolation weights), the automaton's arrays in
`arc_*.npy` and `backoff_*.npy`, and the class members in `members.tsv`. Training may add `lm.arpa` and its `.classes`.
Transformers keeps an ARPA file or a binary in a folder `language_model`, and a binary is "compiled" into that form.
"""

from __future__ import annotations

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_path, read_json, write_json
from asrkit.lm.automaton import Automaton, LanguageModel, unigram_automaton
from asrkit.lm.kenlm_binary import WORD_LIST, KenlmBinary, is_kenlm_binary
from asrkit.lm.members import Member, members_beside, members_path, read_members, write_members
from asrkit.lm.ngram.arpa_reader import read_arpa
from asrkit.lm.ngram.scratch import Scratch, with_scratch
from asrkit.lm.ngram.trie import Trie, to_automaton
from asrkit.lm.settings import Membership
from asrkit.lm.special_tokens import END_TOKEN, MARKERS, class_token, is_word

TRANSFORMERS_FOLDER = "language_model"
_KIND = "language model"
_VERSION = 1
_ARRAYS = ("arc_start", "arc_token", "arc_logp", "arc_next", "backoff_state", "backoff_logp")
_DAMAGED = "Delete the model's folder and make it again"
# Added to each member's count, so that members that the text lacks can still be recognised.
_MEMBER_PSEUDOCOUNT = 0.5


class ArpaModel(NamedTuple):
    trie: Trie
    tokens: list[str]
    members: dict[str, Member]


def load_model(path: textio.Source, membership: Membership = "uniform", encoding: str | None = None) -> LanguageModel:
    """`membership` chooses P(word | class): the same for all members, or by their counts in the training text."""
    path = model_path(path)
    if Path(path).is_dir():
        return _read_folder(Path(path), membership)
    if is_kenlm_binary(path):
        return _read_binary(path, membership, encoding)
    model = read_arpa_model(path, encoding)
    return _language_model(to_automaton(model.trie, Scratch()), model.tokens, model.members, membership)


def without_probabilities(words: Sequence[str]) -> LanguageModel:
    """For a search with no language model: any word may follow any other, at no cost."""
    tokens = [*MARKERS, *words]
    return _language_model(unigram_automaton(np.zeros(len(tokens), np.float32)), tokens, {}, "uniform")


def model_path(path: textio.Source) -> textio.Source:
    """The file in a `language_model` folder, which may be given by its parent. Any other path stays as it is."""
    folder = Path(path, TRANSFORMERS_FOLDER)
    if not folder.is_dir():
        folder = Path(path)
        if not (folder.is_dir() and (folder.name == TRANSFORMERS_FOLDER or (folder / WORD_LIST).exists())):
            return path
    files = [file for file in sorted(folder.glob("[!.]*")) if file.suffix != ".classes"]
    models = [file for file in files if ".arpa" in file.suffixes or is_kenlm_binary(file)]
    if len(models) > 1:
        raise UserError(f"several models lie here: {some([file.name for file in models])}", "Give one of them", folder)
    if not models:
        remedy = "Download it again; a clone without Git LFS has only a pointer to it"
        raise UserError("no ARPA file or KenLM binary lies here", remedy, folder)
    return models[0]


def files_beside(model: Path) -> list[Path]:
    """All that may be read with an ARPA file or a binary."""
    return [members_path(model), *([model.with_name(WORD_LIST)] if is_kenlm_binary(model) else [])]


def compile_arpa(arpa: textio.Source, folder: textio.Source, encoding: str | None = None) -> None:
    """Makes a folder that `load_model` maps at once."""
    with atomic_path(folder) as partial:
        partial.mkdir()
        if is_kenlm_binary(arpa):
            _read_binary(arpa, "uniform", encoding)  # refuses one that cannot be searched
            (partial / TRANSFORMERS_FOLDER).mkdir()
            for file in filter(Path.is_file, [Path(arpa), *files_beside(Path(arpa))]):
                shutil.copyfile(file, partial / TRANSFORMERS_FOLDER / file.name)
            return
        model = read_arpa_model(arpa, encoding)
        with_scratch(lambda scratch: write_folder(*model, partial, scratch, notes={}), partial)


def write_folder(
    trie: Trie, tokens: list[str], members: Mapping[str, Member], folder: Path, scratch: Scratch, notes: dict[str, Any]
) -> None:
    automaton = to_automaton(trie, scratch)
    for name in _ARRAYS:
        np.save(folder / f"{name}.npy", getattr(automaton, name))
    write_members(members, folder / "members.tsv")
    content = {"ngrams": trie.sizes, **notes, "start_state": automaton.start_state, "tokens": tokens}
    write_json(folder / "model.json", _KIND, _VERSION, content)


def _read_binary(path: textio.Source, membership: Membership, encoding: str | None) -> LanguageModel:
    binary = KenlmBinary(path, encoding)
    if len(binary.tokens) == len(MARKERS):
        cause = "this KenLM binary was built without its words, and a search needs them"
        raise UserError(cause, f"Put them beside it in {WORD_LIST}, one a line, or give the ARPA file", path)
    members = members_beside(path, binary.tokens, encoding)
    unigrams = _language_model(unigram_automaton(binary.unigram_logps()), binary.tokens, members, membership)
    return replace(unigrams, binary=binary)


def read_arpa_model(path: textio.Source, encoding: str | None = None) -> ArpaModel:
    """An ARPA file and, if it has classes, the members listed beside it."""
    trie, tokens = read_arpa(path, encoding)
    return ArpaModel(trie, tokens, members_beside(path, tokens, encoding))


def _map(path: Path) -> NDArray[Any]:
    try:
        # Copy-on-write arrays count as writable, so kernels need no second compilation for them.
        return np.asarray(np.load(path, mmap_mode="c"))
    except (ValueError, EOFError, FileNotFoundError):
        raise UserError("missing or damaged", _DAMAGED, path) from None


def _read_folder(folder: Path, membership: Membership) -> LanguageModel:
    content = read_json(folder / "model.json", _KIND, _VERSION)
    tokens = content.get("tokens", [])
    arrays = {name: _map(folder / f"{name}.npy") for name in _ARRAYS}
    automaton = Automaton(**arrays, start_state=content.get("start_state", -1), end_token=END_TOKEN)
    if not _sizes_agree(automaton, len(tokens)):
        raise UserError("the model's files do not belong together", _DAMAGED, folder)
    return _language_model(automaton, tokens, read_members(folder / "members.tsv"), membership)


def _sizes_agree(automaton: Automaton, token_count: int) -> bool:
    states = len(automaton.arc_start) - 1
    return (
        0 <= automaton.start_state < states
        and states == len(automaton.backoff_state) == len(automaton.backoff_logp)
        and automaton.arc_start[-1] == len(automaton.arc_token) == len(automaton.arc_logp) == len(automaton.arc_next)
        and automaton.arc_start[1] == token_count  # the empty history has an arc for every token
    )


def member_logps(members: Mapping[str, Member], membership: Membership) -> NDArray[np.float64]:
    """log P(word | class) of each member."""
    if membership not in ("uniform", "counts"):
        raise ValueError(f"membership is 'uniform' or 'counts', not {membership!r}")
    _, class_of = np.unique([member.class_name for member in members.values()], return_inverse=True)
    weight = np.full(len(members), _MEMBER_PSEUDOCOUNT)
    if membership == "counts":
        weight += [member.times_seen for member in members.values()]
    return np.log(weight / np.bincount(class_of, weight)[class_of])


def _language_model(
    automaton: Automaton, tokens: list[str], members: Mapping[str, Member], membership: Membership
) -> LanguageModel:
    number = {token: index for index, token in enumerate(tokens)}
    plain = list(filter(is_word, tokens))
    word_tokens = plain + [class_token(member.class_name) for member in members.values()]
    member_logp = np.concatenate((np.zeros(len(plain)), member_logps(members, membership)))
    return LanguageModel(
        automaton,
        tokens,
        words=plain + list(members),
        word_token=np.array([number[token] for token in word_tokens], np.int32),
        word_member_logp=member_logp.astype(np.float32),
    )
