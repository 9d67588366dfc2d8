title: Numeral classes on FLEURS
include: [comparisons/numeral-classes, pretrained]
language: sl
corpus:
  lhotse: {function: prepare_fleurs}
