# Slovene. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Slovene

patterns:
  unit_order: {inverted: 1}
  place_names: {false: 19, true: 1}
  leading_zero: {true: 9, false: 1}
  year_style: {cardinal: 14, hundreds: 2, short: 2, ordinal: 1, pairs: 1}
  month_names: {true: 7, false: 3}

compounds: {declined: last, ordinal: last, ordinals_joined: true, hundreds_multiply: true}
agreement: {decided_by: last_two_digits, two: du, few: pl}

declensions:
  five: "- -ih -im - -ih -imi"
  hundred: "- -/-tih -/-tim - -/-tih -/-timi"
  thousand: "- -/-ih -/-im - -/-ih -/-imi"
  adj:
    m: -i -ega -emu -i -em -im
    a: -i -ega -emu -ega -em -im
    f: -a -e -i -o -i -o
    n: -o -ega -emu -o -em -im
    m.du: -a -ih -ima -a -ih -ima
    du: -i -ih -ima -i -ih -ima
    m.pl: -i -ih -im -e -ih -imi
    f.pl: -e -ih -im -e -ih -imi
    n.pl: -a -ih -im -a -ih -imi
  soft_adj: {like: adj, n: -e -ega -emu -e -em -im}
  short_adj: {like: adj, m: "- -ega -emu - -em -im", a: "- -ega -emu -ega -em -im", n: -o/-e -ega -emu -o/-e -em -im}
  pronoun:
    m: -a -ega -emu -a -em -em
    f: -a -e -ej -o -ej -o
    n: -o/-e -ega -emu -o/-e -em -em
    du: -a/-i -eh -ema -a/-i -eh -ema
    pl: -i/-e/-a -eh -em -e/-a -eh -emi
  masc:
    gender: m
    sg: "- -a -u - -u -om/-em"
    du: -a -ov/-ev -oma/-ema -a -ih -oma/-ema
    pl: -i -ov/-ev -om/-em -e -ih -i
  soft_masc: {gender: m, sg: "- -a -u - -u -em", du: -a -ev -ema -a -ih -ema, pl: -i -ev -em -e -ih -i}
  long_masc:
    gender: m
    sg: "- -a/-u -u - -u -om"
    du: -ova -ov -ovoma -ova -ovih -ovoma
    pl: -ovi -ov -ovom -ove -ovih -ovi
  person: {like: masc, gender: a, sg: "- -a -u -a -u -om/-em", pl: -i/-je -ov/-ev -om/-em -e -ih -i}
  fem: {gender: f, sg: -a -e -i -o -i -o, du: -i - -ama -i -ah -ama, pl: -e - -am -e -ah -ami}
  fem_i: {gender: f, sg: "- -i -i - -i -jo", du: -i -i -ma/-ema -i -ih/-eh -ma/-ema, pl: -i -i -im/-em -i -ih/-eh -mi}
  fem_ev: {gender: f, sg: -ev -ve -vi -ev -vi -vijo, du: -vi -ev -vama -vi -vah -vama, pl: -ve -ev -vam -ve -vah -vami}
  neut: {gender: n, sg: -o -a -u -o -u -om, du: -i - -oma -i -ih -oma, pl: -a - -om -a -ih -i}
  soft_neut: {gender: n, sg: -e -a -u -e -u -em, du: -i - -ema -i -ih -ema, pl: -a - -em -a -ih -i}
  euro: {like: masc, sg: -o -a -u -o -u -om}
  day:
    gender: m
    sg: dan dneva/dne dnevu dan dnevu dnevom/dnem
    du: dneva/dni dni/dnevov dnevoma/dnema dneva/dni dneh/dnevih dnevoma/dnema
    pl: dnevi dni/dnevov dnevom dni/dneve dneh/dnevih dnevi
  human:
    gender: a
    sg: človek človeka človeku človeka človeku človekom
    du: človeka ljudi človekoma človeka ljudeh človekoma
    pl: ljudje ljudi ljudem ljudi ljudeh ljudmi
  child: {like: person, du: -a - -oma otroka otrocih -oma, pl: otroci - -om -e otrocih otroki}
  person_a: {like: fem, gender: a}
  name: {gender: n, sg: -e -ena -enu -e -enu -enom, du: -eni -en -enoma -eni -enih -enoma,
    pl: -ena -en -enom -ena -enih -eni}

