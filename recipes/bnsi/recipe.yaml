title: Numeral classes on Slovene broadcast news
include:
  - comparisons/numeral-classes
  - comparisons/beyond-numeral-classes
  - comparisons/numeral-classes-digits-unknown
  - comparisons/factored-models
  - clusters/large-text
corpus: {format: transcriber}
features: {preset: mfcc, distortion: {copies: 1, reverberation: 0.3, noise: 0.4}}
acoustic: gpu  # README.md has the settings for a CPU, and for a pretrained encoder
feature_shards: 16
