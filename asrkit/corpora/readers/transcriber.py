"""Transcriber's .trs files, as broadcast news corpora such as BNSI use them. Sets are lists of file names.

A segment runs from one <Sync> to the next, and its id is the file's name and its start in milliseconds. Its audio is
the file that is named like the transcript, or else like `audio_filename`.

- <Speaker> gives the name and gender.
- <Who> gives a segment for each speaker, listed in the turn or not, with the flaw `overlap`.
- <Event type="language"> gives the flaw `foreign`, until its end if it has an extent.
- An unintelligible <Event>, ((doubt)), ??? and [a description] give the flaw `unintelligible`.
- Other events, <Comment>, [noise] and #filler are not words, and the segment stays.
- wo(rd), wo() and run+together become what was spoken: wo, wo, run together.
- <Section type="nontrans"> is left out and listed.
- <Background> and the attributes channel, fidelity, mode and dialect give the condition: `clean`, or any of
  `telephone`, `music`, `noise`, `spontaneous` and `nonnative`, joined by +.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.corpora.audio import SUFFIXES, find_audio
from asrkit.corpora.corpus import BAD_TRANSCRIPT, Corpus, Place, Segment, Skipped, as_id
from asrkit.corpora.readers.support.transcript_folders import Folder
from asrkit.corpora.readers.support.xml_files import Element, read_xml
from asrkit.corpora.settings import SourceSettings
from asrkit.corpora.speakers import is_placeholder

# Synthetic speech has this scribe. Its text comes from the normaliser of the language models' text.
SYNTHETIC_SCRIBE = "asrkit (synthetic speech)"

_UNINTELLIGIBLE = re.compile(r"unintell|inaudible|nerazum|^pif?$|^\?+$", re.IGNORECASE)
# Speech that was not written down: an anonymised name, ((doubtful words)) or ???.
_UNWRITTEN = re.compile(r"\[[^\[\]]*\s[^\[\]]*\]|\(\([^()]*\)\)|\?\?\?")
# [noises], #fillers, the unspoken end of a broken-off wo(rd), and the sign between words that are run+together.
_NOT_SPOKEN = re.compile(r"\[[^\[\]]*\]|(?<!\w)#[^\W\d]+|(?<=\w)\(\w*\)|(?<=[^\W\d])\+(?=[^\W\d])")


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folder = Folder(source, (".trs",), settings)
    if not folder.transcripts:
        raise UserError("no .trs files here", "Give the folder that holds the Transcriber files", source)
    corpus = Corpus(files=list(folder.transcripts))
    transcripts = folder.named(folder.transcripts)
    sets = folder.read_sets(transcripts, encoding, corpus)
    for name, path in transcripts.items():
        roots = read_xml(path, encoding).find_all("Trans")
        if not roots:
            raise UserError("no <Trans> element, so this is not a Transcriber file", "Check the format", path)
        corpus.audio[name] = _find_audio(path, roots[0].get("audio_filename"), folder)
        _Transcript(roots[0], name, sets.get(name), corpus).read()
    return corpus


def _find_audio(transcript: Path, written: str, folder: Folder) -> Path:
    """The transcript's own name goes first, because `audio_filename` outlives the copying and renaming of files."""
    if found := folder.audio_named([transcript.name, written], transcript):
        return found
    stated = transcript.parent / written.replace("\\", "/")
    if stated.suffix.lower() in SUFFIXES:
        return stated
    return find_audio(stated if written else transcript.with_suffix(""))


@dataclass
class _Stretch:
    """From one <Sync> to the next."""

    start: float
    place: Place
    words: dict[int, list[str]] = field(default_factory=dict)  # by the speaker's number in the turn
    flaws: set[str] = field(default_factory=set)
    backgrounds: set[str] = field(default_factory=set)


