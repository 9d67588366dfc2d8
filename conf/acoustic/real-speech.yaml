# That of `include: real-speech`.
network: {preset: tdnnf, dropout: 0.05}
ensemble: 4
masking: {formant_shift: 0.015, coloring_db: 3, contrast: 0.2}
training: {epochs: 2, learning_rate: 0.01, weight_decay: 0.1}
