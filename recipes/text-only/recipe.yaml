title: A recogniser of people, from text alone
include: pretrained
synthetic:
  sentences: {kind: text, words: {train: 4000, dev: 600, test: 600}, sentence_words: [4, 20], hold_out: false}
  speech: {language: auto, snr_db: [10, 35], telephone_share: 0}
  real_speech: []
acoustic: {training: {epochs: 2}}
weights: {lm_weight: 1.8, insertion_penalty: 1.0, spelling_penalty: -5.6}  # those of the recipe hsb
lm: {smoothing: kn, vocab_size: 300000, interpolate: true, remove_leaks: sentences, write_arpa: false}
search: {spell_unknown: true}
systems:
  baseline: {}
