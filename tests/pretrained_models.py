"""The real models that tests download, and a random Whisper."""

import os

import pytest

from asrkit.acoustic.features.kinds.encoder import EncoderModel
from asrkit.base.errors import UserError

WHISPER_TINY = "openai/whisper-tiny"
WAV2VEC2 = "facebook/wav2vec2-base-960h"


def require_model(name, kind=EncoderModel):
    """Outside CI, a model that cannot be downloaded skips the test."""
    pytest.importorskip("lhotse")
    try:
        kind(path=name).files()
    except UserError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


def save_tiny_whisper(folder, seed=0):
    """Returns its encoder and its feature extractor."""
    import torch
    import transformers

    sizes = {"d_model": 16, "encoder_layers": 3, "encoder_attention_heads": 2, "encoder_ffn_dim": 24}
    sizes |= {"decoder_layers": 1, "decoder_attention_heads": 2, "decoder_ffn_dim": 8, "init_std": 0.3}
    torch.manual_seed(seed)
    model = transformers.WhisperForConditionalGeneration(transformers.WhisperConfig(**sizes)).eval()
    extractor = transformers.WhisperFeatureExtractor()
    model.save_pretrained(folder)
    extractor.save_pretrained(folder)
    return model.model.encoder, extractor
