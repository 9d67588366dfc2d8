"""A recipe: every package's settings, and the systems to compare."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StringConstraints, model_validator

from asrkit.acoustic.settings import AcousticSettings, AdaptationSettings, FeatureSettings
from asrkit.base.errors import suggest
from asrkit.base.settings import Neutral, Settings
from asrkit.corpora.settings import CorpusSettings, Draw, RealSpeechSettings
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.settings import DEFAULT_MEMORY_MB, Membership, NgramSettings
from asrkit.numbers import LANGUAGES
from asrkit.numbers.settings import NumberSettings
from asrkit.pipeline.config.cluster import SlurmSettings
from asrkit.recognition.ctc.defaults import SPELLING_SEARCH, SURE_MODEL_WEIGHTS, leaves_weights_open
from asrkit.recognition.ctc.settings import CtcSettings
from asrkit.rescoring.settings import RescoringSettings
from asrkit.scoring.settings import ScoringSettings
from asrkit.search.settings import MAX_NBEST, Alpha, SearchSettings, TuningSettings, Weights
from asrkit.synthesis.settings import SentenceSettings, SpeechSettings
from asrkit.tagger.settings import TaggerSettings
from asrkit.text.prose import TextFormat
from asrkit.text.settings import Digits, LeakKind

MAIN_MODEL = "main"
SEED_LIMIT = 2**31
# In a mapping of a later layer, this key drops what the earlier layers had there.
_REPLACE = "replace"
# A system has one of these at most.
_MODEL_KINDS = ("scheme", "grammar", "arpa")
# The second pass has scores of its own with these names.
_RESERVED_SCORE = re.compile(r"acoustic|lm|length|(fixed-|simple-)?(pos|msd|word)\d?")

# Names become folder names.
Name = Annotated[str, StringConstraints(pattern=r"^\w[\w+.-]{0,79}$")]


def _as_list(value: Any) -> Any:
    """One item may stand without its list."""
    if value is None:
        return []
    return [value] if isinstance(value, str) else value


Paths = Annotated[tuple[Path, ...], BeforeValidator(_as_list)]
Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]


class SettingError(Exception):
    """Settings that are each valid but do not fit together."""

    def __init__(self, key: tuple[str, ...], cause: str, remedy: str) -> None:
        self.key = key
        self.cause = cause
        self.remedy = remedy


def merged(base: Any, layer: Any) -> Any:
    if not (isinstance(base, Mapping) and isinstance(layer, Mapping)) or layer.get(_REPLACE) is True:
        return layer
    return {**base, **{key: merged(base.get(key), value) for key, value in layer.items()}}


def _without_markers(value: Any) -> Any:
    if not isinstance(value, Mapping):
        return value
    return {key: _without_markers(item) for key, item in value.items() if (key, item) != (_REPLACE, True)}


def _entries_over(base: Any, entries: Any) -> Any:
    """Each named entry laid over the section that it varies. An entry set to false is taken out."""
    if not isinstance(entries, Mapping):
        return entries
    kept = {name: entry for name, entry in entries.items() if entry is not False and name != _REPLACE}
    return {name: merged(base or {}, entry or {}) for name, entry in kept.items()}


def _systems_over(lm: Mapping[str, Any], entries: Any) -> Any:
    """A system's own scheme, grammar or ARPA file replaces whichever of the three `lm` has."""
    systems = _entries_over(lm, entries)
    for name, system in systems.items() if isinstance(systems, Mapping) else ():
        own = entries[name]
        if isinstance(own, Mapping) and any(own.get(kind) for kind in _MODEL_KINDS):
            systems[name] = {**system, **{kind: own.get(kind) for kind in _MODEL_KINDS}}
    return systems


def _with_ctc_defaults(content: dict[str, Any]) -> dict[str, Any]:
    """A CTC model that spells any word has beams of its own, and tuning starts from a sure model's weights."""
    search = content.get("search")
    is_closed = content.get("lexicon") or (isinstance(search, Mapping) and search.get("spell_unknown") is False)
    if content.get("ctc") is None or is_closed:
        return content
    defaults: dict[str, Settings] = {"search": SPELLING_SEARCH}
    if isinstance(weights := content.get("weights", {}), Mapping) and leaves_weights_open(weights):
        defaults["weights"] = SURE_MODEL_WEIGHTS
    return merged({name: section.model_dump(exclude_unset=True) for name, section in defaults.items()}, content)


class Corpus(CorpusSettings):
    source: Path | None = None
    """Where the corpus is; the same as --corpus. In a synthetic recipe, where the `extra` corpus is."""
    seed: int = Field(0, ge=0, lt=SEED_LIMIT)
    """Chooses held-out speakers and synthetic sentences and voices, so that `seed` leaves the data alone."""
    draw: Annotated[Draw, Neutral("shuffle")] = "hash"
    """Of those speakers and of sentences from `text`. By `hash`, they stay put. A rerun keeps its folder's."""


