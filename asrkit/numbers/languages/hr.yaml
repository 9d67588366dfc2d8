# Croatian. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Croatian

patterns:
  unit_order: {and: 5, spaced: 4, joined: 1}
  place_names: {false: 9, true: 1}
  leading_zero: {true: 19, false: 1}
  year_style: {ordinal: 18, cardinal: 1, short: 1}
  month_names: {false: 6, true: 4}

compounds: {declined: last, ordinal: last, hundreds_multiply: true}
agreement: {decided_by: last_digit, two: count, few: count, fraction: gen.pl, undeclined: 0.9}

declensions:
  adj:
    m: -i -og/-oga -om/-ome/-omu -i -om/-ome -im
    a: -i -og/-oga -om/-ome/-omu -og/-oga -om/-ome -im
    f: -a -e -oj -u -oj -om
    n: -o -og/-oga -om/-ome/-omu -o -om/-ome -im
    m.pl: -i -ih -im/-ima -e -im/-ima -im/-ima
    f.pl: -e -ih -im/-ima -e -im/-ima -im/-ima
    n.pl: -a -ih -im/-ima -a -im/-ima -im/-ima
    m.count n.count: -a
    f.count: -e
  soft_adj:
    like: adj
    m: -i -eg/-ega -em/-emu -i -em/-emu -im
    a: -i -eg/-ega -em/-emu -eg/-ega -em/-emu -im
    n: -e -eg/-ega -em/-emu -e -em/-emu -im
  short_adj: {like: adj, m: "- -og -om - -om -im", a: "- -og -om -og -om -im"}
  part: {like: adj, gender: f}
  masc_adj: {like: adj, gender: m}
  masc: {gender: m, sg: "- -a -u - -u -om/-em", pl: -i -a/+a -ima -e -ima -ima, count: -a}
  soft_masc: {like: masc, sg: "- -a -u - -u -em"}
  long_masc: {like: masc, pl: -ovi/-evi -ova/-eva -ovima/-evima -ove/-eve -ovima/-evima -ovima/-evima}
  # The genitive plural keeps the fleeting a.
  metre: {gender: m, sg: -ar -ra -ru -ar -ru -rom, pl: -ri -ara -rima -re -rima -rima, count: -ra}
  degree: {like: soft_masc, pl: -evi -eva -evima -eve -evima -evima}
  hour: {like: masc, pl: -i -i -ima -e -ima -ima}
  person: {like: masc, gender: a, sg: "- -a -u -a -u -om/-em"}
  human: {like: person, pl: ljudi ljudi ljudima ljude ljudima ljudima}
  fem: {gender: f, sg: -a -e -i -u -i -om, pl: -e -a/-i/+a -ama -e -ama -ama, count: -e}
  fem_gen_i: {like: fem, pl: -e -i -ama -e -ama -ama}
  litre: {like: fem, pl: -e litara -ama -e -ama -ama}
  fem_i: {gender: f, sg: "- -i -i - -i -i/-ju", pl: -i -i -ima -i -ima -ima, count: -i}
  neut: {gender: n, sg: -o -a -u -o -u -om, pl: -a -a/+a -ima -a -ima -ima, count: -a}
  soft_neut: {like: neut, sg: -e -a -u -e -u -em}
  euro: {like: masc, sg: -o -a -u -o -u -om}
  child: {gender: n, sg: "- djeteta/deteta djetetu/detetu - djetetu/detetu djetetom/detetom", count: djeteta/deteta}
  invariable: {gender: m, all: "-"}

cardinals:
  0: nula nule nuli nula/nulu nuli nulom
  1:
    m: jedan jednog/jednoga jednom/jednome/jednomu jedan jednom/jednome jednim
    a: jedan jednog/jednoga jednom/jednome/jednomu jednog/jednoga jednom/jednome jednim
    f: jedna jedne jednoj jednu jednoj jednom
    n: jedno jednog/jednoga jednom/jednome/jednomu jedno jednom/jednome jednim
  2: {m n: dva dvaju dvama dva dvama dvama, f: dvije dviju dvjema dvije dvjema dvjema}
  3: tri triju trima tri trima trima
  4: četiri četiriju četirima/četirma četiri četirima/četirma četirima/četirma
  5..19: pet šest sedam osam devet deset jedanaest dvanaest trinaest četrnaest petnaest šesnaest sedamnaest osamnaest
    devetnaest
  20..90 by 10: dvadeset trideset četrdeset pedeset šezdeset sedamdeset osamdeset devedeset
  100..900 by 100: sto dvjesto tristo četiristo petsto šeststo sedamsto osamsto devetsto
  1000: tisuću
scales:
  1000: tisuć|a:fem
  1000000: milijun:masc
  1000000000: milijard|a:fem_gen_i
  1000000000000: bilijun:masc
  1000000000000000: bilijard|a:fem_gen_i
  1000000000000000000: trilijun:masc
ordinals:
  0..19: adj = nult|i prv|i drug|i treć|i:soft_adj četvrt|i pet|i šest|i sedm|i osm|i devet|i deset|i jedanaest|i dvanaest|i
    trinaest|i četrnaest|i petnaest|i šesnaest|i sedamnaest|i osamnaest|i devetnaest|i
  20..90 by 10: adj = dvadeset|i trideset|i četrdeset|i pedeset|i šezdeset|i sedamdeset|i osamdeset|i devedeset|i
  100..900 by 100: adj = stot|i dvjestot|i tristot|i četiristot|i petstot|i šeststot|i sedamstot|i osamstot|i devetstot|i
  1000: tisućit|i:adj
  1000000: milijunt|i:adj
  1000000000: milijardit|i:adj
  1000000000000: bilijunt|i:adj
  1000000000000000: bilijardit|i:adj
  1000000000000000000: trilijunt|i:adj
