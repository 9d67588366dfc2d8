title: Numeral classes on VoxPopuli
include: [comparisons/numeral-classes, pretrained]
language: sl
corpus:
  lhotse: {function: prepare_voxpopuli}
