title: Natural numbers over the telephone
language: en
synthetic:
  sentences:
    kind: grammars
    grammars:
      train: [dollars, phone-digits, phone-natural]
      dev: [dollars]
      test: [dollars]
      dev_phone: [phone-natural]
      test_phone: [phone-natural]
      dev_digits: [phone-digits]
      test_digits: [phone-digits]
    words: {train: 8000, dev: 1200, test: 4000, dev_phone: 1200, test_phone: 4000, dev_digits: 1200, test_digits: 4000}
  speech: {language: en-us, sample_rate: 8000, telephone_share: 1.0, snr_db: [0, 15]}
corpus:
  format: transcriber
  draw: shuffle  # AN4's dev speakers of RESULTS.md
  extra:
    format: an4
    name: an4
    words: [oh, zero, one, two, three, four, five, six, seven, eight, nine, ten, eleven, twelve, thirteen, fourteen,
            fifteen, sixteen, seventeen, eighteen, nineteen, twenty, thirty, forty, fifty, sixty, seventy, eighty,
            ninety, hundred, thousand, and]
features: {preset: lpcc, speeds: [1.0]}
acoustic:
  units: {kind: words, fillers: 1}
  network: {width: 128}
  criterion: {kind: ml}
acoustic_variants:
  words-mce: &mce
    start_from: main
    criterion: {kind: mce}
    training: {epochs: 2, learning_rate: 0.0005}
  hbt-ml:
    units: {kind: head-body-tail}
  hbt-mce: {<<: *mce, start_from: hbt-ml, units: {kind: head-body-tail}}
systems:
  amounts-words-ML: {sets: test, grammar: dollars}
  amounts-words-MCE: {sets: test, grammar: dollars, acoustic: words-mce, family: main}
  amounts-HBT-ML: {sets: test, grammar: dollars, acoustic: hbt-ml}
  amounts-HBT-MCE: {sets: test, grammar: dollars, acoustic: hbt-mce, baseline: amounts-words-MCE, family: main}
  phone-words-MCE: {sets: test_phone, grammar: phone-natural, acoustic: words-mce}
  phone-HBT-MCE: {sets: test_phone, grammar: phone-natural, acoustic: hbt-mce}
  words-digit-grammar: {sets: test_digits, grammar: phone-digits, acoustic: words-mce}
  words-natural-grammar: {sets: test_digits, grammar: phone-natural, acoustic: words-mce}
  HBT-digit-grammar: {sets: test_digits, grammar: phone-digits, acoustic: hbt-mce}
  HBT-natural-grammar: {sets: test_digits, grammar: phone-natural, acoustic: hbt-mce, baseline: HBT-digit-grammar}
  an4-words-ML: {sets: test_an4, grammar: number-strings}
  an4-words-MCE: {sets: test_an4, grammar: number-strings, acoustic: words-mce}
  an4-HBT-MCE: {sets: test_an4, grammar: number-strings, acoustic: hbt-mce, baseline: an4-words-MCE}
# Maximum-likelihood scores are sharper than LF-MMI's, and a grammar drops paths for good, so the defaults are too tight.
search: {beam: 30}
weights: {lm_weight: 3}
