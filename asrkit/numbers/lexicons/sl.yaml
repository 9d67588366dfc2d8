# Slovene: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: od do iz brez zaradi izmed poleg mimo blizu sredi glede razen namesto zunaj znotraj izven vzdolž prek preko
      izpred izpod iznad izza tekom konec onkraj pol širom navrh
    dat: k h proti kljub navkljub nasproti
    acc: čez skozi zoper
    loc: pri o
    loc acc: v ob
    acc loc: na po
    acc ins gen: za
    ins gen: z s
    ins acc: pred med nad pod
    ins: primerjavi_z primerjavi_s skupaj_z skupaj_s zvezi_z zvezi_s vključno_z vključno_s skladu_z skladu_s
  weak_governors:
    gen: roku obdobju času višini vrednosti starosti razdalji globini dolžini širini dobo dobi primeru okviru večina
      polovica tretjina vsak vsaka nobeden eden ena enega eno ni nima nimajo nimamo nimam udelež- loti- lotev- dotak-
      dotik- znebi- obdobje mati
    nom: je so sta bo bosta bodo bil bila bilo bili postal postala ostal ostala postan- postaj- postati ostaj- ostan-
      umrl- umre- umira- dejal- povedal- pravi- meni- menil- pojasn- poudar- opozor- prišl- prišel pride- prihaja- odšl-
      odšel živi- živel- nastop- sodel- potek- zgodi- nastal- nastan- obstaja- manjka- čaka- zbral- glasoval- velja-
      sedi- stoji- leži- spada- sodi- padl- padel zbolel- preživel- meri poteka postaja sledi udeležilo udeleži
      udeležuje bile biti
    acc: ima imajo imamo imam imata imate imel imela imeli predstavlja predstavljajo pomeni vsebuje vsebujejo obsega
      vključuje zahteva potrebuje dobi prejme pozna ponuja omogoča imeti imava nima nimajo dobi- prejel- prejm- doseg-
      doseže- osvoji- kupi- prodal- prodati plača- plačuj- nameni- porabi- zasluži- ustvari- izgubi- pridobi- zaposl-
      odpusti- aretira- prijel- naše- našl- najd- najti odkri- odprl- odpre- odpira- zgradi- izda- izbra- izber- izvoli-
      imenova- vidi- videl- znaša- stane- traja- šteje- meri- tehta- potreb- zahteval- ponudi- predstavi- pripravi-
      opravi- izvede- sprejel- sprejm- vloži- zabelež- belež- dal dala dali dajo daje- vzel- vzam- naredi- stori- napis-
      posnel- odigra- uporab- poškodova- reši- ubi- odpelja- zaseg- ukrad- postavi- doda- navede- omeni- preseg-
      preseže- zbra- zasede- premaga- obišč- pozna- razkri- izdela- imel- zagotovi- predlaga- izgubi preber- prebra-
      pripoji- obvesti- obvešč-
    dat: pomaga- zahval- sledi- pripad- ugodi- nasprot- pridruž- koristi- škodi- škodov- namenjen- posveti- približa-
      ustreza-
  verbal_noun_endings: anje enje anja enja anju enju itev itve itvi cija cije cijo itvijo anjem enjem nost nosti
  adverbials: dan dneva dnevu dni teden tedna tednu tednov mesec meseca mesecu mesecev mnenju koncu začetku resnici
    bistvu povprečju leto leta letu ponedeljek torek sredo četrtek petek soboto nedeljo noči ponoči poletju zimi
    podatkih besedah navedbah ocenah novem svetu prihodnosti preteklosti javnosti sedanjosti resničnosti
  negation: ne ni niso nisem nismo nista
  goals: na
  participle_endings:
    f: ala ila ela šla
    n: alo ilo elo šlo
    m: al il el
    pl: ali ili eli šli ale ile ele šle
  transparent: približno skoraj le samo še že kar vsaj najmanj največ dobrih slabih okroglo natanko točno zgolj komaj
    nekaj tudi več manj kot kakor okoli okrog zelo bolj najbolj precej povsem res tako čisto skupno skupaj povprečno cca
    dobra dobre dobri slaba slabe slabi pičlih celih le_še kakšnih kakih nekje morda verjetno predvidoma domnevno nekoč
    nekdaj zagotovo gotovo vsega maksimalno minimalno kvečjemu vsaka vsake vsakih izjemno izredno posebej dokaj
  alternatives: ali do oziroma in
  partitives: od izmed
  function_words: niti in ali pa ter a ampak toda vendar da ki ko če ker kjer kako kaj kdo zakaj kdaj saj torej zato se
    si ga jo jih mu ji jim me mi nas nam vas vam sem smo ste sva bi bom boš bomo boste bile niso nisem ne naj lahko mora
    morajo to tu tam zdaj sedaj potem nato prej pozneje kasneje danes včeraj jutri letos lani nazaj naprej dnevno letno
    zjutraj zvečer popoldne dopoldne ponoči gre prosim hvala sicer namreč oziroma jaz on ona oni vi kdor pač vedno ni
    nisi nismo nista bova moramo moral morala morali sploh spet znova ponovno zopet nikoli včasih pogosto običajno
    navadno ponavadi takoj kmalu trenutno doslej dotlej takrat tedaj nedavno nazadnje najprej končno skupaj posebej
    predvsem zlasti seveda žal menda baje tukaj tja doma zunaj notri mesečno tedensko dodatno hkrati obenem sinoči davi
    nocoj predlani kajti čeprav medtem dokler kadar kateri katera katero katerih katerem kateremu katerimi njih njiju
    naju njim njimi nami vami njem njej njo njega kje kam koliko toliko veliko malo mnogo dovolj preveč premalo enkrat
    dvakrat zapored zaporedoma prav ravno šele odslej ju jima treba mogoče nič nihče nekdo je so sta bo bosta bodo bil
    bila bilo bili hitro močno pravzaprav nemara denimo recimo dejansko uradno skoraj večinoma deloma vsekakor nekako
    precej kajpak naposled sprva dolgo zgodaj pozno lepo uspešno neposredno večkrat prvič drugič biti
  verb_endings: al ala ali alo ale il ila ili ilo ile el ela eli ajo ijo ejo amo imo emo ati iti eti uje ujejo ujemo
    ujem šel šla šlo šli elo
  labels: št številka številko številki številke stran strani str točka točko točki točke člen člena členu odstavek
    amandma amandmaja priloga tabela slika poglavje varianta varianto variante razred soba linija kanal hala tir formula
    formule formuli
  versions: verzij različic
  adjectives:
    adj: bronast cel desn dodatn domač:soft_adj drug državn evropsk glavn ist izredn javn ključn letn lev majhn mal možn
      mrtv nekdanj:soft_adj osnovn pomembn posamezn posebn poškodovan prv ranjen različn redn skupn slovensk srebrn
      svetovn tuj:soft_adj uradn velik vodiln zaporedn zaposlen zlat znan -ast -bn -dn -jn -ln -mn -pn -rn -sk -sn -tn
      -vn -zn -čn -šk -šn -žn
    soft_adj: bivš boljš daljš današnj hujš krajš lansk:adj lepš letošnj manjš nadaljnj najboljš najdaljš najhujš
      najlepš najmanjš najmlajš najnižj najslabš najstarejš največj najvišj naslednj nižj notranj prejšnj prihodnj
      sedanj slednj spodnj srednj tamkajšnj tretj tukajšnj večj višj zadnj zgornj zunanj -anj -ječ -jš -nejš -oč -šnj
    short_adj: dober/dobr dolg edin minul mlad moj najin naš njegov njen njihov njun nov ostal preostal pretekl redk sam
      slab star svoj tak takšen/takšn tist tvoj vajin vaš visok vsak -an -en -iv -ov
    pronoun: t vs
  nouns:
    masc: 22 album avtobus avtomobil avt|o:euro center/centr davek/davk dejavnik del dnevnik dodatek/dodatk
      dogodek/dogodk dogovor dokaz dokument dolg dom donos dosežek/dosežk dvig dvoboj:soft_masc dvom element faktor
      festival film gol gram greh hotel interes izbor izdelek/izdelk izid izlet izpit izraz izvod izvoz izziv jezik
      kamen/kamn kanal kilogram klub kolektiv koncert kongres kontinent korak kos kovanec/kovanc:soft_masc
      kozarec/kozarc:soft_masc koš kredit kriterij:soft_masc krog letnik list lokal mandat maraton material
      medij:soft_masc mejnik met milijon model motor/motorj:soft_masc muzej:soft_masc nakup napad narod naslov nasmeh
      nastop nasvet navdih način načrt neuspeh niz obisk objekt obrat obred obrok odbor oddelek/oddelk odgovor odhod
      odkup odstavek/odstavk odziv ogled okvir/okvirj:soft_masc organ otok paket park plan podatek/podatk podpis pogled
      pojav pojem/pojm poklic:soft_masc pokrov polčas popust porast poraz poseg posel/posl poskus poslovnik
      posnetek/posnetk postanek/postank postopek/postopk potek potres poudarek/poudark požar prag pravilnik predlog
      predmet predpis pregled prehod prenos prevzem pribitek/pribitk prihod primer priročnik prispevek/prispevk
      pristanek/pristank pristop prizor problem proces profil program proizvod projekt promet prostor prst razlog razpis
      razred razvoj:soft_masc račun računalnik recept red referendum rekord rezultat režim ritem/ritm rok roman
      sedež:soft_masc sejem/sejm sektor/sektorj:soft_masc semester/semestr sestanek/sestank seznam simbol sinonim sistem
      sklad sklep sklop skok sladoled sloj:soft_masc smeh spomenik spor sporazum spored sprejem standard stavek/stavk
      stil stol strel strošek/strošk studi|o:euro svet teden/tedn tednik tek tekst telefon test tip tovornjak
      trenutek/trenutk trg turnir/turnirj:soft_masc udarec/udarc:soft_masc ukrep umor upad urad uspeh uvoz učinek/učink
      vhod vidik vikend vir vlak vpliv vrh vtis vzorec/vzorc:soft_masc vzrok zadetek/zadetk zakon zapis zaplet zapor
      zavod začetek/začetk zbor zgled zlom zločin znak znesek/znesk zvezek/zvezk čas časnik časopis članek/člank člen
      čoln -ek/-k -ent -izem/-izm -log
    soft_masc: 3 amandma/amandmaj boj cilj delež dvoboj ključ kolidž konec/konc kotiček/kotičk:masc kraj mesec natečaj
      nivo/nivoj nož običaj ogenj/ognj padec/padc pogoj položaj primanjkljaj razdelek/razdelk razlog:masc scenarij sedež
      stečaj stolpec/stolpc stroj tečaj značaj -aj
    long_masc: 0.2 breg cvet dar glas grad most pas rob rod sad sin svet tok trak val vrt zid
    person: 10 avtor/avtorj begunec/begunc bolnik bralec/bralc brat delavec/delavc delegat delničar/delničarj deček/dečk
      dijak direktor/direktorj dobitnik državljan fant gasilec/gasilc gledalec/gledalc gospod gost igralec/igralc
      kandidat kmet kolega/koleg konj kupec/kupc lastnik medved menih minister/ministr mladenič moški mož nadzornik
      nogometaš novinar/novinarj obiskovalec/obiskovalc osumljenec/osumljenc otrok:child oče/očet partner/partnerj
      pes/ps pesnik pisatelj policist politik ponudnik poslanec/poslanc potnik prebivalec/prebivalc predsednik
      predstavnik prijatelj proizvajalec/proizvajalc raziskovalec/raziskovalc ropar/roparj sin sodelavec/sodelavc sodnik
      sosed starš storilec/storilc strokovnjak suženj/sužnj svetnik tekmovalec/tekmovalc trener/trenerj turist
      udeleženec/udeleženc umetnik upnik uporabnik uslužbenec/uslužbenc učenec/učenc učitelj vojak volivec/volivc voznik
      zdravnik zmagovalec/zmagovalc član športnik študent župan -an -ar/-arj -ist -jak -lec/-lc -nec/-nc -nik -telj
      -tor/-torj -vec/-vc -čan
    fem: 30 akcij aline alinej analiz anket aretacij bank barv besed bitk bolnišnic bomb cen cest dam deklic delnic
      dežel dirk dob dolin dram družb družin držav dvoran ekip elektrarn enot epizod etap faz firm frakcij funkcij
      generacij gor gradenj/gradnj groženj/grožnj hiš hčerk idej iger/igr igralk inflacij institucij izbir izdaj
      izgradenj/izgradnj izgub izjav izjem izkušenj/izkušnj izvedb kamer kart kategorij kazen/kazn:fem_i klim klinik
      kmetij knjig koalicij kombinacij komisij komponent krem kriz krogl ladij/ladj ladj lastnic lestvic lig linij
      ljubezen/ljubezn:fem_i lobanj lokacij lukenj/luknj marž medalj mej menjav mer mest:neut metod milijard minut miz
      množic možnost:fem_i mrež nagrad nalog naložb napak naprav nedelj nesreč nog novic obletnic oblik obravnav obtožb
      občin ocen oddaj odločb opcij operacij organizacij oseb osnov ovir panog partij pasem/pasm plač plošč pobud podlag
      podpor pogodb polovic ponudb poslank postaj postelj potez potreb pravic predstav preiskav prijav primerjav priprav
      pritožb prič prodaj proizvodenj/proizvodnj provizij prošnj raket rastlin raziskav razlik različic razprav razstav
      raztopin reform regij rek reprezentanc revij rok sej sekund serij sestav sestavin sester/sestr sezon sil skladb
      skupin slik služb smučark sob sobot sprememb sred stav stavb stavk sten stopenj/stopnj strank strategij struktur
      tablet tehnik tehnologij tekem/tekm tem teorij tez težav tovarn točk tožb tretjin trgovin udeležb ulic univerz
      uporab uprav ur usod ustanov uvedb vaj valut variant vdov verzij večin vlad vlog vod vojn vožnj vrst vrstic zadev
      zahtev zalog zamenjav zasnov zastav zbirk zemelj/zemlj zgodb zim zmag zvez zvezd četrt:fem_i četrtin članic šal
      šol številk študij želj žen žensk žil živil:neut žog -av -cij -db -ic -ij -in -lk -nk -tb -tk -vk
    fem_i: 3 bojazen/bojazn bolezen/bolezn brezposelnost cev dejavnost dlan izpoved jed jesen klet klop kopel korist
      kost last lastnost laž luč misel/misl miš mladost moč napoved nevarnost nit novost noč oblast obrt obveznost
      odpoved odsotnost osebnost past pesem/pesm pest peč plast plat pomlad pomoč pot prednost prepoved priložnost
      prisotnost rast raven/ravn reč skrb skupnost sled smer smrt snov sol stran strast stvar utež vas verjetnost vest
      vez vrednost vrv zapoved zasedenost značilnost zver zvrst žival -ast -ed -ost
    fem_ev: 1 cerk kršit merit odločit podražit priredit rešit storit trdit ugotovit volit združit žrt -at -it
    neut: 6 besedil blat cesarstev/cesarstv daril debel/debl dejstv del dreves društev/društv gesel/gesl glasil gnezd
      goriv gospodarstev/gospodarstv gradiv izplačil jabolk jeder/jedr jekel/jekl jezer jutr kol kolen koles kosil
      kraljestev/kraljestv kril lastništev/lastništv let letal ljudstev/ljudstv meril mest ministrstev/ministrstv
      moštev/moštv naročil načel obvestil občinstev/občinstv ogledal okn okrožij/okrožj:soft_neut opozoril
      otroštev/otroštv očes pisem/pism platen/platn plačil plovil poglavij/poglavj:soft_neut poročil posojil
      poveljstev/poveljstv pravil prijateljstev/prijateljstv prvenstev/prvenstv rojstev/rojstv semen sodišč:soft_neut
      sporočil sredstv stanovanj:soft_neut stekel/stekl stikal stoletij/stoletj:soft_neut stopal teles tkiv trupel/trupl
      ušes vin vodstev/vodstv vozil vprašanj:soft_neut zadovoljstev/zadovoljstv zdravil čel čudes čustev/čustv števil
      želez žit -il -stv -štv
    soft_neut: 6 barij/barj bitij/bitj dejanj desetletij/desetletj dovoljenj gibanj gledališč igrišč jajc letališč mnenj
      morij/morj nadstropij/nadstropj naselij/naselj načel:neut obdobij/obdobj območij/območj obzidij/obzidj
      okolij/okolj olj omrežij/omrežj orodij/orodj orožij/orožj ozemelj/ozemlj podjetij/podjetj podjetj področij/področj
      podvozj poletij/poletj polj polletij/polletj povečanj prejetj priznanj prizorišč razmerij/razmerj sadij/sadj
      sodelovanj sonc src središč srečanj stališč stoletij/stoletj tekmovanj tisočletij/tisočletj vesolj združenj
      zemljišč zmanjšanj znižanj zvišanj četrtletij/četrtletj življenj -anj -bij/-bj -enj -išč -pij/-pj -tij/-tj
      -vij/-vj -čij/-čj -žij/-žj
    day: 0 dan
    human: 0 človek
    person_a: 0 vodj
    name: 0 brem im plem vrem
  genitive_nouns: meja prodaja nakup ocena pregled ogled smrt skupina seznam zahteva predlog odločitev podpora pomoč
    sodelovanje udeležba prisotnost odsotnost izguba gradnja izgradnja menjava zamenjava izbira izbor uporaba izvedba
    uvedba vloga lastnik avtor oče član predstavnik vodja predsednik zmaga poraz usoda zgodba ime potek konec začetek
    kombinacija združitev zveza vrh srečanje sestanek razlika primerjava analiza raziskava anketa vzorec rezultat uspeh
    podpis glas izjava prijava pritožba tožba obtožba umor aretacija odhod prihod obisk nastop priprava obravnava
    podlaga osnova prag sestava zbirka serija teorija sistem mreža interes korist račun čas plačilo izplačilo odkup
    prevzem dobitnik zlom stečaj lastništvo družina ekipa življenje truplo skupnost koalicija pobuda pribitek kriza dolg
    prejetje prenos
  motion: preseli- prihaja- prišl- prišel pride- odšl- odšel gre gredo šel šla šli vstopi- uvrsti- uvršča- spada- sodi-
    spremeni- razvi- prenes- pahn- vlaga- vloži- pošl- posla- odpelja- zapelja- trči- vdrl- vrni- vključi- zapis-
    usmeri- razdeli- postavi- padl- padel preobraz- prerase- prerasl- zašl- odpravi- povabi- opozor- opozar- naleti-
    naletel- vpliv- nanaša- osredotoč-
  subjects: jaz vi on ona oni sem smo ste sva bom bomo boste boš nisem nismo treba mogoče
  subjectless_endings: ti či mo te am im em
  genitive_stems: senat porot komisij odbor četveric peteric deseteric množic posadk zasedb delegacij orkester orkestr
    ansambel ansambl zbor paket niz ciklus sklop izvor izvir načrt potreb pravic pričanj izpoved zapuščin last identitet
    imen telo teles veteran zmagovalec zmagovalc ustanovitelj organizator uvoz izvoz prevoz odvoz odvzem sprejem nadzor
    pokop pogreb prestop odstop odpust dostav dobav obnov sanacij prenov zapor vsot seštevek seštevk povprečj tež trk
    spopad
  ranked_nouns: stoletje tisočletje člen odstavek točka alineja poglavje amandma razred letnik mesto krog kolo seja
    nadstropje liga etapa polčas obletnica stopnja faza četrtletje kongres sezona minuta ura izdaja alinea
  rate_nouns: popust delež rast padec upad porast davek dvig podpora udeležba inflacija brezposelnost donos lastnik
    povečanje zvišanje znižanje zmanjšanje podražitev stopnja raztopina verjetnost večina prag primanjkljaj zasedenost
    marža provizija
  rulers:
    m: Karel/Karl Ludvik Henrik Friderik Ferdinand Leopold Jožef Janez Pavel/Pavl Benedikt Pij Leon Gregor Klemen
      Aleksander/Aleksandr Peter/Petr Nikolaj Filip Rihard Edvard Jurij Viljem Napoleon Ramzes Oton Rudolf Maksimilijan
      Herman Ulrik Ivan Albert Mehmed Urban Inocenc Abdulah
    f: Elizabeta/Elizabet Katarina/Katarin Marija/Marij Izabela/Izabel Margareta/Margaret Kleopatra/Kleopatr
  titles: kralj cesar papež car knez vojvod grof sultan faraon patriarh princ
  finite_endings: l la li lo le jo ta va a e i
  approximators: do od
  negated_objects: true
  verbs: uporablja kaže začne govori piše dogaja pove ukvarja išče nosi nanaša rekli tiče teče vrne konča mogli hoče
    uspe začele spominja rekla mogla odloči reče sliši pade pokaže poskuša uči noče odide gleda zaprli vodi velja gre
    zahteva predlaga ponuja deluje nastopa obišče pomaga ostaja vrača gostuje kandidira napoveduje načrtuje opozarja
    trdi ocenjuje poroča
  objects: se ga jo jih ju
  locatives: na

