# Slovak. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Slovak

patterns:
  unit_order: {joined: 9, spaced: 1}
  place_names: {true: 6, false: 4}
  leading_zero: {true: 8, false: 2}
  year_style: {cardinal: 15, hundreds: 4, short: 1}
  month_names: {false: 6, true: 4}

compounds: {declined: tens_and_units, ordinal: tens_and_units, cardinals_joined_below: 1000000, hundreds_multiply: true}
agreement: {decided_by: whole_number, two: pl, few: pl, personal_plural: true}

declensions:
  five: {all: "- -ich -im - -ich -imi", a: "-/-i -ich -im -/-ich -ich -imi"}
  adj:
    m: -ý -ého -ému -ý -om -ým
    a: -ý -ého -ému -ého -om -ým
    f: -á -ej -ej -ú -ej -ou
    n: -é -ého -ému -é -om -ým
    pl: -é -ých -ým -é -ých -ými
    a.pl: -í -ých -ým -ých -ých -ými
  # After a long syllable the endings are short.
  short_adj:
    m: -y -eho -emu -y -om -ym
    a: -y -eho -emu -eho -om -ym
    f: -a -ej -ej -u -ej -ou
    n: -e -eho -emu -e -om -ym
    pl: -e -ych -ym -e -ych -ymi
    a.pl: -i -ych -ym -ych -ych -ymi
  soft_adj:
    m: -í -ieho -iemu -í -om -ím
    a: -í -ieho -iemu -ieho -om -ím
    f: -ia -ej -ej -iu -ej -ou
    n: -ie -ieho -iemu -ie -om -ím
    pl: -ie -ích -ím -ie -ích -ími
    a.pl: -í -ích -ím -ích -ích -ími
  third:
    like: soft_adj
    m: -í -ieho -iemu -í treťom -ím
    a: -í -ieho -iemu -ieho treťom -ím
    f: -ia -ej -ej -iu -ej treťou
    n: -ie -ieho -iemu -ie treťom -ím
  short_soft_adj:
    m: -i -eho -emu -i -om -im
    a: -i -eho -emu -eho -om -im
    f: -a -ej -ej -u -ej -ou
    n: -e -eho -emu -e -om -im
    pl: -e -ich -im -e -ich -imi
    a.pl: -i -ich -im -ich -ich -imi
  whole: {like: adj, gender: f}
  masc: {gender: m, sg: "- -a/-u -u - -e/-u -om", pl: -y -ov -om -y -och -mi/-ami}
  masc_u: {like: masc, sg: "- -u -u - -e -om", pl: -y -ov -om -y -och -ami}
  velar_masc: {like: masc, sg: "- -a/-u -u - -u -om"}
  soft_masc: {gender: m, sg: "- -a -u - -i -om", pl: -e -ov -om -e -och -mi/-ami}
  metre: {like: soft_masc, pl: -e -ov -om -e -och -ami}
  person: {gender: a, sg: "- -a -ovi -a -ovi -om", pl: -i/-ia/-ovia -ov -om -ov -och -mi/-ami}
  fem: {gender: f, sg: -a -y -e -u -e -ou, pl: -y - -ám -y -ách -ami}
  long_fem: {like: fem, pl: -y - -am -y -ach -ami}
  soft_fem: {gender: f, sg: -a -e -i -u -i -ou, pl: -e -/-í -iam/-ám -e -iach/-ách -ami}
  fem_i: {gender: f, sg: -ť -ti -ti -ť -ti -ťou, pl: -ti -tí -tiam -ti -tiach -ťami}
  neut: {gender: n, sg: -o -a -u -o -e/-u -om, pl: -á - -ám -á -ách -ami}
  neut_ie: {gender: n, sg: -ie -ia -iu -ie -í -ím, pl: -ia -í -iam -ia -iach -iami}
  day: {gender: m, sg: deň dňa dňu deň dni dňom, pl: dni dní dňom dni dňoch dňami}
  degree: {gender: m, sg: stupeň stupňa stupňu stupeň stupni stupňom, pl: stupne stupňov stupňom stupne stupňoch stupňami}
  child: {gender: n, sg: dieťa dieťaťa dieťaťu dieťa dieťati dieťaťom, pl: deti detí deťom deti deťoch deťmi}
  human: {like: person, pl: ľudia ľudí ľuďom ľudí ľuďoch ľuďmi}
  fem_bare: {gender: f, sg: "- -e/-i -i - -i -ou", pl: -e/-i -í -iam -e/-i -iach -ami}
  person_a: {like: person, sg: -a -u -ovi -u -ovi -om}

