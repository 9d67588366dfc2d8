# Upper Sorbian. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Upper Sorbian

patterns:
  unit_order: {inverted: 1}
  place_names: {false: 9, true: 1}
  leading_zero: {true: 19, false: 1}
  year_style: {hundreds: 8, cardinal: 2}
  month_names: {true: 7, false: 3}

compounds: {declined: last, ordinal: last, hundreds_multiply: true}
agreement: {decided_by: whole_number, two: du, few: pl, fraction: gen.pl, personal_plural: true}

declensions:
  # From five on, a numeral before its noun mostly keeps the basic form: před pjeć lětami. The endings in -o are
  # those of men (pjećo mužojo), and those in -i stand without a noun (w pjećich, at five).
  five:
    all: "- -/-ich -/-im - -/-ich -/-imi"
    a: "-/-o -/-och -/-om -/-och -/-och -/-omi"
  seven: {like: five, a: "-/-jo -/-joch -/-jom -/-joch -/-joch -/-jomi"}
  # Both pjećdźesat and pjećdźesać are written.
  fifty:
    all: połsta/-t/-ć połsta/-t/-ć/-ćich połsta/-t/-ć/-ćim połsta/-t/-ć połsta/-t/-ć/-ćich połsta/-t/-ć/-ćimi
    a: połsta/-t/-ć/-ćo połsta/-t/-ć/-ćoch połsta/-t/-ć/-ćom połsta/-t/-ć/-ćoch połsta/-t/-ć/-ćoch połsta/-t/-ć/-ćomi
  sixty:
    all: -t/-ć -t/-ć/-ćich -t/-ć/-ćim -t/-ć -t/-ć/-ćich -t/-ć/-ćimi
    a: -t/-ć/-ćo -t/-ć/-ćoch -t/-ć/-ćom -t/-ć/-ćoch -t/-ć/-ćoch -t/-ć/-ćomi
  adj:
    m: -y -eho -emu -y -ym -ym
    a: -y -eho -emu -eho -ym -ym
    f: -a -eje -ej -u -ej -ej
    n: -e -eho -emu -e -ym -ym
    du: -ej -eju -ymaj -ej -ymaj -ymaj
    a.du: -aj/-ej -eju -ymaj -eju -ymaj -ymaj
    pl: -e -ych -ym -e -ych -ymi
    a.pl: -i -ych -ym -ych -ych -ymi
  # The plural for men changes the stem's last consonant.
  adj_t:
    m: -ty -teho -temu -ty -tym -tym
    a: -ty -teho -temu -teho -tym -tym
    f: -ta -teje -tej -tu -tej -tej
    n: -te -teho -temu -te -tym -tym
    du: -tej -teju -tymaj -tej -tymaj -tymaj
    a.du: -taj/-tej -teju -tymaj -teju -tymaj -tymaj
    pl: -te -tych -tym -te -tych -tymi
    a.pl: -ći -tych -tym -tych -tych -tymi
  soft_adj:
    m: -i -eho -emu -i -im -im
    a: -i -eho -emu -eho -im -im
    f: -a -eje -ej -u -ej -ej
    n: -e -eho -emu -e -im -im
    du: -ej -eju -imaj -ej -imaj -imaj
    a.du: -aj/-ej -eju -imaj -eju -imaj -imaj
    pl: -e -ich -im -e -ich -imi
    a.pl: -i -ich -im -ich -ich -imi
  second: {like: soft_adj, a.pl: druzy -ich -im -ich -ich -imi}
  adj_nj:
    m: -i -jeho -jemu -i -im -im
    a: -i -jeho -jemu -jeho -im -im
    f: -ja -jeje -jej -ju -jej -jej
    n: -je -jeho -jemu -je -im -im
    du: -jej -jeju -imaj -jej -imaj -imaj
    a.du: -jaj/-jej -jeju -imaj -jeju -imaj -imaj
    pl: -je -ich -im -je -ich -imi
    a.pl: -i -ich -im -ich -ich -imi
  masc:
    gender: m
    sg: "- -a -ej - -je/-u -om"
    du: -aj -ow -omaj -aj -omaj -omaj
    pl: -y -ow -am -y -ach -ami
  masc_u: {like: masc, sg: "- -a/-u -ej/-u - -u/-je -om"}
  masc_t:
    gender: m
    sg: -t -ta -tej -t -će -tom
    du: -taj -tow -tomaj -taj -tomaj -tomaj
    pl: -ty -tow -tam -ty -tach -tami
  velar_masc: {like: masc, sg: "- -a -ej - -u -om", pl: -i -ow -am -i -ach -ami}
  soft_masc:
    gender: m
    sg: "- -a -ej - -u -om"
    du: -ej -ow -omaj -ej -omaj -omaj
    pl: -e -ow -am -e -ach -emi
  euro: {like: masc, sg: -o -a -ej -o -je -om}
  day: {like: soft_masc, sg: dźeń -a -ej dźeń -u -om, pl: dny -ow -am dny -ach -emi}
  person:
    gender: a
    sg: "- -a -ej -a -u/-je -om"
    du: -aj -ow -omaj -ow -omaj -omaj
    pl: -ojo/-jo/-i -ow -am -ow -ach -ami
  person_i: {like: person, pl: -i -ow -am -ow -ach -ami}
  person_y: {like: person, pl: -y -ow -am -ow -ach -ami}
  person_ja: {like: person, pl: -ja -ow -am -ow -ach -ami}
  person_a: {like: person, sg: -a -y -je -u -je -u}
  soft_person: {like: person, du: -ej -ow -omaj -ow -omaj -omaj, pl: -o -ow -am -ow -ach -emi}
  guest: {like: soft_person, du: -ej -i -omaj -i -omaj -omaj, pl: -o -i -om -i -och -imi}
  human: {like: person, pl: ludźo ludźi ludźom ludźi ludźoch ludźimi}
  # The dual of feminine and neuter nouns softens the stem, as the locative does: dwě lěće, dwě ruce.
  fem:
    gender: f
    sg: -a -y -je/-e -u -je/-e -u
    du: -je/-e -ow -omaj -je/-e -omaj -omaj
    pl: -y -ow/- -am -y -ach -ami
  hour: {like: fem, pl: -y -/-ow -am -y -ach -ami}
  # Of narodniny, a birthday, only the plural is used.
  birthday: {gender: f, sg du: -a, pl: -y - -am -y -ach -ami}
  fem_d: {like: fem, sg: -a -y -źe -u -źe -u, du: -źe -ow -omaj -źe -omaj -omaj, pl: -y -ow -am -y -ach -ami}
  fem_c: {like: fem, sg: -a -y -y -u -y -u, du: -y -ow -omaj -y -omaj -omaj}
  velar_fem: {like: fem, sg: -a -i -je -u -je -u, du: -je -ow -omaj -je -omaj -omaj, pl: -i -ow -am -i -ach -ami}
  soft_fem: {gender: f, sg: -a -e -i -u -i -u, du: -i -ow -omaj -i -omaj -omaj, pl: -e -ow -am -e -ach -emi}
  fem_nj:
    gender: f
    sg: -ja -je -i -ju -i -ju
    du: -i -jow -jomaj -i -jomaj -jomaj
    pl: -je -jow -jam -je -jach -jemi
  fem_bare: {like: soft_fem, sg: "- -e -i - -i -u"}
  fem_bare_y: {like: fem_c, sg: "- -y -y - -y -u"}
  neut:
    gender: n
    sg: -o -a -u/-ej -o -je/-e/-u -om
    du: -je/-e -ow -omaj -je/-e -omaj -omaj
    pl: -a -ow -am -a -ach -ami
  soft_neut:
    gender: n
    sg: -o -a -u -o -u -om
    du: -i -ow -omaj -i -omaj -omaj
    pl: -a -ow -am -a -ach -emi
  neut_e: {like: soft_neut, sg: -e -a -u -e -u -om}
  neut_nj:
    gender: n
    sg: -je -ja -ju -je -ju -jom
    du: -i -jow -jomaj -i -jomaj -jomaj
    pl: -ja -jow -jam -ja -jach -jemi
  year:
    gender: n
    sg: -o -a -u -o lěće -om
    du: lěće - -omaj lěće -omaj -omaj
    pl: -a - -am -a -ach -ami
  child:
    gender: n
    sg: dźěćo dźěsća dźěsću dźěćo dźěsću dźěsćom
    du: dźěsći dźěsćow/dźěći dźěsćomaj dźěsći dźěsćomaj dźěsćomaj
    pl: dźěći dźěći dźěćom dźěći dźěćoch dźěćimi