cardinals:
  0: nič
  1:
    m: en/eden enega enemu en enem enim
    a: en/eden enega enemu enega enem enim
    f: ena ene eni eno eni eno
    n: eno enega enemu eno enem enim
  2: {m: dva dveh dvema dva dveh dvema, f n: dve dveh dvema dve dveh dvema}
  3: {m: trije treh trem tri treh tremi, f n: tri treh trem tri treh tremi}
  4: {m: štirje štirih štirim štiri štirih štirimi, f n: štiri štirih štirim štiri štirih štirimi}
  5..19: five = pet šest sedem/sedm osem/osm devet deset enajst dvanajst trinajst štirinajst petnajst šestnajst
    sedemnajst osemnajst devetnajst
  20..90 by 10: five = dvajset trideset štirideset petdeset šestdeset sedemdeset osemdeset devetdeset
  100..900 by 100: hundred = sto dvesto tristo štiristo petsto šeststo sedemsto osemsto devetsto
  1000: tisoč:thousand
  1000000: milijon:masc
  1000000000: milijard|a:fem
counting:
  1: ena ene eni ena eni eno
  3: tri treh trem tri treh tremi
  4: štiri štirih štirim štiri štirih štirimi
standalone: {nom: {en: eden}, acc: {en: enega}}
inverted_units: enain dvain triin štiriin petin šestin sedemin osemin devetin
scales:
  1000: tisoč:thousand
  1000000: milijon:masc
  1000000000: milijard|a:fem
  1000000000000: bilijon:masc
  1000000000000000: bilijard|a:fem
  1000000000000000000: trilijon:masc
ordinals:
  0..19: adj = ničt|i prv|i drug|i tretj|i:soft_adj četrt|i pet|i šest|i sedm|i osm|i devet|i deset|i enajst|i dvanajst|i
    trinajst|i štirinajst|i petnajst|i šestnajst|i sedemnajst|i osemnajst|i devetnajst|i
  20..90 by 10: adj = dvajset|i trideset|i štirideset|i petdeset|i šestdeset|i sedemdeset|i osemdeset|i devetdeset|i
  100..900 by 100: adj = stot|i dvestot|i tristot|i štiristot|i petstot|i šeststot|i sedemstot|i osemstot|i devetstot|i
  1000: tisoč|i:soft_adj
  1000000: milijont|i:adj
  1000000000: milijardt|i:adj
  1000000000000: bilijont|i:adj
  1000000000000000: bilijardt|i:adj
  1000000000000000000: trilijont|i:adj
fractions:
  2..10: fem = polovic|a tretjin|a četrtin|a petin|a šestin|a sedmin|a osmin|a devetin|a desetin|a
fraction_synonyms: {4: četrt}
combining: {forms: {1: eno, 2: dvo}, plain_before: krat kratn, suffixes: ic tic eric teric tk}
synonyms: {1: eni enih enimi, 1000: tavžent taužent}
ordinal_synonyms: {2: drug}
other_numerals:
  1: enojen/enojn:short_adj
  2: dvojen/dvojn:short_adj dvoj:soft_adj
  3: trojen/trojn:short_adj troj:soft_adj
  4: četveren/četvern:short_adj četver:adj
  5: peter:adj
  6: šester:adj
  7: sedmer:adj
  8: osmer:adj
  9: deveter:adj
  10: deseter:adj
  100: stoter:adj
  1000: tisočer:adj
pronominal: {cardinal: 1, ordinal: 2}
collectives:
  forms: {2..10: dvoje troje četvero petero šestero sedmero osmero devetero desetero}
  highest: 4
  nouns: {nom acc: vrat hlač očal smuči sani orgel}

words:
  conjunction: in
  minus: minus
  plus: plus
  times: krat
  half: pol
  and_a_half: in_pol pa_pol
  one_and_a_half: poldrugi poldruga poldrugo poldrugega poldrugem poldrugim
decimal:
  whole: cel|a:adj
  comma: vejica
  with_places: whole
  without_places: whole
  places: fem = desetin|a stotin|a tisočin|a desettisočin|a stotisočin|a milijonin|a
