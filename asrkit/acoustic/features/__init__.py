"""Audio to stored, normalised feature vectors.

In go a set's Lhotse manifests; out come shards on disk, which a `FeatureStore` reads as one matrix for each utterance.

Read `extraction.py` first. `kinds/` has a module for each kind of feature; the spectral ones are computed by
`extractor.py` and `spectrum.py`. `store.py` holds their format, and `cuts.py` copies them for Lhotse. `distortion.py`
makes noisy copies of the training audio first. `normalization.py` (CMVN) and, in training, `masking.py` (SpecAugment)
are applied as the vectors are read.
"""
