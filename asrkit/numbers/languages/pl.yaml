# Polish. Model-written; docs/numbers.md explains the notation. Rows: nom gen dat acc loc ins.
name: Polish

patterns:
  unit_order: {spaced: 1}
  place_names: {true: 6, false: 4}
  leading_zero: {true: 6, false: 4}
  year_style: {ordinal: 16, cardinal: 2, short: 1, pairs: 1}
  month_names: {true: 8, false: 2}

compounds: {declined: all, ordinal: tens_and_units}
agreement: {decided_by: last_digit_but_one, two: pl, few: pl}

declensions:
  five: {all: "- -u -u - -u -oma/-u", a: -u -u -u -u -u -oma/-u}
  hundred: {all: "- -u -u - -u -u/-oma", a: -u -u -u -u -u -u/-oma}
  adj:
    m: -y -ego -emu -y -ym -ym
    a: -y -ego -emu -ego -ym -ym
    f: -a -ej -ej -ą -ej -ą
    n: -e -ego -emu -e -ym -ym
    pl: -e -ych -ym -e -ych -ymi
    a.pl: -i -ych -ym -ych -ych -ymi
  # The plural for men changes the stem's last consonant.
  adj_t:
    m: -ty -tego -temu -ty -tym -tym
    a: -ty -tego -temu -tego -tym -tym
    f: -ta -tej -tej -tą -tej -tą
    n: -te -tego -temu -te -tym -tym
    pl: -te -tych -tym -te -tych -tymi
    a.pl: -ci -tych -tym -tych -tych -tymi
  adj_st:
    m: -sty -stego -stemu -sty -stym -stym
    a: -sty -stego -stemu -stego -stym -stym
    f: -sta -stej -stej -stą -stej -stą
    n: -ste -stego -stemu -ste -stym -stym
    pl: -ste -stych -stym -ste -stych -stymi
    a.pl: -ści -stych -stym -stych -stych -stymi
  soft_adj:
    m: -i -iego -iemu -i -im -im
    a: -i -iego -iemu -iego -im -im
    f: -a/-ia -iej -iej -ą/-ią -iej -ą/-ią
    n: -ie -iego -iemu -ie -im -im
    pl: -ie -ich -im -ie -ich -imi
    a.pl: -i -ich -im -ich -ich -imi
  first: {like: adj, a.pl: pierwsi -ych -ym -ych -ych -ymi}
  second: {like: soft_adj, f: -a -iej -iej -ą -iej -ą, a.pl: drudzy -ich -im -ich -ich -imi}
  third: {like: soft_adj, f: -ia -iej -iej -ią -iej -ią}
  part: {like: adj, gender: f}
  half: {like: second, gender: f}
  one_third: {like: third, gender: f}
  masc_adj: {like: adj, gender: m}
  masc: {gender: m, sg: "- -a/-u -owi - -ie -em", pl: -y -ów -om -y -ach -ami}
  masc_r: {like: masc, sg: "- -a/-u -owi - -ze -em"}
  masc_t: {like: masc, sg: -t -ta -towi -t -cie -tem, pl: -ty -tów -tom -ty -tach -tami}
  masc_d: {like: masc, sg: "- -a/-u -owi - -zie -em"}
  percent: {like: masc_t, sg: -t -t/-ta/-tu -towi -t -cie -tem, pl: -t/-ty -t/-tów -tom -t/-ty -tach -tami}
  velar_masc: {gender: m, sg: "- -a/-u -owi - -u -iem", pl: -i -ów -om -i -ach -ami}
  soft_masc: {gender: m, sg: "- -a/-u -owi - -u -em", pl: -e -y/-ów/-i -om -e -ach -ami}
  masc_l: {like: soft_masc, pl: -e -i -om -e -ach -ami}
  degree: {gender: m, sg: "- -ia -iowi - -iu -iem", pl: -ie -i -iom -ie -iach -iami}
  thousand: {like: soft_masc, sg: "- -a -owi - -u -em", pl: -e tysięcy -om -e -ach -ami}
  person: {gender: a, sg: "- -a -owi -a -ie/-u -em/-iem", pl: -i/-owie/-e -ów -om -ów -ach -ami}
  # The plural of Polak, Niemiec and aktor, whose stem ends in -c or -rz there.
  person_y: {like: person, pl: -y -ów -om -ów -ach -ami}
  fem: {gender: f, sg: -a -y -ie -ę -ie -ą, pl: -y - -om -y -ach -ami}
  minute: {like: fem, sg: -a -y minucie -ę minucie -ą}
  velar_fem: {gender: f, sg: -ka -ki -ce -kę -ce -ką, pl: -ki -ek/-k -kom -ki -kach -kami}
  soft_fem: {gender: f, sg: -a -i/-y -i/-y -ę -i/-y -ą, pl: -e -i/- -om -e -ach -ami}
  fem_i: {gender: f, sg: -ć -ci -ci -ć -ci -cią, pl: -ci -ci -ciom -ci -ciach -ciami}
  neut: {gender: n, sg: -o -a -u -o -ie/-u -em, pl: -a - -om -a -ach -ami}
  neut_e: {gender: n, sg: -e -a -u -e -u -em, pl: -a - -om -a -ach -ami}
  invariable: {gender: n, all: "-"}
  year: {gender: m, sg: rok roku rokowi rok roku rokiem, pl: lata lat latom lata latach latami/laty}
  day: {gender: m, sg: dzień dnia dniowi dzień dniu dniem, pl: dni/dnie dni dniom dni/dnie dniach dniami}
  human: {like: person, pl: ludzie ludzi ludziom ludzi ludziach ludźmi}
  collective: -o -ga -gu -o -gu -giem
  century: {like: velar_masc, sg: "- -u -owi - -u -iem"}
  man: {gender: a, sg: mężczyzna mężczyzny mężczyźnie mężczyznę mężczyźnie mężczyzną,
    pl: mężczyźni mężczyzn mężczyznom mężczyzn mężczyznach mężczyznami}
  person_adj: {like: adj, gender: a}
  soft_person_adj: {like: soft_adj, gender: a}
  hard_fem: {gender: f, sg: -a -i -ie -ę -ie -ą, pl: -i - -om -i -ach -ami}
  fem_soft_i: {gender: f, sg: "- -i -i - -i -ią", pl: -i/-ie -i -iom -i/-ie -iach -iami}
  fem_bare: {gender: f, sg: "- -y -y - -y -ą", pl: -e/-y -y -om -e/-y -ach -ami}
  neut_um: {gender: n, sg: -um, pl: -a -ów -om -a -ach -ami}
  child: {gender: n, sg: dziecko dziecka dziecku dziecko dziecku dzieckiem, pl: dzieci dzieci dzieciom dzieci dzieciach dziećmi}
  person_a: {like: person, sg: -a -y -y/-ie -ę -y/-ie -ą, pl: -i/-y -ów -om -ów -ach -ami}
  soft_person: {gender: a, sg: "- -a -owi -a -u -em", pl: -e/-ie -i/-y/-ów -om -i/-y/-ów -ach -ami}
  grosz: {gender: m, sg: "- -a -owi - -u -em", pl: -e -y -om -e -ach -ami}

