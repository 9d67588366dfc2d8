"""`asrkit align` on one long recording, with its exact text, with loose texts and with the wrong one.

    speech MODEL SET OTHER WORK     joins the clips of a prepared set; sentences that nobody said come from OTHER
    synthetic EXP CASES WORK        eSpeak reads Slovene: exact word times, and numbers in varied cases and patterns

Generated music parts each recording in four. WORK keeps the audio and its scores for the next run.
"""

from __future__ import annotations

import random
import re
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np
import soundfile
from support.loose_text import Clip, corpus_quality, exact, inside_own_clip, loosened, word_times
from support.measuring import argument_parser, print_results
from support.non_speech import sound
from transcribe import RATE, read_clips
from verbalize import read_cases

from asrkit.alignment.models import open_model
from asrkit.alignment.result import Alignment
from asrkit.alignment.scores import recording_scores
from asrkit.api import Aligner, UserError, digitize
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.numbers import readings
from asrkit.numbers.generation import generate
from asrkit.recognition.ctc.settings import CtcSettings
from asrkit.recognition.experiment_file import read_settings
from asrkit.recognition.recording import recording_in_file
from asrkit.synthesis import channel, espeak
from asrkit.synthesis.espeak_process import SAMPLE_RATE
from asrkit.text.normalizer import Normalizer
from asrkit.text.settings import TextSettings

MUSIC = ("band", "chords", "melody")
MUSIC_SECONDS = 15.0
LOOSE_TEXTS = 5
SLACK_SECONDS = 0.05
CLOSE_SECONDS = 0.1
SYNTHETIC_SENTENCES = 300
SNR_DB = (5.0, 25.0)
SILENCE_SECONDS = 0.2
DIGITS = re.compile("[0-9]+")
NORMALIZE = Normalizer(TextSettings(language="sl")).transcript


