"""MFCCs, filter banks and LPC cepstra, which `features/extractor.py` computes."""

from __future__ import annotations

from asrkit.acoustic.features.kinds import FeatureExtractor, FeatureFormat, FeatureKind
from asrkit.acoustic.features.spectrum import SpectrumMap, static_size

_FRAME_SECONDS = 0.01


class Kind(FeatureKind):
    def expected_format(self) -> FeatureFormat:
        size = static_size(self.settings) * (self.settings.derivatives + 1)
        return FeatureFormat(self.settings, _FRAME_SECONDS, size)

    def extractor(self, device: str, recorded: FeatureFormat | None = None) -> FeatureExtractor:
        from asrkit.acoustic.features.extractor import Extractor

        return Extractor.from_settings(self.settings)

    def spectrum(self) -> SpectrumMap:
        return SpectrumMap(self.settings)
