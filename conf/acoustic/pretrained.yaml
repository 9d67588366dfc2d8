# A small network for the states of a pretrained encoder, which has done most of the hearing.
normalization: global  # as good as by speaker, and needs neither labels nor long clips
network: {kind: tdnn, width: 256, layers: 3, dropout: 0.2}
masking: {bands: 8, band_share: 0.08, time_share: 0.1, time_width: 12}
training: {epochs: 4, batch_seconds: 30, weight_decay: 0.1}