cardinals:
  0: núl/nul|a:fem
  1:
    m: jeden jedného jednému jeden jednom jedným
    a: jeden jedného jednému jedného jednom jedným
    f: jedna jednej jednej jednu jednej jednou
    n: jedno jedného jednému jedno jednom jedným
  2:
    m: dva dvoch dvom dva dvoch dvoma/dvomi
    a: dvaja dvoch dvom dvoch dvoch dvoma/dvomi
    f n: dve dvoch dvom dve dvoch dvoma/dvomi
  3: {all: tri troch trom tri troch troma/tromi, a: traja troch trom troch troch troma/tromi}
  4: {all: štyri štyroch štyrom štyri štyroch štyrmi, a: štyria štyroch štyrom štyroch štyroch štyrmi}
  5..19: five = päť/piat šesť/šiest sedem/siedm osem/ôsm deväť/deviat desať/desiat jedenásť/jedenást dvanásť/dvanást
    trinásť/trinást štrnásť/štrnást pätnásť/pätnást šestnásť/šestnást sedemnásť/sedemnást osemnásť/osemnást
    devätnásť/devätnást
  20..90 by 10: five = dvadsať/dvadsiat tridsať/tridsiat štyridsať/štyridsiat päťdesiat šesťdesiat sedemdesiat osemdesiat
    deväťdesiat
  100..900 by 100: sto dvesto tristo štyristo päťsto šesťsto sedemsto osemsto deväťsto
  1000: tisíc
in_compounds:
  1: jeden
  2: dva dvoch dvom dva dvoch dvoma
  3: tri troch trom tri troch troma
  4: štyri štyroch štyrom štyri štyroch štyrmi
scales:
  1000: {gender: f, all: tisíc}
  1000000: milión:masc
  1000000000: miliárd/miliard|a:fem
  1000000000000: bilión:masc
  1000000000000000: biliárd/biliard|a:fem
  1000000000000000000: trilión:masc
ordinals:
  0..19: short_adj = nult|ý:adj prv|ý:adj druh|ý:adj tret|í:third štvrt|ý:adj piat|y šiest|y siedm|y ôsm|y deviat|y
    desiat|y jedenást|y dvanást|y trinást|y štrnást|y pätnást|y šestnást|y sedemnást|y osemnást|y devätnást|y
  20..90 by 10: short_adj = dvadsiat|y tridsiat|y štyridsiat|y päťdesiat|y šesťdesiat|y sedemdesiat|y osemdesiat|y
    deväťdesiat|y
  100..900 by 100: adj = st|ý dvojst|ý trojst|ý štvorst|ý päťst|ý šesťst|ý sedemst|ý osemst|ý deväťst|ý
  1000: tisíc|i:short_soft_adj
  1000000: miliónt|y:short_adj
  1000000000: miliardt|ý:adj
  1000000000000: biliónt|y:short_adj
  1000000000000000: biliardt|ý:adj
  1000000000000000000: triliónt|y:short_adj
fractions:
  2..10: fem = polovíc/polovic|a:soft_fem tretín/tretin|a štvrtín/štvrtin|a pätín/pätin|a šestín/šestin|a sedmín/sedmin|a
    osmín/osmin|a devätín/devätin|a desatín/desatin|a
fraction_synonyms: {4: štvrť štvrte}
combining: {forms: {1: jedno, 2: dvoj, 3: troj, 4: štvor}, plain_before: krát, suffixes: tk ick ičk}
synonyms: {1000: tisíca tisícov tisícoch tisícmi}
other_numerals: {2: dvoje dvojak|ý:adj, 3: troje trojak|ý:adj, 4: štvoro, 5: pätoro}
collectives:
  forms: {1..4: jedny dvoje troje štvoro}
  highest: 4
  nouns: {nom acc: dvere dverí nohavice nohavíc okuliare husle huslí noviny novín hodinky nožnice šaty}

