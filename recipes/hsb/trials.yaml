# Acoustic settings to compare with local/benchmarks/acoustic.py. A pass is the training speech once, at one speed.
A:
  change: "the defaults: MFCCs, a TDNN, 18 passes"
  search: {max_active: 600}
B:
  after: A
  change: 40 filter banks, 9 passes
  features: {kind: fbank, window_ms: 25, mel_bins: 40, derivatives: 0}
  acoustic: {training: {epochs: 3}}
C:
  after: B
  change: speakers half balanced
  acoustic: {training: {speaker_balance: 0.5}}
D:
  after: B
  change: two thirds of the passes with echo, noise, volume and colouring
  features: {distortion: {copies: 2}}
  acoustic: {training: {epochs: 1}}
E:
  after: D
  change: speakers half balanced
  acoustic: {training: {speaker_balance: 0.5}}
F:
  after: E
  change: convolutions over frequency
  acoustic: {network: {front_channels: 16}}
G:
  after: E
  change: twice the masks, and warps of 0.06
  acoustic: {masking: {time_share: 0.1, bands: 2, warp: 0.06}}
H:
  after: D
  change: TDNN-F with dropout 0.05
  acoustic: {network: {kind: tdnnf, width: 256, bottleneck: 48, layers: 6, dropout: 0.05}}
I:
  after: D
  change: Conformer with dropout 0.05
  acoustic: {network: {kind: conformer, width: 96, layers: 4, dropout: 0.05}}
J:
  after: D
  change: adaptation
  adaptation: &warps {warps: [-0.06, -0.045, -0.03, -0.015, 0, 0.015, 0.03, 0.045, 0.06]}
K:
  after: D
  change: twice the learning rate and weight decay
  acoustic: {training: {learning_rate: 0.01, weight_decay: 0.1}}
L:
  after: K
  change: twice the masks
  acoustic: {masking: {time_share: 0.1, bands: 2}}
M:
  after: K
  change: 27 passes, convolutions over frequency, warps of 0.03
  acoustic: {network: {front_channels: 16}, masking: {warp: 0.03}, training: {epochs: 3}}
N:
  after: M
  change: adaptation
  adaptation: *warps
O:
  after: M
  change: unknown words spelled out
  search: {spell_unknown: true}
P:
  after: B
  change: the mean of the last two epochs' weights
  acoustic: {training: {average_epochs: 2}}
Q:
  after: N
  change: unknown words spelled out, and the default search
  search: {spell_unknown: true, max_active: null}
R:
  after: K
  change: TDNN-F, 12 passes, less distortion, and changes of formants, colour and contrast
  features: {distortion: {copies: 1, reverberation: 0.3, noise: 0.4}}
  acoustic:
    network: {kind: tdnnf, width: 256, bottleneck: 48, layers: 6, dropout: 0.05}
    masking: {formant_shift: 0.015, coloring_db: 3, contrast: 0.2}
    training: {epochs: 2}
  search: {max_active: null}
  weights: {lm_weight: 1.7}
S:
  after: R
  change: an ensemble of two
  acoustic: {ensemble: 2}
T:
  after: S
  change: self-training
  adaptation: {epochs: 6}
U:
  after: T
  change: unknown words spelled out
  search: {spell_unknown: true}
  weights: {lm_weight: 1.5, spelling_penalty: -3.8}
V:
  change: "whisper-small's layer 8 under a small TDNN, 2 passes"
  features: {kind: encoder, model: openai/whisper-small, speeds: [1.0]}
  acoustic:
    normalization: global
    network: {width: 192, layers: 3, dropout: 0.1}
    masking: {bands: 4, band_share: 0.05}
    training: {epochs: 2, batch_seconds: 30, weight_decay: 0.1}
  search: {spell_unknown: true}
  weights: {lm_weight: 1.45, insertion_penalty: 0.4, spelling_penalty: -3.7}
W:
  after: V
  change: speakers half balanced
  acoustic: {training: {speaker_balance: 0.5}}
X:
  after: V
  change: wider, with more dropout and masks, 4 passes
  acoustic:
    network: {width: 256, dropout: 0.2}
    masking: {bands: 8, band_share: 0.08, time_share: 0.1, time_width: 12}
    training: {epochs: 4}