cardinals:
  0: zero zera zeru zero zerze zerem
  1:
    m: jeden jednego jednemu jeden jednym jednym
    a: jeden jednego jednemu jednego jednym jednym
    f: jedna jednej jednej jedną jednej jedną
    n: jedno jednego jednemu jedno jednym jednym
  2:
    m n: dwa dwóch/dwu dwóm/dwom dwa dwóch/dwu dwoma
    a: dwaj dwóch/dwu dwóm/dwom dwóch dwóch/dwu dwoma
    f: dwie dwóch/dwu dwóm/dwom dwie dwóch/dwu dwiema/dwoma
  3: {all: trzy trzech trzem trzy trzech trzema, a: trzej trzech trzem trzech trzech trzema}
  4: {all: cztery czterech czterem cztery czterech czterema, a: czterej czterech czterem czterech czterech czterema}
  5..19: five = pięć/pięci sześć/sześci siedem/siedmi osiem/ośmi dziewięć/dziewięci dziesięć/dziesięci jedenaście/jedenast
    dwanaście/dwunast trzynaście/trzynast czternaście/czternast piętnaście/piętnast szesnaście/szesnast
    siedemnaście/siedemnast osiemnaście/osiemnast dziewiętnaście/dziewiętnast
  20..90 by 10: five = dwadzieścia/dwudziest trzydzieści/trzydziest czterdzieści/czterdziest pięćdziesiąt/pięćdziesięci
    sześćdziesiąt/sześćdziesięci siedemdziesiąt/siedemdziesięci osiemdziesiąt/osiemdziesięci
    dziewięćdziesiąt/dziewięćdziesięci
  100..400 by 100: hundred = sto/st dwieście/dwust trzysta/trzyst czterysta/czteryst
  500: {all: pięćset pięciuset pięciuset pięćset pięciuset pięciuset, a: pięciuset}
  600: {all: sześćset sześciuset sześciuset sześćset sześciuset sześciuset, a: sześciuset}
  700: {all: siedemset siedmiuset siedmiuset siedemset siedmiuset siedmiuset, a: siedmiuset}
  800: {all: osiemset ośmiuset ośmiuset osiemset ośmiuset ośmiuset, a: ośmiuset}
  900: {all: dziewięćset dziewięciuset dziewięciuset dziewięćset dziewięciuset dziewięciuset, a: dziewięciuset}
  1000: tysiąc:thousand
