title: "AN4: letters and numbers in real English"
language: en
corpus: {format: an4, draw: shuffle}  # the dev speakers of RESULTS.md
lexicon: etc/an4.dic
# Not real-speech: filter banks and distorted copies did not help here. See RESULTS.md beside this file.
acoustic:
  units: {kind: phones}
  network: {dropout: 0.1}
  masking: {time_share: 0.1, bands: 2, warp: 0.04}
  training: {epochs: 10, learning_rate: 0.01, weight_decay: 0.1}
lm: {order: 3, smoothing: kn, add_lexicon_words: true}
systems:
  baseline: {}
  unigram: {order: 1}