ordinal_marks: {adverb: ič, cardinal_suffixes: h eh ema emi imi}
date:
  months: masc = januar/januarj:soft_masc februar/februarj:soft_masc marec/marc:soft_masc april maj:soft_masc
    junij:soft_masc julij:soft_masc avgust september/septembr oktober/oktobr november/novembr december/decembr
year:
  noun: let|o:neut
  seasons: spomladi pomladi poleti jeseni pozimi konec sredi
  prepositions: {gen: od do iz okoli okrog, loc: v po, acc: za, ins: pred med}
time:
  cues: ob od do med po pred okoli okrog ura uri ure uro h
  ordinal_before: ura uri ure uro
  prepositions: {loc: ob po}
  parts_of_day: zjutraj dopoldne popoldne zvečer ponoči
  dial:
    15: ["četrt čez {hour}", "četrt na {next}"]
    30: ["pol {next}"]
    45: ["tri četrt na {next}", "tričetrt na {next}", "četrt do {next}"]
    any: ["{past} čez {hour}", "{to} do {next}"]
  race_cues: čas rekord zaostan
range: {plain: do, start: od, end: do, between: med}
score: {joiner: proti, cues: rezultat izid zmag premag izgub poraz vodi vodst razmerj meril}
scale_abbreviations: {1000: tis., 1000000: mio mio. mil., 1000000000: mrd mrd. mlrd mlrd. mld.}

units:
  "%": odstotek/odstotk:masc
  ‰: promil:masc
  € EUR: evr|o:euro
  $ USD: dolar/dolarj:soft_masc
  £ GBP: funt:masc
  CHF: švicarsk|i:adj frank:masc
  SIT: tolar/tolarj:soft_masc
  din: dinar/dinarj:soft_masc
  DEM: nemšk|a:adj mark|a:fem
  mm: milimeter/milimetr:masc
  cm: centimeter/centimetr:masc
  dm: decimeter/decimetr:masc
  m: meter/metr:masc
  km: kilometer/kilometr:masc
  m² m2: kvadratn|i:adj meter/metr:masc
  km² km2: kvadratn|i:adj kilometer/kilometr:masc
  m³ m3: kubičn|i:adj meter/metr:masc
  ha: hektar/hektarj:soft_masc
  km/h: kilometer/kilometr:masc na uro
  m/h: meter/metr:masc na uro
  km/s: kilometer/kilometr:masc na sekundo
  m/s: meter/metr:masc na sekundo
  mg: miligram:masc
  g: gram:masc
  dag dkg dg: dekagram:masc
  kg: kilogram:masc
  t: ton|a:fem
  ml: mililiter/mililitr:masc
  cl: centiliter/centilitr:masc
  dl: deciliter/decilitr:masc
  l: liter/litr:masc
  °C: stopinj|a:fem Celzija
  °: stopinj|a:fem
  h: ur|a:fem
  min: minut|a:fem
  kW: kilovat:masc
  MW: megavat:masc
unit_synonyms:
  "%": procent:masc, posto
  °C: stopinj|a:fem
  kg: kil|a:fem
  dag: dek|a:fem, deka
  dl: deci
  km/h: na uro
  m²: kvadrat:masc
  m³: kubik:masc
  ha: hektar:masc
  CHF: frank:masc
  DEM: mark|a:fem
  €: eur|o:euro
  $: amerišk|i:adj dolar/dolarj:soft_masc
cents: {€ $: cent:masc, SIT: stotin:masc, m: centimeter/centimetr:masc}
unit_adjectives:
  "%": odstotn|i:adj
  mm: milimetrsk|i:adj
  cm: centimetrsk|i:adj
  m: metrsk|i:adj
  km: kilometrsk|i:adj
  kg: kilogramsk|i:adj
  l: litrsk|i:adj
noun_abbreviations:
  stol. st.: stoletj|e:soft_neut
  čl.: člen:masc
  odst.: odstavek/odstavk:masc
  tč.: točk|a:fem
  razr.: razred:masc
  nadstr.: nadstropj|e:soft_neut
acronyms: {f: SNL SKL DOL SRL}
written: {thousands: ".", percent: " %", time: "."}

abbreviations: stol
  dr mag prof doc dipl ing inž oec iur g ga gdč gosp sv št str čl odst tč al npr tj t.i oz ur l tel
  op prim gl sl angl nem lat ul roj pribl ok cca tim tzv mr st ml
