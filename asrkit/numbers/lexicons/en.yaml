# English: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    nom: of in on at to for from by with about over under between through during since until after before into per
  transparent: approximately roughly nearly almost only just some around
  alternatives: or and to
  partitives: of
  function_words: a an the this that these those it its i you he she we they me him her us them my your his our their is
    are was were be been being am has have had do does did will would can could should may might must not no but if so as
    than then there here which who what when where how because also very more most other another uh um off up down out
  verb_endings: ed
  labels: number page slide chapter section item line room figure table step phase version channel
  roman_labels: war chapter part phase type class act volume title stage
  versions: version
  adjectives:
    adjective: new full fiscal single last next whole big small major
  nouns:
    noun: 1 second day week month decade time unit share point floor place grade edition round anniversar:noun_y
      centur:noun_y inch:hissing person:person
  ranked_nouns: century floor place grade edition round anniversary quarter half
  rulers:
    m: Henry Edward George Charles William Richard James Louis Philip Paul Pius Benedict Leo Napoleon Alexander Nicholas
    f: Elizabeth Mary Catherine Isabella
  titles: king queen pope emperor empress tsar prince

doubt:
  homographs: oh nought half quarter quarters
  second_means_other: true
  vague: several few many couple
  counting_words: only just least exactly
  idioms: one_another one_day one_time one_point no_one the_one this_one that_one first_time first_place first_thing
    first_hand third_party third_parties third_world
  tallies: against
