# Macedonian. Model-written; docs/numbers.md explains the notation. There are no cases, so a row is one cell.
# The variants after the first carry the article.
name: Macedonian

patterns:
  unit_order: {and: 1}
  place_names: {false: 9, true: 1}
  leading_zero: {true: 19, false: 1}
  year_style: {ordinal: 9, cardinal: 1}
  month_names: {true: 8, false: 2}

compounds: {declined: last, ordinal: last, and_before_last: true}
agreement: {decided_by: last_digit, two: count, few: count, many: count, fraction: count}

declensions:
  five: -/-те
  ordinal: {m: -и/-иот, f: -а/-ата, n: -о/-ото, pl: -и/-ите}
  adj: {m: -/-иот, f: -а/-ата, n: -о/-ото, pl: -и/-ите}
  first: {like: ordinal, m: -и/-/-иот}
  masc: {gender: m, sg: "-", pl: -и/-ови/-ите/-овите, count: -и/-а}
  measure: {like: masc, count: -а/-и}
  person: {gender: a, sg: "-", pl: -и/-ите}
  human: {like: person, pl: луѓе}
  fem: {gender: f, sg: -а, pl: -и/-ите}
  fem_i: {gender: f, sg: "-", pl: -и/-ите}
  neut: {gender: n, sg: -о, pl: -а/-ата}
  soft_neut: {gender: n, sg: -е, pl: -а/-иња}
  time: {like: masc, count: -и}
  month: {gender: m, all: "-"}

cardinals:
  0: нула
  1: {m: еден/едниот, f: една/едната, n: едно/едното}
  2: {m: два/двата, a: двајца/двајцата, f n: две/двете}
  3: {all: три/трите, a: тројца/тројцата}
  4: {all: четири/четирите, a: четворица/четворицата}
  5..19: five = пет шест седум осум девет десет единаесет дванаесет тринаесет четиринаесет петнаесет шеснаесет седумнаесет
    осумнаесет деветнаесет
  20..90 by 10: five = дваесет триесет четириесет педесет шеесет седумдесет осумдесет деведесет
  100..900 by 100: five = сто двесте триста четиристотини петстотини шестотини седумстотини осумстотини деветстотини
  1000: илјада
in_compounds:
  2: {m: два, f n: две}
  3: три
  4: четири
scales:
  1000: илјад|а:fem
  1000000: милион:masc
  1000000000: милијард|а:fem
  1000000000000: трилион:masc
  1000000000000000: квадрилион:masc
  1000000000000000000: квинтилион:masc
ordinals:
  0..19: ordinal = нулт|и прв|и:first втор|и:first трет|и:first четврт|и петт|и шест|и седм|и осм|и деветт|и десетт|и
    единаесетт|и дванаесетт|и тринаесетт|и четиринаесетт|и петнаесетт|и шеснаесетт|и седумнаесетт|и осумнаесетт|и
    деветнаесетт|и
  20..90 by 10: ordinal = дваесетт|и триесетт|и четириесетт|и педесетт|и шеесетт|и седумдесетт|и осумдесетт|и деведесетт|и
  100..900 by 100: ordinal = стот|и двестот|и тристот|и четиристот|и петстот|и шестот|и седумстот|и осумстот|и деветстот|и
  1000: илјадит|и:ordinal
  1000000: милионит|и:ordinal
  1000000000: милијардит|и:ordinal
  1000000000000: трилионит|и:ordinal
  1000000000000000: квадрилионит|и:ordinal
  1000000000000000000: квинтилионит|и:ordinal
fractions:
  2..10: fem = половин|а третин|а четвртин|а петтин|а шестин|а седмин|а осмин|а деветтин|а десеттин|а
fraction_synonyms: {4: четврт}
combining: {forms: {1: едно, 2: дво}, plain_before: пати, suffixes: ин тин мин}
synonyms: {5: петмина, 6: шестмина, 16: шестнаесет, 600: шестстотини}

words:
  conjunction: и
  minus: минус
  plus: плус
  times: по
  half: половина пола
  and_a_half: и_пол
decimal:
  whole: {m: цел/цели, f: цела/цели, n: цело/цели, pl: цели}
  comma: запирка
  with_places: whole and
  without_places: comma
  places: fem = десетинк|а стотинк|а илјадитинк|а десетилјадитинк|а стоилјадитинк|а милионитинк|а
  gender: n
ordinal_marks: {suffix: true, unmarked: true, cardinal_suffixes: те ца}
article:
  bare_before: век в одделение место пат кат том степен глава обид план рака поглед
  bare_after: овој оваа ова овие тој таа тоа тие секој секоја секое сите еден една едно како уште
  endings: иот ата ото ите
  cardinal_after: меѓу помеѓу
  superlative: нај
date:
  months: month = јануари февруари март април мај јуни јули август септември октомври ноември декември
year:
  noun: годин|а:fem
  abbreviations: {г.: sg, год.: sg}
  prepositions: {nom: во од до по пред меѓу}
time:
  gender: m
  joiner: и
  cues: во од до по пред околу меѓу
  prepositions: {nom: во}
  parts_of_day: наутро попладне навечер
  dial:
    30: ["{hour} и пол"]
    any: ["{to} до {next}"]
  race_cues: врем рекорд
range: {plain: до, start: од, end: до, between: меѓу помеѓу}
score: {joiner: спрема, cues: резултат побед загуб пораз совлада размер}
scale_abbreviations: {1000: илј., 1000000: мил., 1000000000: млрд. млрд}

units:
  "%": процент:masc
  ‰: промил:masc
  € EUR: евр|о:neut
  $ USD: долар:masc
  £ GBP: фунт|а:fem
  ден. MKD: денар:masc
  мм mm: милиметар/милиметр:masc
  см cm: сантиметар/сантиметр:masc
  дм dm: дециметар/дециметр:masc
  м m: метар/метр:masc
  км km: километар/километр:masc
  м² м2 m²: квадратен/квадратн:adj метар/метр:masc
  км² км2 km²: квадратен/квадратн:adj километар/километр:masc
  м³ м3 m³: кубен/кубн:adj метар/метр:masc
  ха ha: хектар:masc
  км/ч km/h: километар/километр:masc на час
  м/ч m/h: метар/метр:masc на час
  км/с km/s: километар/километр:masc во секунда
  м/с m/s: метар/метр:masc во секунда
  мг mg: милиграм:masc
  г гр. g: грам:measure
  г. год.: годин|а:fem
  даг dag dkg dg: декаграм:masc
  кг kg: килограм:masc
  т t: тон:masc
  мл ml: милилитар/милилитр:masc
  сл cl: сантилитар/сантилитр:masc
  дл dl: децилитар/децилитр:masc
  л l: литар/литр:masc
  °C: степен:masc Целзиусов:adj
  °: степен:masc
  ч ч. h: час:measure
  мин мин. min: минут|а:fem
  kW: киловат:masc
  MW: мегават:masc
unit_synonyms:
  "%": отсто, посто, насто
  °C: степен:masc
  кг: кил|о:neut
cents: {€ $: цент:masc, m: сантиметар/сантиметр:masc}
unit_adjectives:
  "%": процентен/процентн:adj
  км: километарск|и:ordinal
  кг: килограмск|и:ordinal
noun_abbreviations:
  в.: век:masc
written: {thousands: ".", percent: "%"}

abbreviations: проф доц акад инж св чл ст стр т т.е т.н пр ул бул бр с тел