fractions:
  2..10: fem = polovin|a trećin|a četvrtin|a petin|a šestin|a sedmin|a osmin|a devetin|a desetin|a
fraction_synonyms: {2: polovic|a:fem, 4: četvrt četvrti}
combining:
  link: o
  forms: {1: jedno, 2: dvo, 3: tro, 4: četvero, 100: sto}
  plain_before: put
  unlinked_before: postotn
  suffixes: ic tic oric toric ak tak tk
synonyms: {100: stotinu stotine stotina, 200: dvjesta, 300: trista, 600: šesto, 1000: hiljad|a:fem}
other_numerals: {2: dvoje dvojic|a:fem, 3: troje trojic|a:fem, 4: četvero četvoro četvoric|a:fem, 5: petero petoro}
collectives:
  forms:
    2..19: dvoje troje četvero petero šestero sedmero osmero devetero desetero jedanaestero dvanaestero trinaestero
      četrnaestero petnaestero šesnaestero sedamnaestero osamnaestero devetnaestero
    20..90 by 10: dvadesetero tridesetero četrdesetero pedesetero šezdesetero sedamdesetero osamdesetero devedesetero
  highest: 99
  nouns: {nom acc gen dat loc ins: djece dece unučadi}
  of_persons: nom acc

words:
  conjunction: i
  minus: minus
  plus: plus
  times: puta
  half: pola pol
  and_a_half: i_pol i_po
decimal:
  whole: cijel|a:part
  comma: zarez
  with_places: whole and
  without_places: comma
  places: fem_gen_i = desetink|a stotink|a tisućink|a desettisućink|a stotisućink|a milijuntink|a
ordinal_marks: {after_labels: true}
date:
  months: soft_masc = siječanj/siječnj veljač|a:fem ožujak/ožujk:masc travanj/travnj svibanj/svibnj lipanj/lipnj
    srpanj/srpnj kolovoz:masc rujan/rujn:masc listopad:masc studen|i:masc_adj prosinac/prosinc
  other_months: masc = januar februar mart april maj jun jul avgust septembar/septembr oktobar/oktobr novembar/novembr
    decembar/decembr
year:
  noun: godin|a:fem
  abbreviations: {g.: sg, god.: sg}
  seasons: proljeće ljeto jesen zimu početkom krajem sredinom potkraj
  prepositions: {gen: od do iz prije nakon poslije oko tijekom između, loc: u o, acc: za na, ins: s sa}
time:
  gender: m
  joiner: i
  cues: u od do oko prije nakon poslije između
  prepositions: {acc: u}
  parts_of_day: ujutro prijepodne poslijepodne popodne navečer uveče
  dial:
    30: ["pola {next}", "pol {next}", "{hour} i pol", "{hour} i po"]
    any: ["{to} do {next}"]
  race_cues: vrijem vrem rekord
range: {plain: do, start: od, end: do, between: između}
score: {joiner: prema, cues: rezultat pobje pobij pobed izgub poraz svlada savlada vodi vodst omjer}
scale_abbreviations: {1000: tis., 1000000: mil., 1000000000: mlrd. mlrd}

units:
  "%": posto
  ‰: promil:masc
  € EUR: eur|o:euro
  $ USD: dolar:masc
  £ GBP: funt|a:fem_gen_i
  kn HRK: kun|a:fem
  din din. RSD: dinar:masc
  mm: milimet|ar:metre
  cm: centimet|ar:metre
  dm: decimet|ar:metre
  m: met|ar:metre
  km: kilomet|ar:metre
  m² m2: kvadratn|i:adj met|ar:metre
  km² km2: kvadratn|i:adj kilomet|ar:metre
  m³ m3: kubn|i:adj met|ar:metre
  ha: hektar:masc
  km/h: kilomet|ar:metre na sat
  m/h: met|ar:metre na sat
  km/s: kilomet|ar:metre u sekundi
  m/s: met|ar:metre u sekundi
  mg: miligram:masc
  g: gram:masc
  dag dkg dg: dekagram:masc
  kg: kilogram:masc
  t: ton|a:fem
  ml: mililit|ar:metre
  cl: centilit|ar:metre
  dl: decilit|ar:metre
  l: litr|a:litre
  °C: stupanj/stupnj:degree Celzija
  °: stupanj/stupnj:degree
  h: sat:hour
  min: minut|a:fem
  kW: kilovat:masc
  MW: megavat:masc
unit_synonyms:
  "%": odsto, postotak/postotk:masc, procenat/procent:masc, postotaka, procenata
  °C: stupanj/stupnj:degree, Celzijev:short_adj stupanj/stupnj:degree
  kg: kil|a:fem
  dag: deka
  m²: četvorn|i:adj met|ar:metre, kvadrat:masc
  m³: kubik:masc
cents: {€ $: cent:masc, kn: lip|a:fem, din: par|a:fem, m: centimet|ar:metre}
unit_adjectives:
  "%": postotn|i:adj
  mm: milimetarsk|i:adj
  km: kilometarsk|i:adj
  kg: kilogramsk|i:adj
noun_abbreviations:
  st. stolj.: stoljeć|e:soft_neut
acronyms: {f: HNL}
written: {thousands: ".", percent: " %"}

abbreviations: stolj
  dr mr sc prof doc dipl ing inž g gđa gosp sv br čl st str tzv npr tj odn ul tel