cardinals:
  0: nul/nula nul/nule nul/nuli nul/nulu nul/nuli nul/nulu
  1:
    m: jedyn jednoho/jedneho jednomu/jednemu jedyn jednym jednym
    a: jedyn jednoho/jedneho jednomu/jednemu jednoho/jedneho jednym jednym
    f: jedna jedneje jednej jednu jednej jednej
    n: jedne/jedno jednoho/jedneho jednomu/jednemu jedne/jedno jednym jednym
  2:
    m: dwaj dweju dwěmaj dwaj dwěmaj dwěmaj
    a: dwaj/dwajo dweju dwěmaj dweju dwěmaj dwěmaj
    f n: dwě dweju dwěmaj dwě dwěmaj dwěmaj
  3: {all: tři třoch třom tři třoch třomi, a: třo třoch třom třoch třoch třomi}
  4: {all: štyri štyrjoch štyrjom štyri štyrjoch štyrjomi, a: štyrjo štyrjoch štyrjom štyrjoch štyrjoch štyrjomi}
  5..10: five = pjeć šěsć/šesć sydom/sedm:seven wosom/wosm:seven dźewjeć dźesać
  11..19: five = jědnaće/jědnać dwanaće/dwanać třinaće/třinać štyrnaće/štyrnać pjatnaće/pjatnać šěsnaće/šěsnać
    sydomnaće/sydomnać wosomnaće/wosomnać dźewjatnaće/dźewjatnać
  20..40 by 10: five = dwaceći/dwaceć třiceći/třiceć štyrceći/štyrceć
  50..90 by 10: sixty = pjećdźesa|t:fifty šěsćdźesa|t sydomdźesa|t wosomdźesa|t dźewjećdźesa|t
  100..900 by 100: sto dwěsćě třista štyrista pjećstow šěsćstow sydomstow wosomstow dźewjećstow
  1000: tysac
  1000000: milion:masc
  1000000000: miliard|a:fem_d