class Synthetic(Settings):
    sentences: SentenceSettings = SentenceSettings()
    """What the voices say."""
    speech: SpeechSettings = SpeechSettings()
    """How they sound."""
    real_speech: tuple[RealSpeechSettings, ...] | None = None
    """Corpora of people, each with `source`, `language`, `respell` and keys of `corpus`. If set, --corpus adds one."""


class AcousticVariant(AcousticSettings):
    start_from: str | None = None
    """The model to fine-tune: `main` or an earlier variant."""
    competitors: str | None = None
    """For MCE: the grammar that competing strings come from. If unset, a loop of the training words."""


class ModelChoice(NgramSettings):
    alpha: Alpha | Literal["tuned"] = 1.0
    """Factor on log P(word | class): a number, or `tuned` to choose it on dev."""
    membership: Membership = "uniform"
    """Whether P(word | class) is `uniform` within a class or follows the `counts`."""
    grammar: str | None = None
    """A BNF grammar, by name or path, that replaces the n-gram model."""
    arpa: Path | None = None
    """A ready-made model with its own vocabulary: an ARPA file, a KenLM binary or a `language_model` folder."""

    @property
    def is_estimated(self) -> bool:
        return self.grammar is None and self.arpa is None


class LmSettings(ModelChoice):
    vocab_size: int | None = Field(100_000, ge=1)
    """The most frequent words to keep. All systems share them and the members of all their classes."""
    add_schemes: Names = ()
    """Also put these schemes' members in the vocabulary, so that dropping systems changes no model."""
    add_lexicon_words: bool = False
    """Also put every word of `lexicon` in the vocabulary."""
    add_transcripts: bool = False
    """Count the training transcripts beside `text`. Without `text` they are always used."""
    remove_leaks: LeakKind | None = None
    """Leave out text that holds a dev or test segment (`sentences`), or six words in a row (`phrases`)."""
    write_arpa: bool | Literal["keep"] = True
    """Write lm.arpa beside each model. `keep` writes none, but does not redo a model that has one."""
    memory_mb: int = Field(DEFAULT_MEMORY_MB, ge=50)
    """Counting and estimation go to disk beyond this much memory."""


class SystemSettings(ModelChoice):
    acoustic: str = MAIN_MODEL
    """The acoustic model: `main` or one of `acoustic_variants`."""
    digits: Digits | None = None
    """Replaces `digits` for this system's LM text."""
    vocab_size: int | None = Field(None, ge=1)
    """A vocabulary of its own size. If unset, the shared one of `lm.vocab_size`."""
    baseline: str | None = None
    """The system that it is tested against. If unset, the first."""
    family: str | None = None
    """Holm's correction takes a family's comparisons together, and `main` opens the report. If unset, `first pass`."""
    sets: Names = ()
    """The test sets to decode. If empty, all. Weights for test_X are tuned on dev_X, or else on dev."""


class Tuning(TuningSettings):
    at_baseline_weights: bool = True
    """Also decode with each baseline's weights, to show what the tuning alone changed."""


class RescoredSystem(Settings):
    first_pass: str
    """The system whose N-best lists are rescored."""
    models: Names = ()
    """Factored models (pos, msd, word, simple-msd, ...), systems whose n-gram is used, or `external_models`."""
    baseline: str | None = None
    """The system that it is tested against. If unset, its first pass."""
    family: str | None = None
    """Its family for Holm's correction. If unset, `second pass`."""


class Rescoring(RescoringSettings):
    systems: dict[Name, RescoredSystem] = {}
    """The second-pass systems, by name. `NAME: false` takes one out."""
    sets: Names = ()
    """The test sets to rescore. If empty, all."""
    nbest: int = Field(1000, ge=1, le=MAX_NBEST)
    """Hypotheses for each segment."""
    tagged: Paths = ()
    """CoNLL-U or form/lemma/MSD files for the tagger. Without them, factored systems are left out."""
    tagger_lexicon: Paths = ()
    """More tagged files, which the tagger uses only as a word list."""
    external_models: dict[Name, Path] = {}
    """Word models for rescoring, by name: ARPA files or KenLM binaries."""
    factored_text: Literal["lm", "tagged", "both"] = "lm"
    """The factored models learn from the automatically tagged `lm` text, the `tagged` files, or `both`."""
    tagger: TaggerSettings = TaggerSettings()
    """Training of the tagger."""
    factored: FactoredSettings = FactoredSettings()
    """Training of the factored models."""


