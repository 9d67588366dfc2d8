# For recordings of people, without a pretrained model. recipes/hsb/RESULTS.md has the comparisons.
features: real-speech
acoustic: {preset: real-speech, replace: false}
adaptation: {epochs: 6}