in_compounds:
  1: jedyn
  2: dwaj dweju dwěmaj dwaj dwěmaj dwěmaj
  3: tři třoch třom tři třoch třomi
  4: štyri štyrjoch štyrjom štyri štyrjoch štyrjomi
inverted_units: jedyna dwaja třia štyria pjeća šěsća sydoma wosoma dźewjeća
scales:
  1000: tysac
  1000000: milion:masc
  1000000000: miliard|a:fem_d
  1000000000000: bilion:masc
  1000000000000000: biliard|a:fem_d
  1000000000000000000: trilion:masc
ordinals:
  0..19: adj_t = nulow|y:adj prěn|i:adj_nj druh|i:second třeć|i:soft_adj štwór|ty pja|ty šes|ty sedm|y:adj wosm|y:adj
    dźewja|ty dźesa|ty jědna|ty dwana|ty třina|ty štyrna|ty pjatna|ty šěsna|ty sydomna|ty wosomna|ty dźewjatna|ty
  20..90 by 10: adj_t = dwace|ty třice|ty štyrce|ty połsta|ty šěsćdźesa|ty sydomdźesa|ty wosomdźesa|ty dźewjećdźesa|ty
  100..900 by 100: adj_t = sto|ty dwusto|ty třisto|ty štyristo|ty pjećsto|ty šěsćsto|ty sydomsto|ty wosomsto|ty
    dźewjećsto|ty
  1000: tysac|ty:adj_t
  1000000: milion|ty:adj_t
  1000000000: miliard|ty:adj_t
  1000000000000: bilion|ty:adj_t
  1000000000000000: biliard|ty:adj_t
  1000000000000000000: trilion|ty:adj_t
fractions:
  2..10: fem = połojc|a:fem_c třećin|a štwórćin|a pjećin|a šesćin|a sedmin|a wosmin|a dźewjećin|a dźesaćin|a
fraction_synonyms: {4: běrtlk:velar_masc štwórć}
combining: {forms: {1: jedno, 2: dwu}, in_ordinals: true, plain_before: króć plus, suffixes: ćin tk}
# Stow and sćě are for hundreds that are written apart: šěsć stow. Sta is left out, since it mostly means "happened".
synonyms: {6: šěsć:five, 8: wósom, 18: wósomnaće, 80: wósomdźesat, 100: stow sćě}
ordinal_synonyms: {6: šěs|ty:adj_t, 7: sydm|y:adj, 50: pjećdźesa|ty:adj_t}
other_numerals:
  1: jónu
  2: dwójce dwojak|i:soft_adj
  3: trójce trojak|i:soft_adj
collectives:
  forms:
    1: jedne jednych jednym jedne jednych jednymi
    2: dwoje dwojich dwojim dwoje dwojich dwojimi
    3: troje trojich trojim troje trojich trojimi
    4: štwore štworych štworym štwore štworych štworymi
  highest: 4
  nouns: {nom acc: durje wrota cholowy nožicy nawoči husle sanje}

