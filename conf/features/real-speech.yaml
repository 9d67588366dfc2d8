# Those of `include: real-speech`.
kind: fbank
window_ms: 25
mel_bins: 40
derivatives: 0
distortion: {copies: 1, reverberation: 0.3, noise: 0.4}
