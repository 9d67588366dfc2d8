# Czech. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Czech

patterns:
  unit_order: {spaced: 8, inverted: 2}
  place_names: {true: 6, false: 4}
  leading_zero: {true: 6, false: 4}
  year_style: {hundreds: 15, cardinal: 4, short: 1}
  month_names: {false: 6, true: 4}

compounds: {declined: all, ordinal: all, hundreds_multiply: true}
agreement: {decided_by: whole_number, two: pl, few: pl}

declensions:
  five: "- -i -i - -i -i"
  adj:
    m: -ý -ého -ému -ý -ém -ým
    a: -ý -ého -ému -ého -ém -ým
    f: -á -é -é -ou -é -ou
    n: -é -ého -ému -é -ém -ým
    pl: -é -ých -ým -é -ých -ými
    a.pl: -í -ých -ým -é -ých -ými
    n.pl: -á -ých -ým -á -ých -ými
  second: {like: adj, a.pl: druzí -ých -ým -é -ých -ými}
  whole: {like: adj, gender: f}
  soft_adj:
    m n: -í -ího -ímu -í -ím -ím
    a: -í -ího -ímu -ího -ím -ím
    f: -í
    pl: -í -ích -ím -í -ích -ími
  masc: {gender: m, sg: "- -u -u - -u/-ě/-e -em", pl: -y -ů -ům -y -ech/-ích -y}
  masc_a: {like: masc, sg: "- -a -u - -u/-ě -em"}
  soft_masc: {gender: m, sg: "- -e -i - -i -em", pl: -e -ů -ům -e -ích -i}
  person: {gender: a, sg: "- -a -ovi/-u -a -ovi/-u -em", pl: -i/-é/-ové -ů -ům -y -ech/-ích -y}
  soft_person: {gender: a, sg: "- -e -i -e -i -em", pl: -i/-é -ů -ům -e -ích -i}
  fem: {gender: f, sg: -a -y -ě/-e -u -ě/-e -ou, pl: -y - -ám -y -ách -ami}
  fem_e: {like: fem, sg: -a -y -e -u -e -ou}
  soft_fem: {gender: f, sg: -e/-ě -e/-ě -i -i -i -í, pl: -e/-ě -í/- -ím -e/-ě -ích -emi/-ěmi}
  fem_i: {gender: f, sg: "- -i -i - -i -í", pl: -i -í -em/-ím -i -ech/-ích -mi/-emi}
  neut: {gender: n, sg: -o -a -u -o -u/-ě/-e -em, pl: -a - -ům -a -ech -y}
  neut_i: {gender: n, sg: -í -í -í -í -í -ím, pl: -í -í -ím -í -ích -ími}
  year: {gender: m, sg: rok roku roku rok roce/roku rokem, pl: roky/léta let/roků letům/rokům roky/léta letech/rocích lety/roky}
  day: {gender: m, sg: den dne dni/dnu den dni/dnu dnem, pl: dny/dni dní/dnů dnům dny/dni dnech dny}
  thousand: {like: soft_masc, pl: -e -/-ů -ům -e -ích -i}
  degree: {gender: m, sg: stupeň stupně stupni stupeň stupni stupněm, pl: stupně stupňů stupňům stupně stupních stupni}
  pound: {like: fem, sg: -a -y libře -u libře -ou}
  child: {gender: n, sg: dítě dítěte dítěti dítě dítěti dítětem, pl: děti dětí dětem děti dětech dětmi}
  human: {like: person, pl: lidé lidí lidem lidi lidech lidmi}
  fem_bare: {gender: f, sg: "- -e/-ě -i - -i -í", pl: -e/-ě -í -ím -e/-ě -ích -emi/-ěmi}
  neut_e: {gender: n, sg: -e/-ě -e/-ě -i -e/-ě -i -em/-ěm, pl: -e/-ě -í/- -ím -e/-ě -ích -i}
  person_a: {like: person, sg: -a -y -ovi -u -ovi -ou}
  person_e: {like: soft_person, sg: -e -e -i -e -i -em}

