"""The tutorial from recordings and minutes to a verdict, with the smallest Whisper. eSpeak stands in for people."""

import random
import shlex

import numpy as np

from asrkit.api import cardinal
from asrkit.formats.kaldi_text import read_kaldi_text
from tests.pretrained_models import WHISPER_TINY, require_model
from tests.test_tutorials import checkout, follow, results, write_script  # noqa: F401

WORDS = "danes jutri bo sončno oblačno hladno na severu jugu že še tudi zelo malo".split()  # noqa: SIM905
TINY = [f"features.model={WHISPER_TINY}", "feature_shards=1", "acoustic.network={width: 64, layers: 1}", "runs=1"]
BY_RECIPE = {
    "text-only": ["synthetic.sentences.words={train: 400, dev: 20, test: 20}", "acoustic.training.epochs=8"],
    "from-minutes.yaml": ["acoustic.training.epochs=1", "tuning.rounds=1"],
}


def flags(settings):
    return shlex.join(part for setting in settings for part in ("--set", setting))


def test_loose_recordings(checkout):  # noqa: F811
    require_model(WHISPER_TINY)
    import soundfile

    from asrkit.synthesis import espeak, espeak_process

    tiny = flags([*TINY, "acoustic.training.batch_seconds=10", "search.spell_unknown=false"])
    cases = "".join(
        f'{recipe}) exec asrkit run "$@" --jobs 1 {tiny} {flags(own)};;\n' for recipe, own in BY_RECIPE.items()
    )
    write_script(checkout / "run.sh", f'case "$1" in\n{cases}esac')
    rng = random.Random(0)

    def sentence():
        value = rng.choice([5, 9, 10, 15])
        words = " ".join(rng.choices(WORDS, k=3)), " ".join(rng.choices(WORDS, k=2))
        return f" {value} ".join(words), f" {cardinal('sl', value, rng.choice(['nom', 'ins']))} ".join(words)

    (checkout / "my-text.txt").write_text("\n".join(sentence()[1] for _ in range(300)), encoding="utf-8")
    for folder in ("recordings", "minutes"):
        (checkout / folder).mkdir()
    said = set()
    for day in ("monday", "tuesday", "wednesday"):
        written, spoken = zip(*(sentence() for _ in range(4)), strict=True)
        clips = espeak.speak([espeak.Prompt(text, "sl+m3", 170, 50, 50) for text in spoken], seed=0)
        samples = np.concatenate([np.pad(clip, 8000) for clip in clips])
        soundfile.write(checkout / f"recordings/{day}.wav", samples, espeak_process.SAMPLE_RATE)
        (checkout / f"minutes/{day}.txt").write_text(". ".join(written[1:]), encoding="utf-8")
        said.update(spoken[1:])

    *_, verdict = follow("loose-recordings.md")

    assert " --> " in (checkout / "monday.srt").read_text(encoding="utf-8")
    kept = {" ".join(words) for words in read_kaldi_text(checkout / "my-corpus/text").values()}
    assert len(kept & said) >= 7
    assert "END-12 against baseline" in verdict
    assert results("from-minutes")["systems"][0]["words"] > 0