doubt:
  one_is_article: true
  homographs: peti peta pete peto tisoči tisoče
  second_means_other: true
  zero_means_nothing: true
  vague: več nekaj par pol četrt tričetrt mnogo veliko koliko toliko nekoliko desetine stotine poldrugi
  counting_words: samo le vsaj zgolj niti največ najmanj natanko točno
  idioms: en-_stran- en-_plat- en-_način- en-_stvar- en-_zadev- en-_konc- en_konec en-_vrst- en-_sort- en-_mest-
    en-_smer- en-_vidik- en-_oblik- en-_smisl- en-_trenut- en-_obdobj- eno_roko en_del eno_besedo en_kup en_čas en_koš
    en_lonec en_mah enem_zamahu prv-_vrsti
    prv-_meri prv-_pogled- prv-_plan- prve_roke prvo_roko prv-_mož- prv-_dam- prv-_pomoč-
    prv-_vtis- prv-_hip- prv-_mah- prv-_trenut- prv-_skrb- prv-_žog- tretj-_svet- tretj-_oseb- tretj-_držav- tretj-_trg-
    po_tretji_strani kdo_tretji nekdo_tretji nekdo_tretjega nekaj_tretjega kaj_tretjega koga_tretjega drugem_mestu
    štiri_oči peto_kolo pet-_kolon- sto_in_sto tisoč_in_tisoč deset_in_deset
  verbs: peti
  before_verbs: začel začela začeli začele začne začnejo začeti zna znal znala znajo mora moral morali hoče želi nehal
    nehali sliši slišal poskusil
  tallies: proti za vzdržan vzdržal
  before_other: nekater vs mnog kak kater noben vsak nek številn