cardinals:
  0: nul|a:fem_e
  1:
    m: jeden jednoho jednomu jeden jednom jedním
    a: jeden jednoho jednomu jednoho jednom jedním
    f: jedna jedné jedné jednu jedné jednou
    n: jedno jednoho jednomu jedno jednom jedním
  2: {m: dva dvou dvěma dva dvou dvěma, f n: dvě dvou dvěma dvě dvou dvěma}
  3: tři tří/třech třem tři třech třemi
  4: čtyři čtyř/čtyřech čtyřem čtyři čtyřech čtyřmi
  5..19: five = pět šest sedm osm devět/devít deset jedenáct dvanáct třináct čtrnáct patnáct šestnáct sedmnáct osmnáct
    devatenáct
  20..90 by 10: five = dvacet třicet čtyřicet padesát šedesát sedmdesát osmdesát devadesát
  100: sto sta stu sto stu/stě stem
  200: dvě_stě dvou_set dvěma_stům dvě_stě dvou_stech dvěma_sty
  300: tři_sta tří_set třem_stům tři_sta třech_stech třemi_sty
  400: čtyři_sta čtyř_set čtyřem_stům čtyři_sta čtyřech_stech čtyřmi_sty
  500: pět_set pěti_set pěti_stům pět_set pěti_stech pěti_sty
  600: šest_set šesti_set šesti_stům šest_set šesti_stech šesti_sty
  700: sedm_set sedmi_set sedmi_stům sedm_set sedmi_stech sedmi_sty
  800: osm_set osmi_set osmi_stům osm_set osmi_stech osmi_sty
  900: devět_set devíti_set devíti_stům devět_set devíti_stech devíti_sty
  1000: tisíc:soft_masc
counting:
  1: jedna jedné jedné jedna jedné jednou
in_compounds:
  1: jedna
  2: dva dvou dvěma dva dvou dvěma
before_noun: {stu: sto, stem: sto}
inverted_units: jedna dvaa třia čtyřia pěta šesta sedma osma devěta
scales:
  1000: tisíc:thousand
  1000000: milion:masc
  1000000000: miliard|a:fem
  1000000000000: bilion:masc
  1000000000000000: biliard|a:fem
  1000000000000000000: trilion:masc
ordinals:
  0..19: adj = nult|ý prvn|í:soft_adj druh|ý:second třet|í:soft_adj čtvrt|ý pát|ý šest|ý sedm|ý osm|ý devát|ý desát|ý
    jedenáct|ý dvanáct|ý třináct|ý čtrnáct|ý patnáct|ý šestnáct|ý sedmnáct|ý osmnáct|ý devatenáct|ý
  20..90 by 10: adj = dvacát|ý třicát|ý čtyřicát|ý padesát|ý šedesát|ý sedmdesát|ý osmdesát|ý devadesát|ý
  100..900 by 100: adj = st|ý dvoust|ý tříst|ý čtyřst|ý pětist|ý šestist|ý sedmist|ý osmist|ý devítist|ý
  1000: tisíc|í:soft_adj
  1000000: miliont|ý:adj
  1000000000: miliardt|ý:adj
  1000000000000: biliont|ý:adj
  1000000000000000: biliardt|ý:adj
  1000000000000000000: triliont|ý:adj
fractions:
  2..10: fem = polovin|a třetin|a čtvrtin|a pětin|a šestin|a sedmin|a osmin|a devítin|a desetin|a
fraction_synonyms: {2: půlk|a:fem, 4: čtvrt čtvrtě}
combining: {case: gen, in_ordinals: true, forms: {1: jedno, 100: sto, 1000: tisíci}, plain_before: krát,
  suffixes: tk ick ičk}
synonyms: {10: desíti, 20: dvacíti, 1000000: milión:masc}
ordinal_synonyms: {1: prv|ý:adj}
other_numerals: {2: dvoj|í:soft_adj dvoje, 3: troj|í:soft_adj troje, 4: čtver|ý:adj čtvero, 5: pater|ý:adj patero}
collectives:
  forms: {1..4: jedny dvoje troje čtvery}
  highest: 4
  nouns: {nom acc: dveře kalhoty brýle housle noviny hodinky nůžky šaty narozeniny}

