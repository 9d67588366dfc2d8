title: Numeral classes on Slovene Common Voice
include: [comparisons/numeral-classes, pretrained]
corpus: {format: commonvoice, all_validated: true}