in_compounds:
  1: jeden
  2: {m n: dwa dwóch dwóm dwa dwóch dwoma, a: dwóch dwóch dwóm dwóch dwóch dwoma, f: dwie dwóch dwóm dwie dwóch dwiema}
  3: {all: trzy trzech trzem trzy trzech trzema, a: trzech trzech trzem trzech trzech trzema}
  4: {all: cztery czterech czterem cztery czterech czterema, a: czterech czterech czterem czterech czterech czterema}
scales:
  1000: tysiąc:thousand
  1000000: milion:masc
  1000000000: miliard:masc_d
  1000000000000: bilion:masc
  1000000000000000: biliard:masc_d
  1000000000000000000: trylion:masc
ordinals:
  0..10: adj_t = zerow|y:adj pierwsz|y:first drug|i:second trzec|i:third czwar|ty pią|ty szó|sty:adj_st siódm|y:adj
    ósm|y:adj dziewią|ty dziesią|ty
  11..19: adj_st = jedena|sty dwuna|sty trzyna|sty czterna|sty piętna|sty szesna|sty siedemna|sty osiemna|sty dziewiętna|sty
  20..40 by 10: adj_st = dwudzie|sty trzydzie|sty czterdzie|sty
  50..90 by 10: adj_t = pięćdziesią|ty sześćdziesią|ty siedemdziesią|ty osiemdziesią|ty dziewięćdziesią|ty
  100..900 by 100: adj = setn|y dwusetn|y trzechsetn|y czterechsetn|y pięćsetn|y sześćsetn|y siedemsetn|y osiemsetn|y
    dziewięćsetn|y
  1000: tysięczn|y:adj
  1000000: milionow|y:adj
  1000000000: miliardow|y:adj
  1000000000000: bilionow|y:adj
  1000000000000000: biliardow|y:adj
  1000000000000000000: trylionow|y:adj
fractions:
  2..10: part = drug|a:half trzec|ia:one_third czwart|a piąt|a szóst|a siódm|a ósm|a dziewiąt|a dziesiąt|a
fraction_synonyms: {4: ćwierć ćwierci}
combining:
  case: gen
  in_ordinals: true
  forms:
    1..19: jedno dwu trzy cztero pięcio sześcio siedmio ośmio dziewięcio dziesięcio jedenasto dwunasto trzynasto czternasto
      piętnasto szesnasto siedemnasto osiemnasto dziewiętnasto
    20..90 by 10: dwudziesto trzydziesto czterdziesto pięćdziesięcio sześćdziesięcio siedemdziesięcio osiemdziesięcio
      dziewięćdziesięcio
    1000: tysiąc
  suffixes: tk stk
collectives:
  forms:
    1: jedne jednych jednym jedne jednych jednymi
    2: dwoje dwojga dwojgu dwoje dwojgu dwojgiem
    3: troje trojga trojgu troje trojgu trojgiem
    4..19: collective = czwor|o pięcior|o sześcior|o siedmior|o ośmior|o dziewięcior|o dziesięcior|o jedenaścior|o
      dwanaścior|o trzynaścior|o czternaścior|o piętnaścior|o szesnaścior|o siedemnaścior|o osiemnaścior|o
      dziewiętnaścior|o
    20..90 by 10: collective = dwadzieścior|o trzydzieścior|o czterdzieścior|o pięćdziesięcior|o sześćdziesięcior|o
      siedemdziesięcior|o osiemdziesięcior|o dziewięćdziesięcior|o
  highest: 99
  nouns:
    nom acc gen ins: dzieci drzwi rodzeństwa wnucząt niemowląt bliźniąt kurcząt szczeniąt kociąt piskląt skrzypiec oczu
    dat: dzieciom
    loc: dzieciach drzwiach