words:
  conjunction: a
  minus: minus
  plus: plus
  times: krát
  half: půl
  and_a_half: a_půl
  one_and_a_half: půldruhého
decimal:
  whole: cel|á:whole
  whole_after_zero: celá
  comma: čárka
  with_places: whole
  without_places: whole
  places: fem = desetin|a setin|a tisícin|a desetitisícin|a stotisícin|a miliontin|a
ordinal_marks: {cardinal_suffixes: ti mi i}
date:
  months: masc_a = leden/ledn únor březen/březn duben/dubn květen/květn červen/červn červenec/červenc:soft_masc
    srpen/srpn zář|í:neut_i říjen/říjn listopad:masc prosinec/prosinc:soft_masc
  ordinal_month_case: nom
year:
  noun: rok:year
  seasons: jaře létě podzim zimě
  prepositions: {gen: od do z kolem, loc: v po, acc: na pro za, ins: před mezi}
time:
  cues: v ve od do po před kolem mezi
  full_hour: nula nula
  prepositions: {acc: v ve}
  parts_of_day: ráno dopoledne odpoledne večer
  dial:
    15: ["čtvrt na {next}"]
    30: ["půl {next}"]
    45: ["tři čtvrtě na {next}"]
    any: ["za {to} {next}"]
  race_cues: čas rekord
range: {plain: až, start: od, end: do, between: mezi}
score: {joiner: "", cues: výsled skóre vyhr zvítěz prohr poraz výhr remíz vede vedl poměr}
scale_abbreviations: {1000: tis., 1000000: mil., 1000000000: mld.}

units:
  "%": procent|o:neut
  ‰: promile
  € EUR: eur|o:neut
  $ USD: dolar:masc
  £ GBP: liber/libr|a:pound
  Kč CZK: korun|a:fem
  mm: milimetr:masc
  cm: centimetr:masc
  dm: decimetr:masc
  m: metr:masc
  km: kilometr:masc
  m² m2: metr:masc čtverečn|í:soft_adj
  km² km2: kilometr:masc čtverečn|í:soft_adj
  m³ m3: metr:masc krychlov|ý:adj
  ha: hektar:masc
  km/h km/hod: kilometr:masc za hodinu
  m/h: metr:masc za hodinu
  km/s: kilometr:masc za sekundu
  m/s: metr:masc za sekundu
  mg: miligram:masc
  g: gram:masc
  dkg dag dg: dekagram:masc
  kg: kilogram:masc
  t: tun|a:fem
  ml: mililitr:masc
  cl: centilitr:masc
  dl: decilitr:masc
  l: litr:masc
  °C: stupeň:degree Celsia
  °: stupeň:degree
  h hod hod.: hodin|a:fem
  min: minut|a:fem
  kW: kilowatt:masc
  MW: megawatt:masc
unit_synonyms:
  °C: stupeň:degree
  kg: kil|o:neut
  dkg: deka
  dl: deci
  Kč: korun|a:fem česk|á:adj, česk|á:adj korun|a:fem
  m²: čtverečn|í:soft_adj metr:masc
  m³: kubík:masc, krychlov|ý:adj metr:masc
  km/h: kilometr:masc v hodině
cents: {€ $: cent:masc, Kč: haléř:soft_masc, m: centimetr:masc}
unit_adjectives:
  "%": procentn|í:soft_adj
  mm: milimetrov|ý:adj
  km: kilometrov|ý:adj
  kg: kilogramov|ý:adj
  l: litrov|ý:adj
noun_abbreviations:
  stol. st.: stolet|í:neut_i
  pol.: polovin|a:fem
  tř.: tříd|a:fem
written: {percent: " %"}

abbreviations: stol
  dr mgr ing bc prof doc mudr judr phdr rndr p pí sv č čl odst písm str s tzv např tj resp mj r ul tel cca
