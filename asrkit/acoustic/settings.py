"""Settings of the features and of the acoustic model."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field, model_validator

from asrkit.acoustic.pretrained.windows import WINDOW_SECONDS
from asrkit.base.settings import Neutral, Settings

# The feature settings that multiply the training set, and leave what a frame means alone.
AUGMENTATION_KEYS = {"speeds", "distortion"}
# The masking settings that only a spectrum can follow.
SPECTRAL_MASKING_KEYS = ("warp", "formant_shift", "coloring_db")

Decibels = Annotated[float, Field(ge=-60, le=120)]


class DistortionSettings(Settings):
    """Copies of the training set, each utterance with a random room, background, volume and microphone."""

    copies: int = Field(default=0, ge=0, le=100)
    """Distorted copies at each speed, beside the clean one. An epoch covers all of them."""
    reverberation: float = Field(default=0.5, ge=0, le=1)
    """Share of their utterances that get reverberation."""
    rooms: Literal["decay", "simulated"] = "decay"
    """An impulse response is decaying noise, or comes from Lhotse's room simulation, which needs torchaudio."""
    noise: float = Field(default=0.7, ge=0, le=1)
    """Share of their utterances that get noise, of a random colour and a swelling level."""
    snr_db: tuple[Decibels, Decibels] = (5.0, 30.0)
    """The range of the ratio of speech to noise."""
    volume_db: float = Field(default=6.0, ge=0, le=60)
    """Largest change of volume."""
    coloring_db: float = Field(default=6.0, ge=0, le=60)
    """Largest boost or cut in the microphone's frequency response."""


class FeatureSettings(Settings):
    """How audio becomes a sequence of vectors."""

    kind: Literal["mfcc", "fbank", "lpcc", "encoder"] = "mfcc"
    """Mel cepstra, log mel filter banks, LPC cepstra, or the hidden states of a pretrained encoder."""
    model: Annotated[str | None, Neutral(None)] = None
    """For encoder: Whisper or a model of the wav2vec2 family, as a folder or a name on the Hugging Face hub."""
    layer: Annotated[int | None, Neutral(None)] = Field(default=None, ge=1, le=1000)
    """For encoder: the layer whose output is taken, from 1. If unset, two thirds of the way up."""
    window_seconds: Annotated[float, Neutral(WINDOW_SECONDS)] = Field(default=WINDOW_SECONDS, ge=0, le=WINDOW_SECONDS)
    """For encoder: a set's segments are joined, by speaker, into windows of up to this length. 0: each alone."""
    allow_pickle: Annotated[bool, Neutral(False)] = False
    """For encoder: load .bin weights where the model has no safetensors. Such a file could run code."""
    sample_rate: int = Field(default=16000, ge=4000, le=48000, multiple_of=100)
    """All audio is resampled to this rate, in Hz."""
    window_ms: float = Field(default=32.0, ge=10, le=100)
    """Length of the Hamming window."""
    preemphasis: float = Field(default=0.97, ge=0, le=1)
    """Coefficient of the first-order pre-emphasis filter."""
    mel_bins: int = Field(default=23, ge=13, le=128)
    """Number of mel filters, for mfcc and fbank."""
    derivatives: int = Field(default=2, ge=0, le=2)
    """Orders of time derivatives to append."""
    speeds: tuple[Annotated[float, Field(ge=0.5, le=2)], ...] = Field(
        default=(0.9, 1.0, 1.1), min_length=1, max_length=20
    )
    """Speed perturbation: the training set is stored at each speed, and an epoch covers all of them."""
    distortion: Annotated[DistortionSettings, Neutral(DistortionSettings())] = DistortionSettings()
    """Copies of the training set with reverberation and noise."""

    @model_validator(mode="after")
    def _has_a_model_if_needed(self) -> FeatureSettings:
        if self.kind == "encoder" and not self.model:
            raise ValueError("kind encoder needs a model, such as openai/whisper-small")
        return self

    @property
    def training_versions(self) -> int:
        """How often each training utterance is stored."""
        return len(set(self.speeds)) * (1 + self.distortion.copies)


class UnitSettings(Settings):
    """What the HMMs stand for."""

    kind: Literal["graphemes", "phones", "words", "head-body-tail"] = "graphemes"
    """Letters, the phones of a lexicon, whole words, or words with context-dependent heads and tails."""
    context: bool = True
    """For graphemes and phones: a unit's entry output depends on the previous unit, across words too."""
    min_context_count: int = Field(default=50, ge=1)
    """A context seen fewer times in the training transcripts is pooled with the unit's other rare contexts."""
    fillers: int = Field(default=0, ge=0, le=8)
    """Filler models that compete with silence in pauses, to absorb breath and noise."""
    word_models: str = "en-numbers"
    """For words and head-body-tail: a table in conf/units, or a path, of model lengths and shared heads and tails."""


class NetworkSettings(Settings):
    """The network that scores the HMM outputs. Presets are in conf/networks."""

    kind: Literal["tdnn", "tdnnf", "conformer"] = "tdnn"
    """A time-delay network, its factorised form, or a Conformer."""
    width: int = Field(default=160, ge=8, le=4096)
    """Size of the hidden layers."""
    layers: int = Field(default=4, ge=1, le=48)
    """Number of hidden blocks."""
    bottleneck: int = Field(default=64, ge=4, le=1024)
    """For tdnnf: size of the semi-orthogonal bottleneck."""
    heads: int = Field(default=4, ge=1, le=32)
    """For conformer: number of attention heads."""
    dropout: float = Field(default=0.0, ge=0, le=0.9)
    """Share of each block's outputs that is dropped in training."""
    front_channels: Annotated[int, Neutral(0)] = Field(default=0, ge=0, le=512)
    """For filter banks: channels of two convolutions over time and frequency that come first. 0: none."""

    @model_validator(mode="after")
    def _heads_divide_width(self) -> NetworkSettings:
        if self.kind == "conformer" and self.width % self.heads:
            raise ValueError(f"width ({self.width}) must be a multiple of heads ({self.heads})")
        return self