words:
  conjunction: a
  minus: mínus
  plus: plus
  times: krát
  half: pol
  and_a_half: a_pol
  one_and_a_half: poldruha
decimal:
  whole: cel|á:whole
  comma: čiarka
  with_places: whole
  without_places: whole
  places: fem = desatín/desatin|a stotín/stotin|a tisícin|a desaťtisícin|a stotisícin|a milióntin|a
ordinal_marks: {cardinal_suffixes: ich tich och imi timi}
date:
  months: soft_masc = január február marec/marc apríl máj jún júl august:masc september/septembr október/októbr
    november/novembr december/decembr
  ordinal_month_case: nom
year:
  noun: rok:velar_masc
  seasons: jar lete jeseň zime
  prepositions: {gen: od do z okolo, loc: v po, acc: na pre za, ins: pred medzi}
time:
  hour: ordinal
  cues: o od do po pred okolo medzi
  ordinal_before: hodina hodine hodiny hodinu hodinou
  prepositions: {loc: o po}
  parts_of_day: ráno dopoludnia popoludní večer
  dial:
    15: ["štvrť na {next}"]
    30: ["pol {next}"]
    45: ["trištvrte na {next}", "tri štvrte na {next}"]
    any: ["o {to} {next}"]
  race_cues: čas rekord
range: {plain: až, start: od, end: do, between: medzi}
score: {cues: výsled skóre vyhr zvíťaz prehr poraz výhr remíz vedie pomer}
scale_abbreviations: {1000: tis., 1000000: mil., 1000000000: mld.}

units:
  "%": percent|o:neut
  ‰: promile
  € EUR: eur|o:neut
  $ USD: dolár:soft_masc
  £ GBP: libier/libr|a:fem
  Sk SKK Kč: korún/korun|a:fem
  mm: milimeter/milimetr:metre
  cm: centimeter/centimetr:metre
  dm: decimeter/decimetr:metre
  m: meter/metr:metre
  km: kilometer/kilometr:metre
  m² m2: meter/metr:metre štvorcov|ý:adj
  km² km2: kilometer/kilometr:metre štvorcov|ý:adj
  m³ m3: meter/metr:metre kubick|ý:adj
  ha: hektár:soft_masc
  km/h km/hod: kilometer/kilometr:metre za hodinu
  m/h: meter/metr:metre za hodinu
  km/s: kilometer/kilometr:metre za sekundu
  m/s: meter/metr:metre za sekundu
  mg: miligram:masc_u
  g: gram:masc_u
  dkg dag dg: dekagram:masc_u
  kg: kilogram:masc_u
  t: ton|a:fem
  ml: mililiter/mililitr:metre
  cl: centiliter/centilitr:metre
  dl: deciliter/decilitr:metre
  l: liter/litr:metre
  °C: stupeň:degree Celzia
  °: stupeň:degree
  h hod hod.: hodín/hodin|a:fem
  min: minút|a:long_fem
  kW: kilowatt:masc_u
  MW: megawatt:masc_u
unit_synonyms:
  °C: stupeň:degree
  kg: kil|o:neut, kíl
  dkg: deka
  dl: deci
  m²: štvorcov|ý:adj meter/metr:metre
  m³: kubík:velar_masc, kubick|ý:adj meter/metr:metre
cents: {€ $: cent:masc_u, Sk: halier:soft_masc, m: centimeter/centimetr:metre}
unit_adjectives:
  "%": percentn|ý:adj
  mm: milimetrov|ý:adj
  km: kilometrov|ý:adj
  kg: kilogramov|ý:adj
  l: litrov|ý:adj
noun_abbreviations:
  stor. st.: storoč|ie:neut_ie
  pol.: polovic|a:soft_fem
written: {percent: " %"}

abbreviations: stor
  dr mgr ing bc prof doc mudr judr phdr rndr p sv č čl ods písm str s tzv napr tj resp r ul tel cca