words:
  conjunction: i
  minus: minus
  plus: plus
  times: razy
  half: pół
  and_a_half: i_pół
  one_and_a_half: półtora półtorej
decimal:
  whole: cał|a:part
  comma: przecinek
  with_places: and
  without_places: comma
  other_links: [and]
  places: part = dziesiąt|a setn|a tysięczn|a dziesięciotysięczn|a stutysięczn|a milionow|a
  declines: true
ordinal_marks: {unmarked: true, cardinal_suffixes: ciu miu tu stu u ch óch ech oma ma}
date:
  months: degree = styczeń/styczn lut|y:masc_adj marzec/marc:soft_masc kwiecień/kwietn maj:soft_masc
    czerwiec/czerwc:soft_masc lipiec/lipc:soft_masc sierpień/sierpn wrzesień/wrześn październik:velar_masc listopad:masc_d
    grudzień/grudn
  month_agrees: false
  today: dziś dzisiaj jutro jest mamy już
year:
  noun: rok:year
  abbreviations: {r.: sg, r: sg}
  seasons: wiosną latem jesienią zimą wiosny jesieni zimy początku koniec końca połowie połowy kwartale półroczu
  prepositions: {gen: od do z około, loc: w po, acc: na za przez, ins: przed między pomiędzy}
time:
  hour: ordinal
  cues: o od do po przed około między godz godzina godzinie godziny godziną
  prepositions: {loc: o po}
  parts_of_day: rano wieczorem
  dial:
    15: ["kwadrans po {hour}"]
    30: ["wpół do {next}"]
    45: ["za kwadrans {next}"]
    any: ["{past} po {hour}", "za {to} {next}"]
  race_cues: czas rekord
range: {plain: do, plain_case: gen, start: od, end: do, between: między pomiędzy}
score: {joiner: do, case: gen, gender: m, cues: wynik wygra przegra pokona zwycię remis prowadz stosun}
scale_abbreviations: {1000: tys. tys, 1000000: mln, 1000000000: mld}

units:
  "% proc.": procen|t:percent
  ‰: promil:masc_l
  € EUR: euro:invariable
  $ USD: dolar:masc_r
  £ GBP: fun|t:masc_t
  zł PLN: złot|y:masc_adj
  mm: milimetr:masc_r
  cm: centymetr:masc_r
  dm: decymetr:masc_r
  m: metr:masc_r
  km: kilometr:masc_r
  m² m2: metr:masc_r kwadratow|y:adj
  km² km2: kilometr:masc_r kwadratow|y:adj
  m³ m3: metr:masc_r sześcienn|y:adj
  ha: hektar:masc_r
  km/h km/godz.: kilometr:masc_r na godzinę
  m/h: metr:masc_r na godzinę
  km/s: kilometr:masc_r na sekundę
  m/s: metr:masc_r na sekundę
  mg: miligram:masc
  g: gram:masc
  dag dkg dg: dekagram:masc
  kg: kilogram:masc
  t: ton|a:fem
  ml: mililitr:masc_r
  cl: centylitr:masc_r
  dl: decylitr:masc_r
  l: litr:masc_r
  °C: stopień/stopn:degree Celsjusza
  °: stopień/stopn:degree
  h godz.: godzin|a:fem
  min: minut|a:minute
  kW: kilowa|t:masc_t
  MW: megawa|t:masc_t
unit_synonyms:
  °C: stopień/stopn:degree
  kg: kilo
  dag: deko, deka
  zł: złot|y:masc_adj polsk|i:soft_adj
cents: {€ $: cen|t:masc_t, zł: grosz:grosz, m: centymetr:masc_r}
unit_adjectives:
  "% proc.": procentow|y:adj
  mm: milimetrow|y:adj
  km: kilometrow|y:adj
  kg: kilogramow|y:adj
  l: litrow|y:adj
noun_abbreviations:
  w.: wiek:century
written: {percent: "%"}

abbreviations: dr mgr inż prof doc p św nr art ust pkt str s tzw np tj m.in ul al tel ok godz ks gen płk im woj
