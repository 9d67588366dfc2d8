"""What one step will take. The constants suit an inflected language; local/RESULTS.md checks them at full size."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from asrkit.acoustic.features.kinds import kind_of
from asrkit.lm.settings import NgramSettings
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.sizing.data_size import PCM_BYTES_AN_HOUR, InputSizes
from asrkit.pipeline.stages import acoustic, data, decoding, features, language_models, rescoring, texts
from asrkit.pipeline.stages.ctc import scores as ctc_scores
from asrkit.recognition.ctc.settings import USUAL_FRAME_SECONDS
from asrkit.search.settings import FRAME_SECONDS

GB = 1e9
# Python with its libraries, and what does not grow with the data.
_BASE_MEMORY = 0.6 * GB
_TRAINING_MEMORY = 1.5 * GB
_FACTORED_MEMORY = 2.1 * GB
_SEARCH_MEMORY_A_THREAD = 0.6 * GB
# For each order from 2: the distinct n-grams in 10 M words, and the power of the text's length that they grow by.
_REFERENCE_WORDS = 1e7
_NGRAM_GROWTH = ((2.2e6, 0.72), (5.4e6, 0.87), (7.3e6, 0.94), (8.0e6, 0.97))
_TEXT_BYTES_A_WORD = 6.5
_COUNT_ROWS_A_WORD = 0.7
_BYTES_AN_ARC = 12
_BYTES_A_STATE = 16
_ARPA_BYTES_AN_NGRAM = 30
_GIVEN_ARPA_SHRINKS_BY = 2
# The trie's arrays, the counts, and the automaton's own.
_WORK_BYTES_AN_NGRAM = 28
_FEATURE_BYTES = 2
_SCORE_BYTES_A_FRAME = 4 * 500  # graphemes with context have about this many outputs


@dataclass(frozen=True)
class Needs:
    """In bytes."""

    disk: float = 0.0
    memory: float = _BASE_MEMORY
    scratch: float = 0.0  # disk that is free again afterwards


class Sizer:
    def __init__(self, plan: Plan, steps: list[Step], inputs: InputSizes) -> None:
        """`steps` are those of the whole plan, since a decode's memory follows its model."""
        self._plan = plan
        self._inputs = inputs
        self._makers = {plan.root / step.name: step for step in steps}

    def needs(self, step: Step, threads: int) -> Needs:
        words = self._inputs.text_words
        match step:
            case data.Synthesize():
                return Needs(disk=sum(self._inputs.hours.values()) * PCM_BYTES_AN_HOUR)
            case features.ExtractFeatures():
                memory = _BASE_MEMORY + kind_of(step.settings).memory_bytes()
                return Needs(disk=self._feature_bytes(step), memory=memory)
            case features.WriteCuts():
                return Needs(disk=self._mapped_features(step.features))
            case texts.Normalize() | texts.RemoveLeaks():
                return Needs(disk=words * _TEXT_BYTES_A_WORD / self._text_count())
            case language_models.Count():
                memory = _BASE_MEMORY + min(step.memory_mb * 2**20 / 2, 3 * self._count_bytes(step.order))
                return Needs(disk=self._count_bytes(step.order), memory=memory)
            case language_models.Estimate():
                return self._estimation(step)
            case language_models.CompileArpa():
                return Needs(disk=self._model_bytes(step), memory=_BASE_MEMORY + 4 * self._model_bytes(step))
            case acoustic.Train():
                return Needs(memory=_TRAINING_MEMORY + self._mapped_features(step.train_features))
            case decoding.ComputeScores():
                frames = self._hours(Path(step.name).name) * 3600 / FRAME_SECONDS
                return Needs(disk=frames * _SCORE_BYTES_A_FRAME, memory=_TRAINING_MEMORY)
            case ctc_scores.ImportScores():
                return Needs(disk=self._ctc_score_bytes(step, step.frame_seconds))
            case ctc_scores.ScoreAudio():
                # While a model loads, the files' weights are in memory beside its own.
                weights = 2 * sum(file.stat().st_size for file in step.model.weight_files())
                return Needs(disk=self._ctc_score_bytes(step, USUAL_FRAME_SECONDS), memory=_TRAINING_MEMORY + weights)
            case decoding.Decode() | decoding.DecodeAtBaselineWeights():
                model = self._model_bytes(self._makers[step.models.lm]) if step.models.lm else 0.0
                # The search and the perplexity each map the model, and resident memory counts both.
                return Needs(memory=_BASE_MEMORY + 2 * model + threads * _SEARCH_MEMORY_A_THREAD)
            case rescoring.TrainFactored():
                return Needs(memory=_FACTORED_MEMORY)
            case rescoring.ScoreLists():
                known = [self._makers[path] for path in step.word_models.values() if path in self._makers]
                return Needs(memory=_BASE_MEMORY + sum(map(self._model_bytes, known)))
        return Needs()

    def _hours(self, set_name: str) -> float:
        return self._inputs.hours.get(set_name, 0.0)

    def _ctc_score_bytes(self, step: ctc_scores.ImportScores | ctc_scores.ScoreAudio, frame_seconds: float) -> float:
        frames = self._hours(Path(step.name).name) * 3600 / frame_seconds
        return frames * len(step.tokens.read()) * 4

    def _text_count(self) -> int:
        return len(texts.lm_texts(self._plan, self._plan.recipe.digits))

    def _feature_bytes(self, step: features.ExtractFeatures) -> float:
        versions = step.settings.training_versions if step.perturb else 1
        expected = kind_of(step.settings).expected_format()
        frames = versions * self._hours(step.data.name) * 3600 / expected.frame_seconds
        return frames * expected.size * _FEATURE_BYTES / step.shards

    def _mapped_features(self, folders: list[Path]) -> float:
        return sum(self.needs(self._makers[folder], 1).disk for folder in folders)

    def _count_bytes(self, order: int) -> float:
        return self._inputs.text_words * _COUNT_ROWS_A_WORD * 4 * (order + 1)

    def _ngrams(self, order: int) -> float:
        """Of all orders up to this one, before any pruning."""
        words = self._inputs.text_words
        higher = [count * (words / _REFERENCE_WORDS) ** power for count, power in _NGRAM_GROWTH[: max(order - 1, 0)]]
        return sum(min(count, words) for count in higher)

    def _kept_share(self, settings: NgramSettings) -> float:
        """Cut-offs and thresholds are left out of account, which errs on the safe side."""
        if settings.max_ngrams is None:
            return 1.0
        return min(1.0, settings.max_ngrams / max(self._ngrams(settings.order), 1))

    def _model_bytes(self, maker: Step) -> float:
        if isinstance(maker, language_models.CompileArpa):
            return maker.arpa.stat().st_size / _GIVEN_ARPA_SHRINKS_BY
        assert isinstance(maker, language_models.Estimate)
        order = maker.settings.order
        whole = self._ngrams(order) * _BYTES_AN_ARC + self._ngrams(order - 1) * _BYTES_A_STATE
        return whole * self._kept_share(maker.settings)

    def _estimation(self, step: language_models.Estimate) -> Needs:
        ngrams = self._ngrams(step.settings.order)
        arpa = ngrams * self._kept_share(step.settings) * _ARPA_BYTES_AN_NGRAM if step.writes_arpa else 0.0
        work = ngrams * _WORK_BYTES_AN_NGRAM
        sorting = self._count_bytes(step.settings.order) + ngrams * 4 * (step.settings.order + 1)
        return Needs(disk=self._model_bytes(step) + arpa, memory=_BASE_MEMORY + work, scratch=max(work, sorting))
