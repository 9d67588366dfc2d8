"""CMU's AN4, and other corpora in its Sphinx layout: etc/*_<set>.fileids, etc/*_<set>.transcription and wav/."""

from __future__ import annotations

from pathlib import Path, PurePosixPath

from asrkit.base.errors import UserError
from asrkit.base.textio import numbered_lines
from asrkit.corpora.audio import find_audio
from asrkit.corpora.corpus import Corpus, Place, Segment, Skipped
from asrkit.corpora.layout import find_sets, is_set_name
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.markup import without_tags
from asrkit.formats.nist import find_trn_id


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    by_name = {path.stem.partition("_")[2]: path for path in sorted(source.glob("etc/*.fileids"))}
    sets = find_sets(source, settings, ()) or {name: path for name, path in by_name.items() if is_set_name(name)}
    if not sets:
        raise UserError("no etc/an4_train.fileids here", "Give the folder that holds AN4's etc/ and wav/", source)
    corpus = Corpus()
    for name, id_list in sets.items():
        transcription = id_list.with_suffix(".transcription")
        corpus.files += [id_list, transcription]
        stems = [PurePosixPath(line.strip()) for _, line in numbered_lines(id_list, encoding)]
        untranscribed = {stem.name.lower(): stem for stem in stems}
        for number, line in numbered_lines(transcription, encoding):
            place = Place(transcription, number)
            utterance = find_trn_id(line)
            if not utterance:
                raise place.error("the line does not end with its id", "Write `WORDS (id)`")
            stem = untranscribed.pop(utterance[1].lower(), None)
            if stem is None:
                cause = f"'{utterance[1]}' is repeated, or is not in {id_list.name}"
                raise place.error(cause, "List each utterance once in both files")
            speaker = stem.parent.name
            corpus.add_audio(stem.name, find_audio(source / "wav" / stem), place)
            gender = speaker[:1] if speaker.lower().startswith(("f", "m")) else ""
            text = without_tags(line[: utterance.start()])
            corpus.segments.append(Segment(stem.name, stem.name, text, place, name, speaker=speaker, gender=gender))
        corpus.skipped += [Skipped(stem.name, name, "no transcript", str(id_list)) for stem in untranscribed.values()]
    return corpus
