corpus: voxpopuli
text: slovparl/slovparl.txt.xz
