# A small network for the states of a pretrained encoder, which has done most of the hearing.
normalization: global  # as good as by speaker, and needs neither labels nor long clips
network: {kind: tdnn, width: 192, layers: 3, dropout: 0.1}
masking: {bands: 4, band_share: 0.05}
training: {epochs: 3, batch_seconds: 30, weight_decay: 0.1}
