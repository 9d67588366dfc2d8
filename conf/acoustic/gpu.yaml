# About 30 hours of broadcast speech, in 6 versions, on a GPU: 10 M parameters. The masks and the weight decay are those
# of real-speech.yaml. The rest was chosen by judgement, and never trained on a GPU.
units: {kind: graphemes, context: true}
network: tdnnf-gpu
masking: {formant_shift: 0.015, coloring_db: 3, contrast: 0.2}
training:
  epochs: 10
  batch_seconds: 300
  sorted_batches: 100
  learning_rate: 0.002
  weight_decay: 0.1
