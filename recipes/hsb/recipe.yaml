title: Numeral classes on real Upper Sorbian
include: pretrained
language: hsb
corpus: {format: kaldi}
lm: {smoothing: kn, vocab_size: null, add_transcripts: true}
search: {spell_unknown: true}
# From the larger dev set of trials.yaml, since 237 words can move the weights only a little.
weights: {lm_weight: 1.8, insertion_penalty: 1.0, spelling_penalty: -5.6}
systems:
  baseline: {}
  END-12: {scheme: END-12, alpha: tuned}
