"""Corpora of people that join a synthetic one: `corpus.extra`, and each entry of `synthetic.real_speech`.

Their training speech joins `train`. A dev or test set takes the place of any synthetic one of its name.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.corpora.corpus import Skipped
from asrkit.corpora.layout import set_role
from asrkit.corpora.selection import Selected
from asrkit.corpora.settings import ExtraCorpusSettings, RealSpeechSettings, SourceSettings


@dataclass(frozen=True)
class AddedCorpus:
    source: Path
    layout: SourceSettings
    prefix: str  # of its ids
    set_suffix: str = ""
    words: frozenset[str] = frozenset()  # if there are any, its held-out segments may have no others

    def _set_name(self, name: str) -> str:
        return name if name in ("train", "") else name + self.set_suffix

    def join(self, own: Selected, into: Selected) -> None:
        into.transcribed += own.transcribed
        into.with_audio += own.with_audio
        into.audio |= own.audio
        into.skipped += [item._replace(set=self._set_name(item.set)) for item in own.skipped]
        usable = []
        new_sets = set()
        for segment in own.usable:
            name = self._set_name(segment.set or "")
            if name != "train" and self.words and not self.words.issuperset(segment.text.split()):
                reason = "other words than corpus.extra.words"
                into.skipped.append(Skipped(segment.id, name, reason, str(segment.place)))
                continue
            usable.append(replace(segment, set=name))
            if set_role(name) != "train" and name not in into.real_sets:
                new_sets.add(name)
        into.usable = [segment for segment in into.usable if segment.set not in new_sets] + usable
        into.real_sets |= new_sets


def added_corpora(
    extra: ExtraCorpusSettings | None, extra_source: Path | None, real_speech: Sequence[RealSpeechSettings]
) -> list[AddedCorpus]:
    corpora = [AddedCorpus(each.source, each, f"real{number}-") for number, each in enumerate(real_speech, 1)]
    if extra_source is None:
        return corpora
    if extra is None:
        raise UserError("a second corpus was given, but not its format", "Set corpus.extra.format", extra_source)
    words = frozenset(word.lower() for word in extra.words)
    return [AddedCorpus(extra_source, extra, f"{extra.name}-", f"_{extra.name}", words), *corpora]
