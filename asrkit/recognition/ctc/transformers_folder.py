"""A Transformers CTC model, by folder or hub name. Importing this loads neither torch nor Transformers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrkit.acoustic.pretrained.folder import WAV2VEC2_FAMILY, PretrainedModel
from asrkit.stack import require_device, require_library, require_stack

if TYPE_CHECKING:
    from asrkit.recognition.ctc.transformers_network import TransformersNetwork

VOCABULARY = "vocab.json"


class TransformersFolder(PretrainedModel):
    section = "ctc"
    model_types = (*WAV2VEC2_FAMILY, "sew", "sew-d")
    other_files = (VOCABULARY,)

    def load(self, device: str) -> TransformersNetwork:
        require_stack()
        require_device(device)
        require_library("transformers")
        from asrkit.recognition.ctc.transformers_network import TransformersNetwork

        return TransformersNetwork(self, device)
