corpus: fleurs
text: slovparl/slovparl.txt.xz
