corpus: hsb
text: hsb-text/wmt.txt.xz
