# Numerals by size, made for English, whose endings say nothing: 5 classes, 55 words.
# Elsewhere the cardinals are split by ending. First and second are left out, since they mostly mean something else.
classes:
  - {name: 1-9, first: 1, last: 9, by_ending: true}
  - {name: 10-19, first: 10, last: 19, by_ending: true}
  - {name: 20-90, first: 20, last: 90, step: 10, by_ending: true}
  - {name: scale, first: 1000, last: 1000, by_ending: true}
  - {name: scale, first: 1000000, last: 1000000, by_ending: true}
  - {name: scale, first: 1000000000, last: 1000000000, by_ending: true}
  - {name: ordinal, kind: ordinal, first: 3, last: 99}
