# Slovak: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: od odo do z zo bez u počas okolo podľa vedľa okrem namiesto uprostred vrátane pomocou prostredníctvom blízko
      spomedzi koncom začiatkom vplyvom formou mimo spod neďaleko
    dat: k ku proti oproti vďaka kvôli voči napriek
    acc: pre cez
    loc: pri
    loc acc: v vo po
    acc loc: na o
    ins: s so
    acc ins gen: za
    ins acc: pred medzi nad pod
  weak_governors:
    gen: dobu výške veku dĺžke hodnote cene vzdialenosti hĺbke priebehu rámci rozmedzí počte rýchlosťou väčšina polovica
      každý žiadny týka dotýkať zúčastn- týk- dožil- dočka- vzda- zbav- dotk- dotýk- sume úrovni teplote ploche rozlohe
      šírke hmotnosti období horizonte lehota lehote lehotu
    nom: sú boli bolo existuje existujú zomrel- zahynul- žij- žil- pracuj- priš- dorazil- zosta- zostáv- povedal- hovor-
      uviedol uviedl- tvrd- dodal- vystúp- hlasoval- čak- chýb- vznik- uplynul- stoj- stál- trv- meria- váž- padl-
      ochorel- nachádza- pripad- je bol bola to zúčastnilo zúčastní zúčastňuje byť bude budú
    acc: má majú mať mal mala mali máme mám získ- dosta- dostá- kúpi- preda- zaplat- zarobi- strati- zadrž- zatk- zabi-
      zrani- zachrán- našiel našl- objavi- zamestn- prepust- vybra- vyhra- prehra- streli- dal dala dali porazi- obsadi-
      prekroči- dosiah- dosah- vytvori- postavi- napísa- nakrúti- vyda- obsahuj- zahŕňa- predstav- vid- pozná- potreb-
      prija- posla- otvori- strávi- odohra- zaznamen- využ- použ- ponúk- utrpel-
    dat: pomoh- pomáh- hroz- patr- zodpoved- venov- čel- podľah- zabrán- slúž-
    ins: disponuj- tvoren- zaober-
  verbal_noun_endings: anie enie aní ení ania enia aniu eniu tie nosť nosti
  copulas: je bol bola bolo byť bude stal stala stalo stane sú som boli budú stali stáva zostáva nebol nebola
  goals: na
  participle_endings:
    f: ala ila ela ola
    n: alo ilo elo olo
    m: al il el ol
    pl: ali ili eli oli
  adverbials: deň dňa dni dní týždeň týždne týždňov mesiac mesiace mesiacov roku pondelok utorok stredu štvrtok piatok
    sobotu nedeľu noci víkendu svete krajine mieste nehode budúcnosti minulosti súčasnosti skutočnosti
  transparent: asi približne zhruba takmer skoro len iba ešte už aspoň najmenej najviac až viac menej než ako necelých
    presne práve ani tiež aj veľmi celkom spolu cca minimálne maximálne tieto títo týchto týmto týmito tých tým tými
    svojich svojimi jeho jej necelé celých plných dobrých priemerne zrejme údajne nanajvýš prinajmenšom bezmála vyše
    všetkých všetky všetci svoje tie mimoriadne pomerne úplne
  clitics: sa si by
  alternatives: alebo či až a
  partitives: z zo spomedzi
  function_words: ale že aby keď pretože ak kde čo kto ktorý ktorá ktoré je sú som sme ste bol bola bolo boli byť bude
    budú nie to ho mu ju im ich nich nás vás mi tu tam potom neskôr skôr dnes včera zajtra ráno večer popoludní denne
    ročne tak však preto teda má majú mal mala mali stal stala stalo stane on ona oni my ja vy môže môžu musí možno
    treba teraz vtedy doteraz zatiaľ stále opäť znova vždy nikdy často zvyčajne dokopy pritom totiž hoci kým ktorú
    ktorého ktorom ktorých ktorí neho nej ním nimi toho tom ten tá tento táto toto mesačne týždenne vlani nedávno
    nakoniec najprv následne doma navyše napríklad vraj síce nebol nebolo vlastne naozaj skutočne samozrejme postupne
    rýchlo dlho čoskoro dokonca hneď zároveň súčasne predovšetkým najmä pravdepodobne určite pôvodne naďalej ďalej zasa
    kedysi niekedy
  verb_endings: al ala ali alo il ila ili ilo el ujú uje ajú ať iť ol ola oli olo ela eli elo ul ula uli ulo
  labels: č číslo čísla číslom strana strane str bod bodu článok článku čl odsek ods tabuľka obrázok kapitola
  versions: verzi
  adjectives:
    adj: bronzov býval cel dlh dobr dospel dôležit hlavn in jednotliv každ ktor mal minul mlad mnoh nov posledn ročn
      samostatn slovensk star strieborn svetov uplynul veľk vysok zahraničn zlat zranen základn -an -ck -dn -en -ov -sk
      -tn -vn -čn
    short_adj: európsk krátk mŕtv nízk rôzn znám štátn -ln -rn -sk -vn
    soft_adj: lepš menš najlepš najvyšš najväčš nižš vyšš väčš ďalš -ejš -jš -šš
  nouns:
    masc: 24 akt alarm album alkohol apartmán archív areál argument atóm autobus automobil balík balíček/balíčk bar
      basketbal batoh bazén beh benzín betón blesk blog blok bod bok box breh bronz byt celok/celk chaos charakter
      chlieb/chleb chodník chov chrbát/chrbt chrám chvost cintorín cit cukor/cukr cyklus/cykl dar darček dav debut
      denník detail dialóg diel diplom disk dizajn dlh dobytok/dobytk dojem/dojm dokument dom domov domček dopyt
      dostatok/dostatk dotyk dres druh dub duel dych dym dátum dôchodok/dôchodk dôkaz dôsledok/dôsledk dôvod efekt
      export fakt faktor fenomén festival film fond front futbal gang golf graf grant gól hit hlas hliník hluk hmyz hnev
      hold hormón hotel hrad hriech hrob háčik impulz index infarkt interiér internet inštitút jav jazyk juh kanál
      katalóg klan klip klobúk klub kláves kláštor kolektív komplex koncept koncert konflikt kontakt kontext kontrakt
      kostol kostým kov krk krok krst kruh kryt králik krúžok/krúžk kurt kurz kus kvet kyslík kód kúsok/kúsk kľud les
      liek limit list lov lístok/lístk magazín majetok/majetk mandát marketing masív materiál med mesiac:soft_masc
      mikrofón mlyn mobil model modul monitor most motor motív mozog/mozg múr necht nedostatok/nedostatk nerv
      nezmysel/nezmysl nos nábytok/nábytk nádych náhrdelník nájom/nájm nákup nález námet nápad náramok/náramk nárast
      národ nárok náskok následok/následk návrat návrh názor názov/názv obal obchod obed obeh objav objekt objem obrat
      obraz obrázok/obrázk oceán oddiel odev odpočinok/odpočink odsek okamih okres okrsok/okrsk okruh omyl opak
      opasok/opask orgán ostrov osud oxid pamätník panel park piatok/piatk piesok/piesk plat ples plot pluk plyn plán
      plášť pobyt pocit podiel podnet podnik podvozok/podvozk pohon pohreb pohyb pohľad pojem/pojm pokles pokrok pokus
      pokyn polčas pomer pondelok/pondelk poplatok/poplatk poriadok/poriadk port portrét postup posun potok povrch
      pozemok/pozemk poznatok/poznatk pozostatok/pozostatk počet/počt počiatok/počiatk požiar prach predmet prejav
      prelom prenos presun priebeh priemer priemysel/priemysl prieskum priestor prietok princíp problém proces produkt
      profil program projekt prospech prostriedok/prostriedk protest proteín protokol prsník prst prvok/prvk príbeh
      príjem/príjm príklad prínos prípad príspevok/príspevk prístav prístup príznak prúd pád pás pôvod rad radar
      raketoplán rast raz rebríček/rebríčk recept región rekord režim riadok/riadk robot roh román rozdiel rozhovor
      rozmer rozpočet/rozpočt rozsudok/rozsudk roztok rozum ročník ruch rytmus/rytm rám salón satelit schodok/schodk
      sektor sen/sn seriál server set sever signál sklon skok slovník smer smiech smútok/smútk sneh softvér spev
      spolok/spolk spor spánok/spánk spôsob stav strach stred stredovek stres strih strom strop styk stôl/stol sval svet
      sviatok/sviatk symbol symptóm syndróm syr systém súbor súd súhlas súhrn súčet/súčt sľub tank telefón termín terén
      test text titul tlak tok tovar transport trend trest trh trik tréning trón tuk tunel tvar typ tím tón uhlík
      uhol/uhl utorok/utork val variant vek vesmír večer vidiek vietor/vetr vitamín vlak vlk volejbal vozík vplyv vrch
      vrchol vrtuľník vtip vynález vzduch vznik vzťah víkend výber výbor výbuch výcvik výdavok/výdavk výkon výlet výnos
      výpočet/výpočt výrobok/výrobk výrok výskum výskyt výsledok/výsledk vývin význam web začiatok/začiatk zber zborník
      zemiak zisk zjazd zlom zločin zmysel/zmysl znak zobák zoznam zrak zub zvuk zvyk zvyšok/zvyšk zväz zväzok/zväzk
      záber zákon zákonník zámer zánik zápach zápal zápas zásah záujem/záujm záver závod záväzok/záväzk záznam zázrak
      zážitok/zážitk úder úmysel/úmysl únik únos úrad úraz úrok úsek úsmev úspech ústav útek útok útvar úver
      úväzok/úväzk účel účes účet/účt účinok/účink čas časopis čin článok/článk ľud šach šok šperk šport štadión
      štandard štart štatút štvrťrok štáb štát štít štýl šíp žalúdok/žalúdk život -ach -ad -ah -ak -as -ast -az -azd -ek
      -ekt -em -ent -es -id -is -izm -kt -ng -nt -od -ok -ok/-k -or -oz -rat -rd -up -us -var -ák -ál -án -át -ém -ík
      -ír -óm -ón
    soft_masc: 4 cieľ dej displej hokej kalendár koláč komentár koniec/konc kraj kríž kôň/koň kôš/koš kľúč lúč mesiac
      meč nosič nástroj nôž/nož olej oltár ovládač palác papier peniaz plač pohár počítač predaj prehliadač prístroj
      scenár seminár snímač stroj súboj tanier turnaj týždeň/týždň vankúš vysielač zdroj údaj -aj -oj
    person: 12 absolvent admirál advokát agent anjel apoštol architekt arcibiskup asistent autor barbar biskup boh brat
      básnik chlap chlapec/chlapc chlapík cudzinec/cudzinc diabol/diabl divák dobrovoľník doktor drak editor expert
      fanúšik fotograf generál gróf guvernér had hasič herec/herc hosť/host hráč inžinier jazdec/jazdc jedinec/jedinc
      jednotlivec/jednotlivc junior kamarát kandidát kapitán kardinál klient kováč kresťan kráľ kňaz lekár líder/lídr
      majiteľ major maliar manažér manžel medveď migrant minister/ministr mních moderátor muž novinár návštevník
      obyvateľ občan odborník operátor orol/orl otec/otc otrok pacient partner pedagóg pes/ps pilot policajt politik
      poručík poslanec/poslanc poslucháč používateľ pracovník predok/predk premiér pretekár prezident priateľ princ
      producent profesor právnik páchateľ režisér riaditeľ robotník rodič rytier senátor slovák sokol strelec/strelc
      svedok/svedk syn synovec/synovc súper súrodenec/súrodenc trpaslík tréner umelec/umelc utečenec/utečenc učiteľ
      vedec/vedc veľvyslanec/veľvyslanc viceprezident vnuk vodič vojak volič vrah väzeň/väzn víťaz zajac
      zamestnanec/zamestnanc zákazník úradník útočník účastník člen človek:human šampión športovec/športovc študent šéf
      žiak živočích žralok župan -an -ant -ec/-c -ent -ist -ič -lóg -ník -teľ -tor -ák -ál -ár -át -čan
    fem: 28 aktivít/aktivit analýz armád bitiek/bitk budov buniek/bunk bánk/bank bômb/bomb chorôb/chorob chýb/chyb
      cien/cen ciest/cest dedín/dedin dohôd/dohod dosiek/dosk dávok/dávk dôb/dob elektroník/elektronik epizód etáp/etap
      firiem/firm foriem/form fáz hier/hr hláv/hlav hodnôt/hodnot hviezd/hviezd hôr/hor izieb/izb jednotiek/jednotk
      kamier/kamer kapiel/kapel kapitol kariet/kart kliník/klinik kníh/knih komôr/komor krajín/krajin kôz/koz látok/látk
      líg/lig matiek/matk metód molekúl/molekul máp/map nehôd/nehod nevýhod noriem/norm noviniek/novink náhod náhrad
      nálad nôh/noh obnov odrôd/odrod odváh/odvah opráv/oprav osád/osad osôb/osob otázok/otázk planét plôch/ploch
      podláh/podlah podmienok/podmienk podpôr/podpor podôb/podob pohôd/pohod pokút/pokut ponúk/ponuk postáv/postav
      potrieb/potreb pováh/povah požiadaviek/požiadavk prehier/prehr preváh/prevah priečok/priečk príloh prírod príčin
      rakiet/raket rastlín/rastlin reforiem/reform reklám/reklam riek rodín/rodin rovín/rovin rás/ras rúk/ruk
      sadzieb/sadzb scén sekúnd/sekund sestier/sestr sezón skladieb/skladb skupín/skupin skúšok/skúšk slobôd/slobod
      služieb/služb snáh/snah snímok/snímk správ stavieb/stavb strán/stran stránok/stránk strát/strat strún/strun
      síl/sil súm/sum sústav terás/teras tried trás/tras univerzít/univerzit vdov viet/vet vlád vojen/vojn volieb/voľb
      vrstiev/vrstv vrážd/vražd vzoriek/vzork väčšín/väčšin vôd/vod výchov výhier/výhr výhod výnimiek/výnimk výstav
      výstavieb/výstavb vĺn/vln zliav/zľav zložiek/zložk zmien/zmen zmlúv/zmluv značiek/značk záhrad zásad úloh úprav
      úvah škôd/škod škôl/škol štruktúr žien/žen žliaz/žľaz -iek/-k -it -liek/-lk -niek/-nk -riek/-rk -tiek/-tk
      -viek/-vk -vok/-vk -ád -áv/-av -ín/-in -úr -čiek/-čk -šiek/-šk
    long_fem: 2 dcér drám klím schém sál tém škál
    soft_fem: 9 akci aplikáci chvíľ diaľnic fotografi frakci funkci galaxi galéri generáci hraníc/hranic infláci
      investíci inštitúci kancelári kategóri koalíci kombináci komisi kópi líni medail:fem nedieľ/nedeľ
      nemocníc/nemocnic operáci organizáci pozíci prác reštauráci rovníc/rovnic situáci smerníc/smernic spoluprác
      staníc/stanic séri technológi teóri ulíc/ulic verzi vež častíc/častic štúdi -ci -fi -gi -kci -mi -ri -zi -áci
      -íc/-ic
    fem_i: 3 chu miestnos možnos nenávis nezamestnanos obe oblas osobnos prítomnos skúsenos smr spoločnos udalos
      vlastnos účas čas štvr -os
    neut: 6 bohatstiev/bohatstv brúch/bruch bábätiek/bábätk centier/centr dedičstiev/dedičstv detstiev/detstv diel
      dievčat dievčatiek/dievčatk dieťatiek/dieťatk divadiel/divadl dobrodružstiev/dobrodružstv driev/drev
      družstiev/družstv hesiel/hesl hrdiel/hrdl hľadísk/hľadisk ihrísk/ihrisk jabĺk/jablk jadier/jadr jazier/jazer
      jedál/jedl kolien/kolen kolies/koles kont kresiel/kresl kresťanstiev/kresťanstv kráľovstiev/kráľovstv krídel/krídl
      kíl/kil kín/kin kôl/kol kúpalísk/kúpalisk letísk/letisk lietadiel/lietadl liečiv ložísk/ložisk
      manželstiev/manželstv masiel/masl mestečiek/mestečk mias/mäs mien/men miest miest/mest ministerstiev/ministerstv
      množstiev/množstv mužstiev/mužstv mydiel/mydl nebezpečenstiev/nebezpečenstv náboženstiev/náboženstv
      obyvateľstiev/obyvateľstv okien/okn palív/paliv parkovísk/parkovisk pekiel/pekl plemien/plemen pracovísk/pracovisk
      pravidiel/pravidl predstavenstiev/predstavenstv priateľstiev/priateľstv prvenstiev/prvenstv práv písmen pív/piv
      ramien/ramen remesiel/remesl rizík/rizik sedadiel/sedadl sediel/sedl semien/semen skiel/skl slov
      spoločenstiev/spoločenstv spravodajstiev/spravodajstv stanovísk/stanovisk stredísk/stredisk susedstiev/susedstv
      svedectiev/svedectv svetiel/svetl sĺnk/slnk tajomstiev/tajomstv tehotenstiev/tehotenstv telies/teles tepiel/tepl
      tiel/tel tkanív/tkaniv tlačidiel/tlačidl tričiek/tričk veliteľstiev/veliteľstv vojsk vozidiel/vozidl vreciek/vreck
      vydavateľstiev/vydavateľstv víťazstiev/víťazstv zastupiteľstiev/zastupiteľstv zlát/zlat zrkadiel/zrkadl áut/aut
      útočísk/útočisk čiel/čel členstiev/členstv čriev/črev čísel/čísl ľudstiev/ľudstv školstiev/školstv želiez/želez
      -dl -isk -stv
    neut_ie: 5 bezpeč desaťroč kryt napät námest nárad násil obdob oddelen odvetv odňat okol opatren ovoc pobrež podlaž
      podujat pohlav pohodl pohor popoludn poschod potrub použit povedom pozad počas predstaven prežit prijat pristát
      prostred prímer prízem riešen rokovan rozhodnut rozmedz storoč stretnut svedom súkrom tisícroč vedom vydan využit
      výroč zahranič zariaden zdražen znížen zvýšen zázem údol úmrt úpät úsil územ šťast -an -en -ut
    day: 0 deň
    child: 0 dieťa
    metre: 0 bicykel/bicykl filter/filtr kataster/katastr koberec/koberc kopec/kopc kábel/kábl kôň/kon palec/palc
      parameter/parametr register/registr reťazec/reťazc rámec/rámc singel/singl sveter/svetr tanec/tanc týždeň/týždn
      valec/valc vzorec/vzorc žáner/žánr
    fem_bare: 1 bielizeň/bielizn cirkev/cirkv daň/dan elektráreň/elektrárn garáž hruď/hrud jeseň/jesen kampaň/kampan krv
      krádež loď/lod masáž meď/med mládež moc montáž myseľ/mysl myš noc nádej nádrž náplň/nápln obec/obc oceľ/ocel
      odpoveď/odpoved pec pieseň/piesn pláž polnoc pomoc posteľ/postel prax právomoc reč reťaz sieť/siet soľ/sol stráž
      súťaž tlač továreň/továrn tvár vec ves/vs výpoveď/výpoved zbraň/zbran zem zmes úroveň/úrovn čepeľ/čepel
    person_a: 0 futbalist hrdin koleg obranc podpredsed poradc rozhodc sprievodc správc sudc turist tvorc vládc vodc
      výrobc zástupc -ist
  genitive_nouns: skupina smrť účasť predaj nákup stavba výstavba zoznam telo život vražda matka otec rodina hlas súhlas
    podpora návrh počet suma hranica limit strata výber séria tím spolupráca prítomnosť osud príbeh pomoc práca výsledok
    koniec začiatok prieskum vzorka majiteľ autor člen zástupca trest pokuta kombinácia súčet rozdiel
  motion: dosta- vstúp- naraz- zmeni- premeni- rozdel- nadväz- priš- vyraz- zamer- obráti- pripad- spolieh- upozorn-
    reagov- sústred-
  subjects: ja my ty vy on ona oni som sme ste možno treba
  subjectless_endings: ť me te ím ám em
  genitive_stems: plán pôvod senát porot komisi posádk delegáci súbor koalíci totožnosť men potreb záujem záujm
    požiadavk petíci výpoveď dovoz vývoz prevoz presun prevod príchod odchod návrat únos záchran evakuáci kontrol oprav
    dodávk výrob výmen úhrad výplat krádež poprav zrážk analýz názor víťaz držiteľ
  ranked_nouns: storočie tisícročie miesto trieda poschodie výročie ročník kolo liga polčas štvrťrok etapa priečka
    pozícia kapitola stupeň odsek článok pluk armáda vojna zjazd minúta
  rate_nouns: rast nárast pokles podiel zľava daň podpora účasť inflácia nezamestnanosť sadzba roztok úrok zvýšenie
    zníženie zdraženie hranica väčšina schodok
  rulers:
    m: Karol Ján Pavol/Pavl Benedikt Pius/Pi Lev Gregor Ľudovít Henrich Fridrich Ferdinand Leopold Jozef Rudolf Štefan
      Belo/Bel Ondrej Ladislav Matej Alexander/Alexandr Peter/Petr Mikuláš Filip Richard Eduard Juraj Viliam Napoleon
      Ramzes Oto/Ot Ivan Albert František
    f: Alžbeta/Alžbet Katarína/Katarín Mária/Mári Izabela/Izabel Kleopatra/Kleopatr
  titles: kráľ cisár pápež cár knieža vojvod sultán faraón patriarch
  alternations: ci=ki si=chi
  finite_endings: l la li lo ú ia á í e ť
  passive_endings: ný ná tý tá
  verbs: ide nemá nebude chce používa stačí vie nemôže chcú príde robí mohla vyzerá vedie dáva dokáže prichádza pôsobí
    pomôže zdá využíva vedia vytvára robia snaží býva začne uvádza nevie nechce pochádza dochádza vychádza záleží chýba
    spája píše nájde prebieha stáva hrá pozostáva pôjde hľadá leží končí zostáva ponúka povie prechádza teší vyrába
    zaujíma pomáha skladá drží nesie podarí snažia idú rastie vyplýva závisí volá prešla urobí ukáže vykonáva začnú
    spočíva nedokáže nemohla nevadí išla nazýva vydáva chodí predpokladá vracia vedú dostáva skončí sedí vyšla nestačí
    nechcú chodia priniesla skrýva vraví hodí prinesie zameriava získava ostáva rozpráva verí vyjde odohráva nerobí
    platia prejde prináša očakáva pôsobia
  demonstratives: to toto čo
  objects: sa ho ju
  becoming: sta stá
  locatives: na

doubt:
  second_means_other: true
  vague: niekoľko niekoľkých pár mnoho veľa štvrť desiatky desiatok stovky stoviek koľko toľko mála mnohých
  counting_words: len iba ani aspoň najmenej presne
  idioms: jedným_slovom prvý_pohľad prvom_rade prvej_ruky tretieho_sveta tretích_krajín tretie_osoby od_nuly
    štyrmi_očami štyri_oči piate_cez cez_deviate jedn-_stran- jedn-_vec- jedn-_miest- jedn-_konc- prv-_pomoc- prv-_dám-
    prv-_chvíl- prv-_doj-
    tret-_krajin- tret-_krajín tret-_osob- tret-_stran-
  tallies: proti za
  before_other: niektor vš mnoh žiadn každ
