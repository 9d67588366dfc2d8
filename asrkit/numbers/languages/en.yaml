# English. Model-written; docs/numbers.md explains the notation. There are no cases, so a row is one cell.
# Tens and units are written apart, as transcripts have them, and are understood with a hyphen too.
name: English

patterns:
  unit_order: {spaced: 1}
  conjunction: {false: 6, true: 4}
  integer: {cardinal: 88, scaled: 3, hundreds: 4, pairs: 4, digits: 1}
  place_names: {false: 1}
  leading_zero: {true: 6, false: 4}
  decimal_digits: {digits: 9, number: 1}
  money: {cents: 5, without_cents: 2, figures: 2, decimal: 1}
  digit_groups: {digits: 7, regrouped: 2, as_written: 1}
  year_style: {pairs: 16, cardinal: 3, hundreds: 1}
  month_names: {true: 1}

compounds: {declined: last, ordinal: last, hundreds_multiply: true, hyphens: true}
agreement: {decided_by: whole_number, two: pl, few: pl, many: pl, fraction: pl}

declensions:
  noun: {gender: n, sg: "-", pl: -s}
  weight: {like: noun}  # so that a pound of weight has no pence
  hissing: {gender: n, sg: "-", pl: -es}
  noun_y: {gender: n, sg: -y, pl: -ies}
  invariable: {gender: n, all: "-"}
  half: {gender: n, sg: half, pl: halves}
  foot: {gender: n, sg: foot, pl: feet}
  penny: {gender: n, sg: penny, pl: pence/pennies/p}
  person: {gender: n, sg: person, pl: people}
  adjective: "-"

cardinals:
  0..19: zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
    eighteen nineteen
  20..90 by 10: twenty thirty forty fifty sixty seventy eighty ninety
  100..900 by 100: one_hundred two_hundred three_hundred four_hundred five_hundred six_hundred seven_hundred eight_hundred
    nine_hundred
scales:
  1000: thousand
  1000000: million
  1000000000: billion
  1000000000000: trillion
  1000000000000000: quadrillion
  1000000000000000000: quintillion
ordinals:
  0..19: zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth
    fifteenth sixteenth seventeenth eighteenth nineteenth
  20..90 by 10: twentieth thirtieth fortieth fiftieth sixtieth seventieth eightieth ninetieth
  100..900 by 100: one_hundredth two_hundredth three_hundredth four_hundredth five_hundredth six_hundredth seven_hundredth
    eight_hundredth nine_hundredth
  1000: thousandth
  1000000: millionth
  1000000000: billionth
  1000000000000: trillionth
  1000000000000000: quadrillionth
  1000000000000000000: quintillionth
fractions:
  2..10: noun = half:half third quarter fifth sixth seventh eighth ninth tenth
fraction_synonyms: {4: fourth:noun}
combining: {apart: true}
synonyms: {0: oh nought}

words:
  conjunction: and
  minus: minus negative
  plus: plus positive
  times: times by x
  half: half half_a half_an
  and_a_half: and_a_half and_one_half
  article: a an
  after_fraction: of_a of_an
  zero_digit: oh o
  double: double
decimal:
  comma: point dot
  without_places: comma
  gender: null
  starts_with_mark: true
ordinal_marks: {dot: false, suffix: true, hyphen: false, ordinal_decades: false, article: the}
date:
  months: January February March April May June July August September October November December
  other_months: Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec
  month_first: true
  before_month: of
year:
  noun: year:noun
  bare: true
  decade_ending: s
  decades:
    10..100 by 10: tens twenties thirties forties fifties sixties seventies eighties nineties hundreds
    1000: thousands
  prepositions: {nom: in since until by before after of fiscal}
time:
  gender: n
  cues: at from until till by before after around
  full_hour: o'clock
  dial:
    15: ["quarter past {hour}", "a quarter past {hour}", "quarter after {hour}"]
    30: ["half past {hour}"]
    45: ["quarter to {next}", "a quarter to {next}"]
    any: ["{past} past {hour}", "{past} after {hour}", "{to} to {next}"]
  parts_of_day: ""
  halves_of_day: am pm a.m p.m
  race_cues: record
range: {plain: to, start: from, end: to, other_links: through, between: between}
score: {joiner: to, cues: score won win lost beat lead led defeat}
scale_abbreviations: {1000000: mn mln, 1000000000: bn, 1000000000000: tn}
money_scale_abbreviations: {1000: k K, 1000000: m M MM, 1000000000: b B}

units:
  "%": percent:invariable
  $ USD: dollar:noun
  € EUR: euro:noun
  £ GBP: pound:noun
  ¢: cent:noun
  bps bp: basis point:noun
  mm: millimeter:noun
  cm: centimeter:noun
  m: meter:noun
  km: kilometer:noun
  ft: foot:foot
  mi: mile:noun
  m² m2: square meter:noun
  km² km2: square kilometer:noun
  m³ m3: cubic meter:noun
  ha: hectare:noun
  km/h kph: kilometer:noun per hour
  mph: mile:noun per hour
  m/s: meter:noun per second
  mg: milligram:noun
  g: gram:noun
  kg: kilogram:noun
  oz: ounce:noun
  lb lbs: pound:weight
  ml: milliliter:noun
  l: liter:noun
  °C: degree:noun Celsius
  °F: degree:noun Fahrenheit
  °: degree:noun
  h hr hrs: hour:noun
  min mins: minute:noun
  kW: kilowatt:noun
  MW: megawatt:noun
  MB: megabyte:noun
  GB: gigabyte:noun
unit_synonyms:
  "%": per cent
  $: buck:noun, US dollar:noun, U S dollar:noun
  £: quid:invariable, pound:noun sterling
  mm: millimetre:noun
  cm: centimetre:noun
  m: metre:noun
  km: kilometre:noun, k
  m²: square metre:noun
  km²: square kilometre:noun
  m³: cubic metre:noun
  km/h: kilometer:noun an hour, kilometre:noun per hour, kilometre:noun an hour
  mph: mile:noun an hour
  kg: kilo:noun
  ml: millilitre:noun
  l: litre:noun
  °C: degree:noun, degree:noun centigrade
  °F: degree:noun
cents: {$ €: cent:noun, £: penny:penny}
unit_adjectives: {}
noun_abbreviations: {}
written:
  decimal: "."
  thousands: ","
  percent: "%"
  currency_first: true
  # North American: 555-0123, (212) 555-0123, 1-800-555-0123. Not a range such as 500-1000.
  telephone: '(?:1[-. ])?[2-9][0-9]{2}(?:\) ?|[-. ])[0-9]{3}[-. ][0-9]{4}|[2-9][0-9]{2}-(?![0-9]{2}[05]0)[0-9]{4}'

abbreviations: mr mrs ms dr prof st jr sr vs e.g i.e gen sen rep gov jan feb apr aug sept oct nov dec