class Recipe(Settings):
    title: str = "Speech recognition experiment"
    """The report's heading."""
    language: str | None = None
    """The language's code, such as sl. Digits and numerals are handled in the languages that have a number file."""
    seed: int = Field(0, ge=0, lt=SEED_LIMIT)
    """For training, tuning and the significance tests."""
    runs: int = Field(1, ge=1, le=100)
    """Times that the acoustic models are trained and the systems tuned. Verdicts then cover their variation too."""
    device: str = Field("cpu", pattern=r"^(cpu|cuda(:\d+)?)$")
    """Where networks and k2 run, cpu or cuda; the same as --device."""
    encoding: str | None = None
    """The encoding of those input files that are not Unicode, such as cp1250."""
    text: Paths = ()
    """Language-model text, as files or as folders of .txt files; the same as --text."""
    text_format: TextFormat | None = None
    """What the `text` files are. If unset, it is recognised."""
    digits: Digits = "verbalize"
    """In LM text, numbers in digits are written out, left out, or made `<unk>`. Transcripts always get words."""
    number_model: Path | None = None
    """A context model from `asrkit verbalize --learn`, to choose the case and gender of numbers."""
    learn_numbers: bool = False
    """For the LM text, learn such a model from the numerals that this text spells out."""
    lexicon: Path | None = None
    """Pronunciations, for phone units. A relative path may also start from the corpus."""
    feature_shards: int = Field(4, ge=1, le=10_000)
    """Steps that the training set's features are split into. Other sets get half as many."""
    write_cuts: bool = True
    """Keep each set as Lhotse cuts in cuts/SET, with a copy of its features."""
    write_lattices: bool = False
    """Keep each decode's lattices, in HTK's format."""
    pairs: tuple[tuple[str, str], ...] = ()
    """Further [baseline, system] pairs to test."""
    corpus: Corpus = Corpus()
    """The speech corpus."""
    synthetic: Synthetic | None = None
    """If given, the corpus is synthesised."""
    numbers: NumberSettings = NumberSettings()
    """How digits are read."""
    features: FeatureSettings = FeatureSettings()
    """Acoustic features. A name, such as fbank, takes a preset from conf/features."""
    acoustic: AcousticSettings = AcousticSettings()
    """The main acoustic model. A name, such as cpu or gpu, takes a preset from conf/acoustic."""
    acoustic_variants: dict[Name, AcousticVariant] = {}
    """Further acoustic models, by name. Each takes any key of `acoustic`, and these."""
    adaptation: Annotated[AdaptationSettings, Neutral(AdaptationSettings())] = AdaptationSettings()
    """How dev, test and new speakers are fitted to these acoustic models."""
    ctc: Annotated[CtcSettings | None, Neutral(None)] = None
    """If given, another toolkit's CTC model takes the place of `features` and `acoustic`."""
    lm: LmSettings = LmSettings()
    """The language model of every system that does not say otherwise."""
    systems: dict[Name, SystemSettings] = Field({}, min_length=1)
    """What to compare, the baseline first. Each takes the keys of `lm` from `order` to `arpa`, and these."""
    search: SearchSettings = SearchSettings()
    """The first pass. With `ctc`, some [defaults differ](ctc-models.md#weights-and-speed)."""
    weights: Weights = Weights()
    """Where tuning starts. Alpha is set by `lm.alpha`. With `ctc`, some defaults differ."""
    tuning: Tuning = Tuning()
    """Choosing weights on dev."""
    rescoring: Rescoring = Rescoring()
    """The second pass."""
    scoring: ScoringSettings = ScoringSettings()
    """Significance tests and intervals."""
    slurm: SlurmSettings = SlurmSettings()
    """For --cluster slurm."""

    @model_validator(mode="before")
    @classmethod
    def _fill_in_entries(cls, content: dict[str, Any]) -> dict[str, Any]:
        content = dict(content)
        lm = content.get("lm")
        shared = {key: lm[key] for key in ModelChoice.model_fields if key in lm} if isinstance(lm, dict) else {}
        content["systems"] = _systems_over(shared, content.get("systems") or {"baseline": {}})
        content["acoustic_variants"] = _entries_over(content.get("acoustic"), content.get("acoustic_variants") or {})
        if isinstance(rescoring := content.get("rescoring"), dict):
            content["rescoring"] = {**rescoring, "systems": _entries_over({}, rescoring.get("systems") or {})}
        return _with_ctc_defaults(_without_markers(content))

    @model_validator(mode="after")
    def _check_names(self) -> Recipe:
        if self.weights.alpha != Weights().alpha:
            raise SettingError(("weights", "alpha"), "has no effect here", "Set lm.alpha, or a system's alpha")
        if self.learn_numbers and self.language not in LANGUAGES:
            remedy = f"Set `language` to one of {', '.join(LANGUAGES)}"
            raise SettingError(("learn_numbers",), "needs a language with a number file", remedy)
        models = [MAIN_MODEL]
        for name, variant in self.acoustic_variants.items():
            _require(("acoustic_variants", name, "start_from"), variant.start_from, models)
            _require_new(("acoustic_variants", name), models)
            models.append(name)
        everything = [*self.systems, *self.rescoring.systems]
        for name, system in self.systems.items():
            _require(("systems", name, "acoustic"), system.acoustic, models)
            _require(("systems", name, "baseline"), system.baseline, set(self.systems) - {name})
        for name, rescored in self.rescoring.systems.items():
            _require_new(("rescoring", "systems", name), self.systems)
            _require(("rescoring", "systems", name, "first_pass"), rescored.first_pass, self.systems)
            _require(("rescoring", "systems", name, "baseline"), rescored.baseline, set(everything) - {name})
        for name in (name for pair in self.pairs for name in pair):
            _require(("pairs",), name, everything)
        return self

    @model_validator(mode="after")
    def _check_models(self) -> Recipe:
        """What would otherwise show only after training, or never."""
        for name, model in self.acoustic_models.items():
            if model.criterion.kind == "mce" and model.start_from is None:
                section = ("acoustic",) if name == MAIN_MODEL else ("acoustic_variants", name)
                remedy = "Use it in one of acoustic_variants, with `start_from: main`"
                raise SettingError((*section, "criterion"), "MCE can only fine-tune a trained model", remedy)
        for name, system in self.systems.items():
            has_letters = self.ctc is not None or self.acoustic_models[system.acoustic].units.kind == "graphemes"
            if self.search.spell_unknown and system.grammar is None and not has_letters:
                cause = f"the system '{name}' has no letters to spell with"
                raise SettingError(("search", "spell_unknown"), cause, "Turn it off, or use grapheme units")
            if len(kinds := [kind for kind in _MODEL_KINDS if getattr(system, kind) is not None]) > 1:
                raise SettingError(("systems", name), f"has both {kinds[0]} and {kinds[1]}", "Set one of them to null")
            if system.vocab_size is not None and not system.is_estimated:
                cause = "a grammar or an ARPA model keeps its own vocabulary"
                raise SettingError(("systems", name, "vocab_size"), cause, "Leave it out")
        ngram_systems = [name for name, system in self.systems.items() if system.grammar is None]
        word_models = {*ngram_systems, *self.rescoring.external_models}
        for name in self.rescoring.external_models:
            _require_new(("rescoring", "external_models", name), self.systems)
        known = word_models | _factored_models(self.rescoring.factored.order)
        for name, rescored in self.rescoring.systems.items():
            key = ("rescoring", "systems", name, "models")
            for used in rescored.models:
                _require(key, used, known)
                if used in word_models and _RESERVED_SCORE.fullmatch(used):
                    raise SettingError(key, f"'{used}' is the name of a built-in score", "Rename that system or model")
        return self

    @model_validator(mode="after")
    def _check_ctc(self) -> Recipe:
        if self.ctc is not None and self.acoustic_variants:
            cause = "with `ctc`, no acoustic model is trained"
            raise SettingError(("acoustic_variants",), cause, "Take the variants and their systems out")
        if self.ctc is not None and self.search.method == "k2":
            raise SettingError(("search", "method"), "the k2 search cannot decode a CTC model", "Set it to tree")
        return self

    @property
    def acoustic_models(self) -> dict[str, AcousticVariant]:
        return {MAIN_MODEL: AcousticVariant(**dict(self.acoustic)), **self.acoustic_variants}

    @property
    def estimated_systems(self) -> list[SystemSettings]:
        """Those whose n-gram model is estimated from the LM text."""
        return [system for system in self.systems.values() if system.is_estimated]

    @property
    def headline_scheme(self) -> str | None:
        """The scheme that most systems use; its members are the report's "modelled numerals"."""
        schemes = [system.scheme for system in self.estimated_systems if system.scheme]
        return max(schemes, key=schemes.count, default=None)


def _factored_models(order: int) -> set[str]:
    """A name without its digit stands for all orders."""
    names = {"simple-pos", "simple-msd"}
    for kind, lowest in (("pos", 2), ("msd", 1), ("word", 1)):
        for each in range(lowest, order + 1):
            names |= {f"{prefix}{kind}{digit}" for prefix in ("", "fixed-") for digit in ("", each)}
    return names


def _require(key: tuple[str, ...], name: str | None, known: Collection[str]) -> None:
    if name is not None and name not in known:
        raise SettingError(key, f"'{name}' is not one of the names that can stand here", suggest(name, known))


def _require_new(key: tuple[str, ...], taken: Collection[str]) -> None:
    if key[-1] in taken:
        raise SettingError(key, "the name is taken", "Choose another")
