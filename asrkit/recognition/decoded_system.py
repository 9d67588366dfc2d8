"""`decode/<system>/`: how a system was decoded, which is also all that it takes to decode with it again."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from asrkit.base.digests import Digests
from asrkit.base.settings import Settings
from asrkit.base.storage import read_json, write_json
from asrkit.lm.settings import Membership
from asrkit.recognition.ctc.model import CtcModel
from asrkit.search.settings import SearchSettings, Weights

if TYPE_CHECKING:
    from asrkit.lm.hot_words import HotWords
    from asrkit.search.decoder import Decoder

FILE_NAME = "system.json"
_FORMAT = ("decoded system", 1)
_COST_FILE_NAME = "cost.json"
_COST_FORMAT = ("decoding cost", 1)


@dataclass(frozen=True)
class ModelFolders:
    acoustic: Path
    lm: Path | None  # None for a grammar


class DevResult(Settings):
    weights: Weights
    wer: float
    perplexity: float | None = None
    wer_by_alpha: list[tuple[float, float]] = []
    retunings: list[Weights] = []  # from bootstrap resamples of the dev set


class DecodingCost(Settings):
    """In a file of its own, because it differs each time and must not make later steps stale."""

    real_time_factors: dict[str, float | None]  # by test set
    memory_mb: float | None

    @classmethod
    def read(cls, folder: Path) -> DecodingCost:
        return cls(**read_json(folder / _COST_FILE_NAME, *_COST_FORMAT)["cost"])

    def write(self, folder: Path) -> None:
        write_json(folder / _COST_FILE_NAME, *_COST_FORMAT, {"cost": self.model_dump()})


class DecodedSystem(Settings):
    acoustic: str  # relative to the experiment, as is `lm`, so that the folder can be moved
    lm: str | None
    grammar: str | None
    membership: Membership
    search: SearchSettings
    encoding: str | None
    tuned: dict[str, DevResult] = {}  # by dev set

    @property
    def weights(self) -> Weights:
        """For new speech: those of the first dev set."""
        return next(iter(self.tuned.values())).weights

    @classmethod
    def read(cls, folder: Path) -> DecodedSystem:
        return cls(**read_json(folder / FILE_NAME, *_FORMAT)["system"])

    def write(self, folder: Path, models: ModelFolders, known: Digests) -> None:
        content = {"system": self.model_dump(mode="json"), "model_digests": self._model_digests(models, known)}
        write_json(folder / FILE_NAME, *_FORMAT, content)

    def folders(self, root: Path) -> ModelFolders:
        return ModelFolders(root / self.acoustic, None if self.lm is None else root / self.lm)

    def changed_models(self, folder: Path, models: ModelFolders) -> list[str]:
        """The models whose content is no longer what `write` saw. A file without digests vouches for any."""
        stored = read_json(folder / FILE_NAME, *_FORMAT).get("model_digests")
        if not stored:
            return []
        # Files that were added, such as the user's notes, change no model.
        now = self._model_digests(models, Digests())
        return [name for name, files in now.items() if not stored.get(name, {}).items() <= files.items()]

    def _model_digests(self, models: ModelFolders, known: Digests) -> dict[str, dict[str, str]]:
        digests = {self.acoustic: _file_digests(models.acoustic, known)}
        if self.lm is not None and models.lm is not None:
            digests[self.lm] = _file_digests(models.lm, known)
        return digests

    def decoder(self, models: ModelFolders, device: str, hot_words: HotWords | None = None) -> Decoder:
        """Hot words are added for the tuned `weights`."""
        from asrkit.acoustic.units.inventory import load_units
        from asrkit.grammar import load_grammar
        from asrkit.lm.store import load_model
        from asrkit.search.decoder import Decoder
        from asrkit.search.lexicon import Alphabet

        if models.lm is not None:
            language_model = load_model(models.lm, self.membership)
        else:
            language_model = load_grammar(str(self.grammar), self.encoding).language_model()
        is_ctc = CtcModel.is_in(models.acoustic)
        if hot_words is not None:
            language_model = hot_words.added_to(language_model, self.weights.lm_weight, str.lower if is_ctc else None)
        if is_ctc:
            return CtcModel.read(models.acoustic).decoder(language_model, self.search)
        units = load_units(models.acoustic)
        lexicon, _ = units.lexicon(language_model.words)  # the decoder reports the words that are missing from it
        alphabet = None
        if self.search.spell_unknown and units.listed is None:
            alphabet = Alphabet.of_graphemes(units.names, units.outputs, language_model.words)
        return Decoder(units.outputs, lexicon, language_model, self.search, device=device, alphabet=alphabet)


def _file_digests(folder: Path, known: Digests) -> dict[str, str]:
    # The search never reads the ARPA copy, which is large and may have been left behind in a move.
    files = [file for file in sorted(folder.glob("[!.]*")) if ".arpa" not in file.suffixes]
    return {file.name: known.of(file) for file in files}
