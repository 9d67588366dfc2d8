# How the transcripts of one language are respelled in the letters of another. Model-written, and rough on purpose.
#
# `to_sounds` turns a language's letters into common sounds, and `from_sounds` turns those into its letters. Each is a
# list of FROM=TO, in which the longest FROM wins, ^ is a word's start and $ its end. Other letters stay as they are.
# Of two rules for one FROM the later counts. `inverse` is the first list backwards, in which the earlier one counts.
# The common sounds are Slovene's 25 letters, and those under `nearest`, which replace them where a language has no rule:
# y as in Polish, w as in English, ɦ as Czech h, ʲ for a soft consonant, and the soft ć, đ, ś and ź.
nearest: y=i w=v ɦ=h ʲi=i ʲj=j ʲ=j ć=č đ=dž ś=š ź=ž
languages:
  - code: sl
    letters: abcčdefghijklmnoprsštuvzž
    to_sounds: al$=aw el$=ew il$=iw ol$=ow av$=aw ev$=ew iv$=iw ov$=ow q=k w=v x=ks y=i
    from_sounds: ""
  - &croatian
    code: hr
    letters: abcčćdđefghijklmnoprsštuvzž
    to_sounds: lj=lʲ nj=nʲ q=k w=v x=ks y=i
    from_sounds: ć=ć đ=đ tʲ=ć dʲ=đ
  - {<<: *croatian, code: sr}
  - code: sr
    letters: абвгдђежзијклљмнњопрстћуфхцчџш
    to_sounds: >-
      а=a б=b в=v г=g д=d ђ=đ е=e ж=ž з=z и=i ј=j к=k л=l љ=lʲ м=m н=n њ=nʲ о=o п=p р=r с=s т=t ћ=ć у=u ф=f х=h ц=c
      ч=č џ=dž ш=š
    from_sounds: inverse
  - code: mk
    letters: абвгдѓежзѕијклљмнњопрстќуфхцчџш
    to_sounds: >-
      а=a б=b в=v г=g д=d ѓ=đ е=e ж=ž з=z ѕ=dz и=i ј=j к=k л=l љ=lʲ м=m н=n њ=nʲ о=o п=p р=r с=s т=t ќ=ć у=u ф=f х=h
      ц=c ч=č џ=dž ш=š ѐ=e ѝ=i
    from_sounds: inverse
  - code: cs
    letters: aábcčdďeéěfghiíjklmnňoóprřsštťuúůvyýzž
    to_sounds: >-
      ch=h h=ɦ ď=dʲ ť=tʲ ň=nʲ dě=dʲe tě=tʲe ně=nʲe di=dʲi ti=tʲi ni=nʲi dí=dʲi tí=tʲi ní=nʲi mě=mnʲe ě=je ř=rž př=prš
      tř=trš kř=krš á=a é=e í=i ó=o ú=u ů=u y=i ý=i q=k w=v x=ks
    from_sounds: h=ch ɦ=h dʲ=ď tʲ=ť nʲ=ň dʲe=dě tʲe=tě nʲe=ně dʲi=di tʲi=ti nʲi=ni di=dy ti=ty ni=ny y=y
  - code: sk
    letters: aáäbcčdďeéfghiíjklĺľmnňoóôprŕsštťuúvyýzž
    to_sounds: >-
      ch=h h=ɦ ď=dʲ ť=tʲ ň=nʲ ľ=lʲ de=dʲe te=tʲe ne=nʲe di=dʲi ti=tʲi ni=nʲi á=a ä=e é=e í=i ĺ=l ó=o ô=wo ŕ=r ú=u y=i
      ý=i q=k w=v x=ks
    from_sounds: h=ch ɦ=h dʲ=ď tʲ=ť nʲ=ň lʲ=ľ dʲe=de tʲe=te nʲe=ne dʲi=di tʲi=ti nʲi=ni lʲi=li di=dy ti=ty ni=ny y=y
  - code: hsb
    letters: abcčćdeěfghijkłlmnńoóprřsštuwyzźž
    to_sounds: >-
      ^ch=k ch=h h=ɦ ^hł=w ^hr=r ^hl=l ^hn=n ^wš=š ^wz=z ł=w ć=č dź=dž ź=ž ř=š ń=jn nj=nʲ ě=e ó=o q=k x=ks
    from_sounds: h=ch ɦ=h v=w w=ł y=y ć=ć đ=dź dž=dź tʲ=ć dʲ=dź
  - code: pl
    letters: aąbcćdeęfghijklłmnńoóprsśtuwyzźż
    to_sounds: >-
      ch=h cz=č sz=š rz=ž prz=pš trz=tš krz=kš ż=ž dź=đ ń=nʲ ł=w w=v ó=u ą=on ą$=o ę=en ę$=e ci=ći si=śi zi=źi dzi=đi
      ni=nʲi cia=ća cie=će cio=ćo ciu=ću cią=ćon cię=će sia=śa sie=śe sio=śo się=śe sią=śon zia=źa zie=źe dzia=đa
      dzie=đe nia=nʲa nie=nʲe nio=nʲo niu=nʲu ia=ja ie=je io=jo iu=ju ią=jon ię=jen q=k x=ks
    from_sounds: >-
      h=ch č=cz š=sz ž=ż v=w w=ł y=y ć=ć đ=dź ś=ś ź=ź tʲ=ć dʲ=dź sʲ=ś zʲ=ź nʲ=ń nʲi=ni nʲa=nia nʲe=nie ʲa=ia ʲe=ie
      ʲo=io ʲu=iu ci=cy si=sy zi=zy
  - code: bg
    letters: абвгдежзийклмнопрстуфхцчшщъьюя
    to_sounds: >-
      а=a б=b в=v г=g д=d е=e ж=ž з=z и=i й=j к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f х=h ц=c ч=č ш=š щ=št ъ=a
      ю=ju я=ja ю=ʲu я=ʲa ьо=ʲo ь=ʲ ѝ=i
    from_sounds: inverse
  - code: ru
    letters: абвгдеёжзийклмнопрстуфхцчшщъыьэюя
    to_sounds: >-
      а=a б=b в=v г=g д=d э=e ж=ž з=z и=i й=j к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f х=h ц=c ч=č ш=š щ=ś ы=y ь=ʲ
      е=je ё=jo ю=ju я=ja е=ʲe ё=ʲo ю=ʲu я=ʲa и=ʲi ъ= ^е=je ^ё=jo ^ю=ju ^я=ja ^и=i же=že ше=še це=ce че=če
    from_sounds: inverse
  - code: uk
    letters: абвгґдеєжзиіїйклмнопрстуфхцчшщьюя'
    to_sounds: >-
      а=a б=b в=v г=ɦ ґ=g д=d е=e ж=ž з=z и=y і=i ї=ji й=j к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ф=f х=h ц=c ч=č ш=š
      щ=šč ь=ʲ є=je ю=ju я=ja ю=ʲu я=ʲa і=ʲi ^ю=ju ^я=ja ^і=i '=
    from_sounds: inverse
  - code: be
    letters: абвгдеёжзійклмнопрстуўфхцчшыьэюя'
    to_sounds: >-
      а=a б=b в=v г=g г=ɦ д=d э=e ж=ž з=z і=i й=j к=k л=l м=m н=n о=o п=p р=r с=s т=t у=u ў=w ф=f х=h ц=c ч=č ш=š ы=y
      ь=ʲ е=je ё=jo ю=ju я=ja е=ʲe ё=ʲo ю=ʲu я=ʲa і=ʲi ^е=je ^ё=jo ^ю=ju ^я=ja ^і=i '=
    from_sounds: inverse
  # English is only recognised. Its letters say too little about its sounds.
  - code: en
    letters: abcdefghijklmnopqrstuvwxyz