def joined(samples: Sequence[np.ndarray], texts: Sequence[str], model: str, path: Path) -> tuple[list[Clip], Path]:
    """The clips' places in the recording, and the file of its scores."""
    rng = np.random.default_rng(0)
    music_before = {len(samples) * part // (len(MUSIC) + 1): kind for part, kind in enumerate(MUSIC, 1)}
    pieces, clips, time = [], [], 0.0
    for number, (clip, text) in enumerate(zip(samples, texts, strict=True)):
        if number in music_before:
            level = 20 * np.log10(channel.root_mean_square(clip))
            pieces.append(sound(music_before[number], MUSIC_SECONDS, RATE, level, rng))
            time += MUSIC_SECONDS
        pieces.append(clip)
        clips.append(Clip(text.split(), time, time := time + len(clip) / RATE))
    if not path.with_suffix(".npy").exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(path, np.concatenate(pieces), RATE)
        with recording_in_file(path) as recording:
            scores = list(recording_scores(recording, open_model(model, None, CtcSettings(), "cpu")))
        np.save(path.with_suffix(".npy"), np.concatenate(scores))
    return clips, path.with_suffix(".npy")


def loose_rows(aligner: Aligner, scores: Path, clips: list[Clip], other: list[str]) -> list[dict[str, object]]:
    """Real speech has no known word times, so those found for the exact text say which words a segment holds."""
    true_times = word_times(aligner.align(scores, exact(clips).lines))
    texts = {"exact": exact(clips)} | {f"loose {seed}": loosened(clips, other, seed) for seed in range(LOOSE_TEXTS)}
    rows: list[dict[str, object]] = []
    for name, text in texts.items():
        alignment = aligner.align(scores, text.lines)
        inside = inside_own_clip(word_times(alignment), clips, text, SLACK_SECONDS)
        quality = corpus_quality(alignment, clips, text, true_times)
        rows.append({"text": name, "words": len(alignment.words), "inside own clip %": inside, **quality})
    try:
        aligner.align(scores, other[: len(clips)])
    except UserError as error:
        return [*rows, {"text": f"other sentences: refused, with {re.search('[0-9]+%', error.cause)[0]} found"}]
    return [*rows, {"text": "other sentences: NOT refused"}]


def sentences_of(prepared_set: Path) -> list[str]:
    return [" ".join(words) for words in read_kaldi_text(prepared_set / "text").values()]


def real_speech(args) -> None:
    samples = read_clips(args.set, np.inf)
    words = read_kaldi_text(args.set / "text")
    texts = [" ".join(words[name]) for name in samples]
    clips, scores = joined(list(samples.values()), texts, args.model, args.work / "joined.wav")
    aligner = Aligner(args.model, language=args.lang)
    rows = loose_rows(aligner, scores, clips, sentences_of(args.other))
    print_results(f"{args.set}, {clips[-1].end / 60:.0f} minutes", rows, args.json)
    pairs = [(digitize(aligner.language, text), text) for text in texts]
    print_results("Numbers", [number_row("put into digits", pairs, aligner, scores)], args.json)


def spoken(texts: Sequence[str], experiment: Path, role: str) -> tuple[list[np.ndarray], list[dict[int, float]]]:
    """By voices that the model never heard. Also the words' starts in each clip, by their place in its text."""
    voices = espeak.voices_by_role(read_settings(experiment)["seed"])[role]
    own_voices = [voices[number // 3 % len(voices)] for number in range(len(texts))]
    prompts = [
        espeak.Prompt(text, f"sl+{voice.variant}", voice.words_per_minute, voice.pitch, pitch_range=50)
        for text, voice in zip(texts, own_voices, strict=True)
    ]
    rng = np.random.default_rng(0)
    samples, starts = [], []
    for clip in espeak.speak_with_times(prompts, seed=0):
        speech = channel.resample(clip.samples, SAMPLE_RATE, RATE)
        padded = np.pad(speech / channel.root_mean_square(speech), round(SILENCE_SECONDS * RATE))
        noisy = padded + channel.noise(len(padded), RATE, rng) * 10 ** (-rng.uniform(*SNR_DB) / 20)
        samples.append((0.05 * noisy).astype(np.float32))
        starts.append({place: SILENCE_SECONDS + start for place, start in clip.word_starts.items()})
    return samples, starts


def word_start_row(alignment: Alignment, clips: list[Clip], starts: list[dict[int, float]]) -> dict[str, object]:
    """eSpeak gives no time for a word that it says as one with the preposition before it."""
    true_starts = [
        clip.start + own.get(place, np.nan)
        for clip, own in zip(clips, starts, strict=True)
        for place in accumulate((len(word) + 1 for word in clip.words[:-1]), initial=0)
    ]
    errors = np.array([word.start for word in alignment.words]) - true_starts
    errors = errors[~np.isnan(errors)]
    close = 100 * np.mean(np.abs(errors) <= CLOSE_SECONDS)
    return {"words": len(errors), "starts within 100 ms %": close, "median error ms": 1000 * np.median(errors)}


def drawn_numbers(carriers: Sequence[str], seed: int) -> list[tuple[str, str]]:
    """Written and spoken sentences. Every reading is as likely as any other, whatever the sentence calls for."""
    rng = random.Random(seed)
    pairs = []
    for carrier, (written, _) in zip(carriers, generate("sl", count=len(carriers), seed=seed), strict=True):
        words = carrier.split()
        place = rng.randrange(1, len(words))
        reading = rng.choice(sorted({reading.text for reading in readings("sl", written)}))
        pairs.append(tuple(" ".join([*words[:place], number, *words[place:]]) for number in (written, reading)))
    return pairs


def treebank_numbers(cases: Path, role: str) -> list[tuple[str, str]]:
    """Said as their authors wrote them. The converter's rules were revised on the half that serves as dev."""
    chosen = [case for case in read_cases(cases) if case[-1] == (role == "test")]
    return [(case.written, DIGITS.sub(case.word, case.written, count=1)) for case in chosen]


def number_row(name: str, pairs: list[tuple[str, str]], aligner: Aligner, scores: Path) -> dict[str, object]:
    """A sentence with digits is right if all its numbers are. Spaces do not count, as they cannot be heard."""
    normalize = Normalizer(TextSettings(language=aligner.language)).transcript
    words = iter(aligner.align(scores, [written for written, _ in pairs]).words)
    found, guessed = [], []
    for written, said in pairs:
        own = [next(words) for _ in written.split()]
        if DIGITS.search(written):
            # A word without digits that was not found is no fault of a number's.
            heard = [word.spoken if word.confidence or DIGITS.search(word.text) else word.text for word in own]
            reference, *ours = (normalize(text).replace(" ", "") for text in (said, " ".join(heard), written))
            found.append(ours[0] == reference)
            guessed.append(ours[1] == reference)
    shares = {"align %": 100 * np.mean(found), "verbalize %": 100 * np.mean(guessed)}
    return {"numbers": name, "sentences": len(found), **shares}


def synthetic_number_row(name: str, pairs: list[tuple[str, str]], aligner: Aligner, args) -> dict[str, object]:
    references = [NORMALIZE(said) for _, said in pairs]
    samples, _ = spoken(references, args.experiment, args.role)
    _, scores = joined(samples, references, str(args.experiment), args.work / f"{args.role}-{name}.wav")
    return number_row(name, pairs, aligner, scores)


def synthetic(args) -> None:
    aligner = Aligner(args.experiment)
    sentences = sentences_of(args.experiment / "data" / args.role)[:SYNTHETIC_SENTENCES]
    samples, starts = spoken(sentences, args.experiment, args.role)
    clips, scores = joined(samples, sentences, str(args.experiment), args.work / f"{args.role}.wav")
    rows = loose_rows(aligner, scores, clips, sentences_of(args.experiment / "data" / "train"))
    print_results(f"Synthetic speech, {clips[-1].end / 60:.0f} minutes", rows, args.json)
    print_results("Word starts", [word_start_row(aligner.align(scores, sentences), clips, starts)], args.json)
    carriers = [" ".join(sentence.split()[:8]) for sentence in sentences]
    numbers = {
        "drawn": drawn_numbers(carriers, args.role == "test"),
        "treebank": treebank_numbers(args.cases, args.role),
    }
    print_results(
        "Numbers", [synthetic_number_row(name, pairs, aligner, args) for name, pairs in numbers.items()], args.json
    )


def main() -> None:
    parser = argument_parser(__doc__)
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("speech")
    command.add_argument("model", help="an experiment, or a CTC model")
    command.add_argument("set", type=Path, help="such as exp/hsb/data/test")
    command.add_argument("other", type=Path, help="another set")
    command.add_argument("work", type=Path)
    command.add_argument("--lang", help="of a CTC model")
    command.set_defaults(run=real_speech)
    command = commands.add_parser("synthetic")
    command.add_argument("experiment", type=Path, help="one that was trained on synthetic Slovene")
    command.add_argument("cases", type=Path, help="data/numbers/sl.tsv")
    command.add_argument("work", type=Path)
    command.add_argument("--role", choices=("dev", "test"), default="test", help="whose voices and sentences")
    command.set_defaults(run=synthetic)
    args = parser.parse_args()
    args.run(args)


if __name__ == "__main__":
    main()