class _Transcript:
    def __init__(self, root: Element, name: str, set_name: str | None, corpus: Corpus) -> None:
        self.root = root
        self.name = name
        self.set = set_name
        self.corpus = corpus
        self.speakers = {speaker.get("id"): speaker for speaker in root.find_all("Speaker")}
        # Backgrounds and extended events last across turns, until they are ended.
        self.backgrounds: set[str] = set()
        self.lasting_flaws: set[str] = set()

    def read(self) -> None:
        for section in self.root.find_all("Section") or [self.root]:
            kept = len(self.corpus.segments)
            for turn in section.find_all("Turn"):
                try:
                    self._read_turn(turn)
                except UserError as fault:
                    item = f"{self.name} line {turn.place.line}"
                    detail = f"{fault.path}:{fault.line}: {fault.cause}"
                    self.corpus.skipped.append(Skipped(item, self.set or "", BAD_TRANSCRIPT, detail))
            self.lasting_flaws.clear()
            if section.get("type") == "nontrans":
                del self.corpus.segments[kept:]
                item = f"{self.name} from {section.get('startTime')} s"
                self.corpus.skipped.append(Skipped(item, self.set or "", "untranscribed section", str(section.place)))

    def _read_turn(self, turn: Element) -> None:
        stretches = [_Stretch(_time(turn, "startTime"), turn.place)]
        who = 1
        for item in turn.content:
            stretch = stretches[-1]
            if isinstance(item, str):
                stretch.words.setdefault(who, []).append(item)
                if item.strip():
                    stretch.flaws |= self.lasting_flaws
                    stretch.backgrounds |= self.backgrounds
                continue
            stretch.words.setdefault(who, []).append(" ")
            if item.tag == "Sync":
                stretches.append(_Stretch(_time(item, "time"), item.place))
            elif item.tag == "Who":
                who = _speaker_number(item)
            elif item.tag == "Background":
                kinds = [] if item.get("level") == "off" else item.get("type").split()
                self.backgrounds = {"music" if kind == "music" else "noise" for kind in kinds}
            elif item.tag == "Event":
                self._read_event(item, stretch)
            elif item.tag != "Comment" and any(not isinstance(part, str) or part.strip() for part in item.content):
                raise item.place.error(f"<{item.tag}> inside a turn has content", "Close it, or move the text out")
        ends = [stretch.start for stretch in stretches[1:]] + [_time(turn, "endTime")]
        for stretch, end in zip(stretches, ends, strict=True):
            self._add_segments(stretch, end, turn)

    def _read_event(self, event: Element, stretch: _Stretch) -> None:
        if event.get("type") == "language":
            flaw = "foreign"
        elif _UNINTELLIGIBLE.search(event.get("desc")):
            flaw = "unintelligible"
        else:
            return
        if event.get("extent") == "begin":
            self.lasting_flaws.add(flaw)
        elif event.get("extent") == "end":
            self.lasting_flaws.discard(flaw)
        else:
            stretch.flaws.add(flaw)

    def _add_segments(self, stretch: _Stretch, end: float, turn: Element) -> None:
        texts = {who: text for who, parts in stretch.words.items() if (text := "".join(parts).strip())}
        speaker_ids = turn.get("speaker").split()
        for who, text in texts.items():
            flaws = set(stretch.flaws)
            if _UNWRITTEN.search(text):
                flaws.add("unintelligible")
            # A <Who> beyond the turn's speakers is one more voice, whose name is not known.
            if len(texts) > 1 or who > max(1, len(speaker_ids)):
                flaws.add("overlap")
            speaker_id = speaker_ids[who - 1] if who <= len(speaker_ids) else ""
            speaker = self.speakers.get(speaker_id, Element("Speaker", {}, turn.place))
            segment = Segment(
                self.corpus.timed_id(self.name, stretch.start),
                self.name,
                _NOT_SPOKEN.sub(" ", text),
                stretch.place,
                self.set,
                start=stretch.start,
                end=end,
                speaker=self._speaker_name(speaker_id, speaker.get("name")),
                gender=speaker.get("type"),
                condition=_condition(turn, speaker, stretch.backgrounds),
                flaws=tuple(sorted(flaws)),
                is_normalized=self.root.get("scribe") == SYNTHETIC_SCRIBE,
            )
            self.corpus.segments.append(segment)

    def _speaker_name(self, speaker_id: str, name: str) -> str | None:
        """A real name is one person in every file; `speaker#1` is a different one in each."""
        if not speaker_id:
            return None
        return f"{self.name}-{speaker_id}" if is_placeholder(name) else as_id(name)


def _time(element: Element, attribute: str) -> float:
    if not element.get(attribute):
        raise element.place.error(f"<{element.tag}> has no {attribute}", "Add it, in seconds")
    return element.place.seconds(element.get(attribute))


def _speaker_number(who: Element) -> int:
    number = who.get("nb")
    if not (number.isdecimal() and len(number) < 4 and int(number) >= 1):
        raise who.place.error(f"<Who> names speaker '{number[:40]}'", "Number the turn's speakers from 1")
    return int(number)


def _condition(turn: Element, speaker: Element, backgrounds: set[str]) -> str:
    """The marks behind the Hub-4 focus conditions, by name."""
    marks = {
        "telephone": turn.get("channel") == "telephone",
        "music": "music" in backgrounds,
        "noise": "noise" in backgrounds or turn.get("fidelity") == "low",
        "spontaneous": turn.get("mode") == "spontaneous",
        "nonnative": speaker.get("dialect") == "nonnative",
    }
    return "+".join(name for name, is_marked in marks.items() if is_marked) or "clean"
