# Serbian (ekavian): what differs from Croatian. Model-written; docs/numbers.md explains the notation.
name: Serbian
based_on: hr
cyrillic: a=а b=б c=ц č=ч ć=ћ d=д dž=џ đ=ђ e=е f=ф g=г h=х i=и j=ј k=к l=л lj=љ m=м n=н nj=њ o=о p=п r=р s=с š=ш t=т u=у
  v=в z=з ž=ж

declensions:
  percent: {gender: m, sg: -at -ta -tu -at -tu -tom, pl: -ti -ata -tima -te -tima -tima, count: -ta}
  degree: {like: masc, pl: -i -i -ima -e -ima -ima}

cardinals:
  2: {f: dve dveju dvema dve dvema dvema}
  100..900 by 100: sto dvesta trista četiristo petsto šeststo sedamsto osamsto devetsto
  1000: hiljadu
scales:
  1000: hiljad|a:fem
  1000000: milion:masc
  1000000000000: bilion:masc
  1000000000000000000: trilion:masc
ordinals:
  100..900 by 100: adj = stot|i dvestot|i tristot|i četiristot|i petstot|i šeststot|i sedamstot|i osamstot|i devetstot|i
  1000: hiljadit|i:adj
  1000000: milionit|i:adj
  1000000000000: bilionit|i:adj
  1000000000000000000: trilionit|i:adj
combining: {forms: {4: četvoro}}
synonyms: {2: dvije dviju dvjema, 200: dvesto dvjesta, 300: tristo, 600: šesto, 1000: tisuć|a:fem}
collectives:
  forms:
    2..19: dvoje troje četvoro petoro šestoro sedmoro osmoro devetoro desetoro jedanaestoro dvanaestoro trinaestoro
      četrnaestoro petnaestoro šesnaestoro sedamnaestoro osamnaestoro devetnaestoro
    20..90 by 10: dvadesetoro tridesetoro četrdesetoro pedesetoro šezdesetoro sedamdesetoro osamdesetoro devedesetoro

decimal:
  whole: cel|a:part
  comma: zarez zapeta
  places: part = deset|a stot|a hiljadit|a desethiljadit|a stohiljadit|a milionit|a
date:
  months: masc = januar februar mart april maj:soft_masc jun jul avgust septembar/septembr oktobar/oktobr novembar/novembr
    decembar/decembr
  other_months: ""
year:
  prepositions: {gen: od do iz pre nakon posle oko tokom između}
time:
  cues: u od do oko pre nakon posle između
scale_abbreviations: {1000: hilj.}

units:
  "%": procen|at:percent
  € EUR: evr|o:euro
  km/h: kilomet|ar:metre na čas
  m/h: met|ar:metre na čas
  km/č: kilomet|ar:metre na čas
  l: lit|ar:metre
  °C: stepen:degree Celzijusa
  °: stepen:degree
  h: čas:long_masc
  č: čas:long_masc
  min: minut:masc
unit_synonyms:
  "%": odsto, posto
  °C: stepen:degree
  m²: kvadrat:masc
  km/h: kilomet|ar:metre na sat
  h: sat:hour
unit_adjectives:
  "%": procentn|i:adj
noun_abbreviations:
  v.: vek:long_masc
written: {percent: "%"}
