# Broadcast speech on a machine without a GPU: 0.6 M parameters. Version 0.1 trained bnsi with exactly this, so a
# change here makes its users train again.
units: {kind: graphemes, context: true}
network: tdnnf
training: {epochs: 10}
