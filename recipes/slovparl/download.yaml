text: slovparl/slovparl.txt.xz
tagged: [suk/train.conllu.xz, suk/spoken.conllu.xz]
