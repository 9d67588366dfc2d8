"""Stage 4 with an outside CTC model: the usual systems, and the model alone, which every report shows beside them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.formats.kaldi_text import write_kaldi_text
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import decoding
from asrkit.pipeline.stages.ctc.scores import MODEL, scores_name
from asrkit.recognition.ctc.model import CtcModel
from asrkit.search.scores import ScoreStore
from asrkit.text.settings import TextSettings

SYSTEM = "no-LM"
FOLDER = "controls/no-lm"


def steps(plan: Plan) -> Iterator[Step]:
    sets = {name: plan.root / scores_name(name) for system in plan.systems for name in plan.decoded_sets(system)}
    yield DecodeWithoutLm(name=FOLDER, model=plan.root / MODEL, sets=sets, text=plan.text_settings("verbalize"))
    yield from decoding.steps(plan)


def shown_name(plan: Plan) -> str:
    """A recipe may have a system of that name."""
    name = SYSTEM
    while name in plan.recipe.systems or name in plan.recipe.rescoring.systems:
        name += "'"
    return name


@dataclass(frozen=True, kw_only=True)
class DecodeWithoutLm(Step):
    stage = 4
    kind = "decode"

    model: Path
    sets: dict[str, Path]
    text: TextSettings

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.text.normalizer import Normalizer

        output.mkdir()
        decoder = CtcModel.read(self.model).decoder_without_lm()
        # The model may write capitals, punctuation and digits, which the transcripts do not have.
        normalize = Normalizer(self.text).transcript
        for name, scores in self.sets.items():
            decoded = decoder.decode_all(ScoreStore(scores), jobs=jobs)
            words = {segment: normalize(" ".join(found.words)).split() for segment, found in decoded}
            write_kaldi_text(output / f"{name}.hyp", words)