class CriterionSettings(Settings):
    """What training minimises."""

    kind: Literal["lfmmi", "ml", "mce"] = "lfmmi"
    """Lattice-free MMI, maximum likelihood, or minimum classification error, which fine-tunes a trained model."""
    fast_denominator: bool = True
    """For lfmmi on the CPU: sum the denominator in a Numba kernel, which gives what k2 does in less time."""
    likelihood_weight: float = Field(default=0.1, ge=0, le=1)
    """For lfmmi: share of maximum likelihood mixed in, against overfitting."""
    prior_scale: float = Field(default=0.5, ge=0, le=1)
    """For ml: the power of the output priors by which posteriors are divided."""
    nbest: int = Field(default=4, ge=1, le=100)
    """For mce: competing strings per utterance."""
    slope: float = Field(default=0.2, gt=0, le=100)
    """For mce: slope of the sigmoid that turns the score margin into a smooth error count."""
    sharpness: float = Field(default=1.0, gt=0, le=100)
    """For mce: the larger, the more the best competitor outweighs the others."""


class MaskingSettings(Settings):
    """SpecAugment and other random changes to the training features, drawn afresh each epoch."""

    time_share: float = Field(default=0.05, ge=0, le=0.5)
    """Expected share of frames that are blanked."""
    time_width: int = Field(default=8, ge=1, le=100)
    """Longest blanked stretch, in hundredths of a second."""
    bands: int = Field(default=1, ge=0, le=10)
    """Blanked bands per utterance: of frequencies, or of an encoder's channels."""
    band_share: float = Field(default=0.15, ge=0, le=0.5)
    """Widest blanked band, as a share of them all."""
    stretch: float = Field(default=0.1, ge=0, le=0.5)
    """Largest relative change of tempo."""
    warp: float = Field(default=0.0, ge=0, le=0.3)
    """Vocal tract length perturbation: the largest shift of the middle frequencies, as a share of the spectrum."""
    formant_shift: Annotated[float, Neutral(0.0)] = Field(default=0.0, ge=0, le=0.1)
    """Typical shift of each part of the spectrum on its own, as a share of it."""
    coloring_db: Annotated[float, Neutral(0.0)] = Field(default=0.0, ge=0, le=30)
    """Typical boost or cut of each part of the spectrum."""
    contrast: Annotated[float, Neutral(0.0)] = Field(default=0.0, ge=0, le=0.9)
    """Largest relative change of the distance between loud and quiet."""


class TrainingSettings(Settings):
    """The optimiser and its schedule."""

    epochs: int = Field(default=6, ge=1, le=10000)
    """Passes over the training features."""
    batch_seconds: float = Field(default=60.0, gt=0, le=100000)
    """Speech in one update, over all processes together."""
    sorted_batches: Annotated[int, Neutral(0)] = Field(default=0, ge=0, le=100000)
    """Batch by length within this many batches' worth of speech, as suits a GPU. 0: only a Conformer does, in 20."""
    speaker_balance: Annotated[float, Neutral(0.0)] = Field(default=0.0, ge=0, le=1)
    """At 0 an epoch has each utterance once. Towards 1 it is drawn so that all speakers get equal time."""
    max_seconds: float = Field(default=120.0, gt=0, le=600)
    """Longer segments are skipped and listed, since their cost grows with the square of their length."""
    optimizer: Literal["muon", "adamw"] = "muon"
    """Muon orthogonalises the updates of the hidden layers and leaves the rest to AdamW."""
    learning_rate: float = Field(default=0.005, gt=0, le=1)
    """Peak rate: it rises over the first twentieth of training, then falls linearly."""
    weight_decay: float = Field(default=0.05, ge=0, le=10)
    """Decoupled weight decay."""
    average_epochs: int = Field(default=1, ge=1, le=10000)
    """The final model is the mean of the checkpoints of this many last epochs."""
    mixed_precision: bool = True
    """On a GPU, run the network in 16 bits. Path sums never use fewer than 32."""


class AcousticSettings(Settings):
    """Units, network and criterion are independent choices."""

    normalization: Literal["speaker", "utterance", "global"] = "speaker"
    """CMVN: over what the features are brought to zero mean and unit variance."""
    units: UnitSettings = UnitSettings()
    """What the HMMs stand for."""
    network: NetworkSettings = NetworkSettings()
    """The network that scores the HMM outputs."""
    ensemble: Annotated[int, Neutral(1)] = Field(default=1, ge=1, le=32)
    """So many networks are trained, one after another, and their scores averaged."""
    criterion: CriterionSettings = CriterionSettings()
    """What training minimises."""
    masking: MaskingSettings = MaskingSettings()
    """SpecAugment and other random changes to the training features."""
    training: TrainingSettings = TrainingSettings()
    """The optimiser and its schedule."""


class AdaptationSettings(Settings):
    """Fitting each new voice to the model, without transcripts. A change here trains nothing again."""

    warps: tuple[Annotated[float, Field(ge=-0.3, le=0.3)], ...] = Field(default=(0.0,), min_length=1, max_length=50)
    """VTLN: shifts of the middle frequencies, as shares of the spectrum. Each speaker gets the one that fits best."""
    epochs: Annotated[int, Neutral(0)] = Field(default=0, ge=0, le=100)
    """Self-training: passes over each speaker's other segments, with a first decode's pseudo-labels."""
    learning_rate: Annotated[float, Neutral(0.0003)] = Field(default=0.0003, gt=0, le=1)
    """Peak rate of self-training."""
