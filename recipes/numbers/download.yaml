corpus: an4
