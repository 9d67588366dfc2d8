# Bulgarian. Model-written; docs/numbers.md explains the notation. There are no cases, so a row is one cell.
# The variants after the first carry the article.
name: Bulgarian

patterns:
  unit_order: {and: 1}
  place_names: {true: 6, false: 4}
  leading_zero: {true: 9, false: 1}
  year_style: {ordinal: 19, cardinal: 1}
  month_names: {true: 8, false: 2}

compounds: {declined: last, ordinal: last, and_before_last: true}
agreement: {decided_by: whole_number, two: count, few: count, many: count, fraction: count}

declensions:
  five: -/-те
  ordinal: {m: -и/-ия/-ият, f: -а/-ата, n: -о/-ото, pl: -и/-ите}
  adj: {m: -/-ия/-ият, f: -а/-ата, n: -о/-ото, pl: -и/-ите}
  part: {like: ordinal, gender: f}
  masc: {gender: m, sg: "-", pl: -и/-ове/-ите/-овете, count: -а}
  soft_masc: {gender: m, sg: -й/-, pl: -и, count: -я}
  person: {gender: a, sg: "-", pl: -и/-ите}
  men: {like: person, pl: -е}
  human: {like: person, pl: души/-а}
  fem: {gender: f, sg: -а, pl: -и/-ите}
  soft_fem: {gender: f, sg: -я, pl: -и/-ите}
  fem_i: {gender: f, sg: "-", pl: -и/-ите}
  neut: {gender: n, sg: -о, pl: -а/-ата}
  soft_neut: {gender: n, sg: -е, pl: -я/-ета/-а/-ята}
  day: {gender: m, sg: ден, pl: дни, count: дни/дена}
  time: {like: masc, count: -и}
  invariable: {gender: n, all: "-"}
  month: {gender: m, all: "-"}

cardinals:
  0: нула
  1: {m: един/единия/единият, f: една/едната, n: едно/едното}
  2: {m: два/двата, a: двама/двамата, f n: две/двете}
  3: {all: три/трите, a: трима/тримата}
  4: {all: четири/четирите, a: четирима/четиримата}
  5: {all: пет/петте, a: петима/петимата}
  6: {all: шест/шестте, a: шестима/шестимата}
  7..19: five = седем осем девет десет единадесет дванадесет тринадесет четиринадесет петнадесет шестнадесет седемнадесет
    осемнадесет деветнадесет
  20..90 by 10: five = двадесет тридесет четиридесет петдесет шестдесет седемдесет осемдесет деветдесет
  100..900 by 100: five = сто двеста триста четиристотин петстотин шестстотин седемстотин осемстотин деветстотин
  1000: хиляда
counting: {1: едно, 2: две}
scales:
  1000: хиляд|а:fem
  1000000: милион:masc
  1000000000: милиард:masc
  1000000000000: трилион:masc
  1000000000000000: квадрилион:masc
  1000000000000000000: квинтилион:masc
ordinals:
  0..19: ordinal = нулев:adj първ|и втор|и трет|и четвърт|и пет|и шест|и седм|и осм|и девет|и десет|и единадесет|и
    дванадесет|и тринадесет|и четиринадесет|и петнадесет|и шестнадесет|и седемнадесет|и осемнадесет|и деветнадесет|и
  20..90 by 10: ordinal = двадесет|и тридесет|и четиридесет|и петдесет|и шестдесет|и седемдесет|и осемдесет|и деветдесет|и
  100..900 by 100: adj = стотен/стотн двестотен/двестотн тристотен/тристотн четиристотен/четиристотн петстотен/петстотн
    шестстотен/шестстотн седемстотен/седемстотн осемстотен/осемстотн деветстотен/деветстотн
  1000: хиляден/хилядн:adj
  1000000: милионен/милионн:adj
  1000000000: милиарден/милиардн:adj
  1000000000000: трилионен/трилионн:adj
  1000000000000000: квадрилионен/квадрилионн:adj
  1000000000000000000: квинтилионен/квинтилионн:adj
fractions:
  2..10: part = втор|а трет|а четвърт|а пет|а шест|а седм|а осм|а девет|а десет|а
fraction_synonyms: {2: половин|а:fem, 3: третин|а:fem, 4: четвърт четвъртин|а:fem}
combining: {forms: {1: едно, 2: дву, 1000: хилядо}, suffixes: иц тиц ин тин}
synonyms:
  11: единайсет
  12: дванайсет
  13: тринайсет
  14: четиринайсет
  15: петнайсет
  16: шестнайсет
  17: седемнайсет
  18: осемнайсет
  19: деветнайсет
  20: двайсет
  30: трийсет
  40: четирийсет
  60: шейсет