words:
  conjunction: a
  minus: minus
  plus: plus
  times: króć
  half: poł
  and_a_half: a_poł
  one_and_a_half: połdra
decimal:
  comma: koma
  with_places: and
  without_places: comma
  places: fem = dźesaćin|a stoćin|a tysačin|a dźesaćtysačin|a stotysačin|a milionćin|a
ordinal_marks: {cardinal_suffixes: ćoch ćich ćo}
date:
  months: masc = januar februar měrc:masc_u apryl:soft_masc mej|a:soft_fem junij:soft_masc julij:soft_masc
    awgus|t:masc_t september/septembr oktober/oktobr nowember/nowembr december/decembr
  # The native names. January and February are the great and the small róžk.
  other_months: velar_masc = róžk nalětnik jutrownik róžownik smažnik pražnik žnjenc:masc_u požnjenc:masc_u
    winowc:masc_u nazymnik hodownik
  month_agrees: false
  today: dźensa jutře je mamy
year:
  noun: lět|o:year
  # A year often stands without a preposition, as in German, so what it then follows is listed too.
  # Years do not decline, and the genitive is what a date has there.
  prepositions:
    gen: wot do z ze wokoło spočatk spočatka kónc kónca srjedź so je su stej staj bě běše běchu bu buchu buštej buštaj
      sym smy wón wona woni ju jón kotryž kotraž kotrež kiž a hač hižo hakle tež pak potom něhdźe nalěto nalěću lěću
      nazymu nazymje zymje jutry hody rodźeny rodźena narodźeny narodźena załoženy załožena załožene nasta dósta wuńdźe
      ( ,
    loc: w we po
    acc: za na
    ins: před mjez
time:
  cues: w we wot do po před wokoło mjez
  prepositions: {loc: w we po}
  parts_of_day: rano dopołdnja připołdnju popołdnju wječor
  dial:
    15: ["běrtlk na {next}"]
    30: ["napoł {next}", "połojcy {next}"]
    45: ["třištwórć na {next}"]
  race_cues: čas rekord
range: {plain: do, start: wot, end: do, between: mjez}
score: {joiner: k, case: dat, cues: wuslěd doby přěhra poraž remis wjedź nawjed poměr měritk}
scale_abbreviations: {1000: tys., 1000000: mio. mio mil., 1000000000: mrd. mrd}

units:
  "%": procen|t:masc_t
  ‰: promil:soft_masc
  € EUR: eur|o:euro
  $ USD: dolar:masc
  £ GBP: pun|t:masc_t
  DM: hriwn|a:fem
  Kč: krón|a:fem
  mm: milimeter/milimetr:masc
  cm: centimeter/centimetr:masc
  dm: decimeter/decimetr:masc
  m: meter/metr:masc
  km: kilometer/kilometr:masc
  m² m2: kwadratn|y:adj meter/metr:masc
  km² km2: kwadratn|y:adj kilometer/kilometr:masc
  m³ m3: kubikn|y:adj meter/metr:masc
  ha: hektar:masc
  km/h: kilometer/kilometr:masc na hodźinu
  m/h: meter/metr:masc na hodźinu
  km/s: kilometer/kilometr:masc na sekundu
  m/s: meter/metr:masc na sekundu
  mg: miligram:masc
  g: gram:masc
  dag dkg dg: dekagram:masc
  kg: kilogram:masc
  t: ton|a:fem
  ml: mililiter/mililitr:masc
  cl: centiliter/centilitr:masc
  dl: deciliter/decilitr:masc
  l: liter/litr:masc
  °C: stopjeń/stopnj:soft_masc Celsiusa
  °: stopjeń/stopnj:soft_masc
  h hodź hodź.: hodźin|a:hour
  min mjeńš.: mjeńšin|a:hour
  kW: kilowat|t:masc_t
  MW: megawat|t:masc_t
unit_synonyms:
  °C: stopjeń/stopnj:soft_masc
  kg: kilo
cents: {€ $: cen|t:masc_t, m: centimeter/centimetr:masc}
unit_adjectives:
  "%": procentowsk|i:soft_adj
  mm: milimetrowsk|i:soft_adj
  cm: centimetrowsk|i:soft_adj
  m: metrowsk|i:soft_adj
  km: kilometrowsk|i:soft_adj
  kg: kilogramowsk|i:soft_adj
  l: litrowsk|i:soft_adj
noun_abbreviations:
  lětst.: lětstotk:velar_masc
written: {percent: " %", time: "."}

abbreviations: lětst dr prof dipl inž knj swj sup př resp mj ewtl ca str čo art wotst wotr tel přir rodź t.r t.mj
