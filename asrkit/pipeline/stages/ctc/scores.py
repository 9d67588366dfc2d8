"""Stage 1 with an outside CTC model: its scores of each decoded set, and then what its columns are.

They take the names that a trained model and its scores have, so that stage 4 finds them there. Stage 3 is empty.

The vocabulary then keeps the words that the tokens can spell in either letter case, or those that `lexicon` has in
them.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.corpora.manifests import read_plain_manifest
from asrkit.formats.ctc.score_files import ScoreFiles, npy_files
from asrkit.formats.ctc.token_files import read_tokens, token_file_in, token_files
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.pipeline.config.recipe import MAIN_MODEL
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan, existing
from asrkit.recognition.ctc.matrices import LogPosteriors, fitting_widths, frames_won, width_error
from asrkit.recognition.ctc.settings import USUAL_FRAME_SECONDS, ColumnSettings, CtcSettings
from asrkit.recognition.ctc.transformers_folder import TransformersFolder
from asrkit.search.scores import ScoreStore, write_scores

MODEL = f"acoustic/{MAIN_MODEL}"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class TokenFile:
    files: list[Path]  # the one that was named, and any that belong with it
    encoding: str | None
    vocab_language: str | None

    def read(self) -> list[str]:
        return read_tokens(self.files[0], self.encoding, self.vocab_language)


def _token_file(settings: CtcSettings, transformers: TransformersFolder | None, encoding: str | None) -> TokenFile:
    path = settings.tokens
    if path is None:
        folder = transformers.folder if transformers else settings.scores
        assert folder is not None
        path = token_file_in(folder, "Give --set ctc.tokens=FILE")
    return TokenFile(token_files(existing(path, "ctc.tokens")), encoding, settings.vocab_language)


def _transformers_folder(settings: CtcSettings) -> TransformersFolder | None:
    if settings.model is None:
        return None
    folder = TransformersFolder(
        path=str(settings.model), vocab_language=settings.vocab_language, allow_pickle=settings.allow_pickle
    )
    folder.files()  # downloads the model, and refuses a wrong one, before any work
    return folder


def _stored_scores(folder: Path, set_name: str) -> Path:
    """The archive if there is one. Whether the set exists may be known only after stage 0."""
    subfolder = folder / set_name
    archive = folder / f"{set_name}.npz"
    return subfolder if subfolder.is_dir() and not archive.exists() else archive


def scores_name(set_name: str) -> str:
    return f"scores/{MAIN_MODEL}/{set_name}"


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    settings = recipe.ctc
    assert settings is not None
    transformers = _transformers_folder(settings)
    if settings.scores is not None and not settings.scores.is_dir():
        raise UserError("not a folder", "Give ctc.scores the folder that holds dev.npz and test.npz", settings.scores)
    tokens = _token_file(settings, transformers, recipe.encoding)
    decoded_sets = (name for system in plan.systems for name in plan.decoded_sets(system))
    names = {set_name: scores_name(set_name) for set_name in decoded_sets}
    for set_name, name in names.items():
        if transformers is not None:
            data = plan.root / "data" / set_name
            yield ScoreAudio(name=name, cores="all", device=recipe.device, model=transformers, tokens=tokens, data=data)
        elif settings.scores is not None:
            yield ImportScores(
                name=name,
                source=str(_stored_scores(settings.scores, set_name)),
                tokens=tokens,
                reference=plan.reference(set_name),
                frame_seconds=settings.frame_seconds or USUAL_FRAME_SECONDS,
            )
    yield DescribeModel(
        name=MODEL,
        scores=plan.root / next(iter(names.values())),
        tokens=tokens,
        columns=settings.narrowed_to(ColumnSettings),
        lexicon=plan.lexicon,
        transformers=transformers,
    )


@dataclass(frozen=True, kw_only=True)
class ImportScores(Step):
    stage = 1
    kind = "features"
    reads_names = True  # a file's name is its id

    source: str  # text, since a folder may hold more than scores
    tokens: TokenFile
    reference: Path
    frame_seconds: float

    def indirect_inputs(self) -> list[Path]:
        source = Path(self.source)
        return npy_files(source) if source.is_dir() else [source]

    def run(self, output: Path, jobs: int) -> None:
        stored = ScoreFiles(self.source)
        segments = read_kaldi_text(self.reference)
        if missing := [segment for segment in segments if segment not in stored]:
            cause = f"no scores for {len(missing)} of the set's {len(segments)} segments: {some(missing, 3)}"
            remedy = f"Store them under the ids in {self.reference}; these have ids such as {some(list(stored), 2)}"
            raise UserError(cause, remedy, self.source)
        if unused := [segment for segment in stored if segment not in segments]:
            _log.warning("%s: %d ids are not in the set, and are left out: %s", self.source, len(unused), some(unused))
        matrices = LogPosteriors(stored, self.tokens.read())
        if matrices.width is None:
            raise UserError("the scores have no frames", "Compute them again", self.source)
        with write_scores(output, self.frame_seconds) as add:
            for segment in track(segments, "Reading scores"):
                add(segment, matrices[segment])


@dataclass(frozen=True, kw_only=True)
class ScoreAudio(Step):
    stage = 1
    kind = "forward"
    version = 2

    model: TransformersFolder
    tokens: TokenFile
    data: Path

    def indirect_inputs(self) -> list[Path]:
        recordings = read_plain_manifest(self.data, "recordings")
        sources = [source for recording in recordings for source in recording["sources"]]
        return [*self.model.files(), *(Path(source["source"]) for source in sources)]

    def run(self, output: Path, jobs: int) -> None:
        """One segment at a time, since padding a batch changes the scores of many of these models."""
        from lhotse import Recording, SupervisionSegment

        from asrkit.acoustic.features.extraction import load_samples, strict_durations
        from asrkit.acoustic.launch import torch_threads

        tokens = self.tokens.read()
        network = self.model.load(self.device)
        if network.width not in fitting_widths(tokens):
            raise width_error(network.width, tokens, f"the scores of {self.model.path}")
        recordings = {item["id"]: Recording.from_dict(item) for item in read_plain_manifest(self.data, "recordings")}
        segments = [SupervisionSegment.from_dict(item) for item in read_plain_manifest(self.data, "supervisions")]
        with strict_durations(), torch_threads(jobs), write_scores(output, network.frame_seconds) as add:
            for segment in track(segments, f"Scores of {self.data.name}"):
                recording = recordings[segment.recording_id]
                add(segment.id, network.score(load_samples(recording, segment), recording.sampling_rate))


@dataclass(frozen=True, kw_only=True)
class DescribeModel(Step):
    stage = 1
    kind = "features"

    scores: Path  # of a dev set, to show the blank
    tokens: TokenFile
    columns: ColumnSettings
    lexicon: Path | None
    transformers: TransformersFolder | None

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.acoustic.units.lexicon_file import read_lexicon
        from asrkit.recognition.ctc.blank_and_boundary import identify_columns
        from asrkit.recognition.ctc.letter_case import check_phones
        from asrkit.recognition.ctc.model import CtcModel

        store = ScoreStore(self.scores)
        listed = self.tokens.read()
        wins = frames_won(store, next(iter(store.values())).shape[1])
        lexicon = None if self.lexicon is None else read_lexicon(self.lexicon, self.tokens.encoding)
        tokens = identify_columns(
            listed, wins, self.columns, has_lexicon=lexicon is not None, declared_blank=self._declared_blank(listed)
        )
        if lexicon is not None:
            check_phones(tokens, lexicon)
        model = CtcModel(
            tokens=tokens, frame_seconds=store.frame_seconds, lexicon=lexicon, transformers=self.transformers
        )
        model.write(output)

    def _declared_blank(self, tokens: list[str]) -> str | None:
        """Transformers trains with the padding token as the blank. Converted models may name the wrong one."""
        if self.transformers is None:
            return None
        column = self.transformers.config().get("pad_token_id")
        return tokens[column] if isinstance(column, int) and 0 <= column < len(tokens) else None