ordinal_synonyms:
  1: пръв
  11: единайсет|и:ordinal
  12: дванайсет|и:ordinal
  13: тринайсет|и:ordinal
  14: четиринайсет|и:ordinal
  15: петнайсет|и:ordinal
  16: шестнайсет|и:ordinal
  17: седемнайсет|и:ordinal
  18: осемнайсет|и:ordinal
  19: деветнайсет|и:ordinal
  20: двайсет|и:ordinal
  30: трийсет|и:ordinal
  40: четирийсет|и:ordinal
  60: шейсет|и:ordinal

words:
  conjunction: и
  minus: минус
  plus: плюс
  times: по
  half: половин
  and_a_half: и_половина
decimal:
  whole: цяло
  comma: запетая
  with_places: whole and
  without_places: whole and
  places: part = десет|а стотн|а хилядн|а десетохилядн|а стохилядн|а милионн|а
  gender: null
ordinal_marks: {suffix: true, unmarked: true, cardinal_suffixes: те ма мата, ordinal_decades: false}
article:
  bare_before: век в клас курс място път етаж том степен номер глава опит план ръка поглед
  bare_after: този тази това тези онзи онази онова онези всеки всяка всяко всички своя моя нашия вашия неговия нейния техния
    един една едно като още
  endings: ият ия ата ята ото ите
  cardinal_after: между сред
  superlative: най
date:
  months: month = януари февруари март април май юни юли август септември октомври ноември декември
year:
  noun: годин|а:fem
  abbreviations: {г.: sg, г: sg, год.: sg}
  prepositions: {nom: през от до след преди в към между}
time:
  gender: m
  joiner: и
  cues: в от до след преди около към между
  prepositions: {nom: в}
  parts_of_day: сутринта следобед вечерта
  dial:
    30: ["{hour} и половина"]
    any: ["{next} без {to}"]
  race_cues: врем рекорд
range: {plain: до, start: от, end: до, between: между}
score: {joiner: на, cues: резултат побед загуб спечел равен мащаб}
scale_abbreviations: {1000: хил., 1000000: млн. млн, 1000000000: млрд. млрд}

units:
  "%": процент:masc
  ‰: промил:masc
  € EUR: евро:invariable
  $ USD: долар:masc
  £ GBP: паунд:masc
  лв. лв BGN: лев:masc
  мм mm: милиметър/милиметр:masc
  см cm: сантиметър/сантиметр:masc
  дм dm: дециметър/дециметр:masc
  м m: метър/метр:masc
  км km: километър/километр:masc
  м² м2 m²: квадратен/квадратн:adj метър/метр:masc
  км² км2 km²: квадратен/квадратн:adj километър/километр:masc
  м³ м3 m³: кубичен/кубичн:adj метър/метр:masc
  ха ha: хектар:masc
  км/ч km/h: километър/километр:masc в час
  м/ч m/h: метър/метр:masc в час
  км/с km/s: километър/километр:masc в секунда
  м/с m/s: метър/метр:masc в секунда
  мг mg: милиграм:masc
  г гр. g: грам:masc
  г. год.: годин|а:fem
  даг dag dkg dg: декаграм:masc
  кг kg: килограм:masc
  т t: тон:masc
  мл ml: милилитър/милилитр:masc
  сл cl: сантилитър/сантилитр:masc
  дл dl: децилитър/децилитр:masc
  л l: литър/литр:masc
  °C: градус:masc Целзий
  °: градус:masc
  ч ч. h: час:masc
  мин мин. min: минут|а:fem
  кВт kW: киловат:masc
  МВт MW: мегават:masc
unit_synonyms:
  "%": на сто
  °C: градус:masc, градус:masc по Целзий
  кг: кил|о:neut
  м²: квадрат:masc
  м³: кубик:masc
cents: {€ $: цент:masc, лв.: стотинк|а:fem, m: сантиметър/сантиметр:masc}
unit_adjectives:
  "%": процентен/процентн:adj
  км: километров:adj
  кг: килограмов:adj
noun_abbreviations:
  в.: век:masc
written: {percent: "%"}

abbreviations: проф доц акад инж св чл ал стр т т.е т.нар напр ул бул гр с тел вж
