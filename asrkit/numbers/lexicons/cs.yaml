# Czech: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: od ode do z ze bez beze u během kolem okolo podle vedle kromě místo uprostřed včetně pomocí prostřednictvím
      ohledně blízko uvnitř vyjma dle poblíž vlivem formou koncem začátkem počátkem namísto zpod
    dat: k ke ku proti oproti díky kvůli vůči naproti navzdory
    acc: pro přes mimo skrz
    loc: při
    loc acc: v ve po
    acc loc: na o
    ins: s se
    acc ins gen: za
    ins acc: před mezi nad pod
  weak_governors:
    gen: dobu době výši věku délce hodnotě ceně vzdálenosti hloubce výšce průběhu rámci rozmezí počtu rychlostí většina
      polovina každý žádný dosáhl dosáhla dosáhlo dosahuje zúčastnil týká dosáh- dosah- zúčastn- účastn- týk- dožil-
      dočka- vzda- zbav- všim- dotk- dotýk- částce úrovni teplotě ploše rozloze šířce hmotnosti kapacitě období
      horizontu řádu okruhu lhůta lhůtě lhůtu doba
    nom: jsou byli byly bylo existuje existují zemřel- zahynul- žij- žil- pracuj- přiš- přijel- dorazil- zůsta- zůstáv-
      řekl- řík- uvedl- tvrd- dodal- vystoup- hlasoval- ček- chyb- vznik- uplynul- stoj- stál- trv- měř- váž- čin- padl-
      onemocn- nachází- připad- zbýv- je byl byla to chybí činí zúčastnilo účastnilo zúčastní účastní být bude budou
    acc: má mají mít měl měla měli máme mám získ- dosta- dostá- koupi- proda- zaplat- vyděl- ztrati- zadrž- zatk- zabi-
      zrani- zachrán- našel našl- objevi- zaměstn- propust- vybra- vyhrá- prohrá- vstřeli- dal dala dali porazi- obsadi-
      překroči- vytvoři- postavi- napsa- natoči- vyda- obsahuj- zahrnuj- představ- vid- zná- potřeb- přij- posla- otevř-
      strávi- odehrá- zaznamen- využ- použ- nabíz- nabíd- předved- utrpěl-
    dat: pomoh- pomáh- hroz- patř- odpovíd- věnov- čel- podlehl- vyhov- zabrán- slouž-
    ins: disponuj- tvořen- zabýv-
  verbal_noun_endings: ání ení ění tí nost nosti
  copulas: je byl byla bylo být bude stal stala stalo stane stává není jsou jsem jsi jsme byli byly budou stali staly
    stávají zůstává zůstal zůstala nebyl nebyla
  goals: na
  participle_endings:
    f: ala ila ela ěla yla
    n: alo ilo elo ělo ylo
    m: al il el ěl yl
    pl: ali ili eli ěli yli aly ily ely ěly
  adverbials: den dne dni dny dní dnů týden týdny týdnů měsíc měsíce měsíců roku roce pondělí úterý středu čtvrtek pátek
    sobotu neděli noci víkendu světě zemi místě nehodě budoucnosti minulosti současnosti skutečnosti
  transparent: asi přibližně zhruba téměř skoro jen pouze jenom ještě už již alespoň aspoň nejméně nejvýše až více méně
    než necelých pouhých přesně právě ani také i velmi celkem cca minimálně maximálně tyto tito těchto těmto těmito těch
    těm těmi všech všem všemi svých svým svými jeho jejich necelé necelý pouhé plných dobrých průměrně zřejmě údajně
    nanejvýš přinejmenším bezmála takřka všechny všichni oba obou své ti ty nejvíce nejvíc velice značně zcela mimořádně
    poměrně zvlášť
  clitics: si by
  alternatives: nebo či až a
  partitives: z ze
  function_words: ale že aby když protože pokud jako kde jak co kdo který která které je jsou jsem jsme jste byl byla
    bylo byli byly být bude budou není to ho mu ji jí jim jich nich nás vás mi tu tam pak poté později dříve dnes včera
    zítra ráno večer odpoledne dopoledne denně ročně tak však proto tedy má mají stal stala stalo stane on ona oni my já
    vy může mohou musí lze nyní teď tehdy dosud zatím stále opět znovu vždy nikdy často obvykle dohromady ovšem avšak
    přitom totiž přesto ačkoli zatímco kterou kterého kterém kterých kteří jenž něj ní ním nimi toho tom ten ta tento
    tato toto měsíčně týdně letos loni nedávno nakonec nejprve následně zde doma navíc například prý snad sice bychom
    nejsou nebyl nebylo ostatně prostě vlastně opravdu skutečně samozřejmě rovněž postupně rychle dlouho brzy dokonce
    hned zároveň současně především zejména pravděpodobně bezpochyby jistě určitě patrně původně nadále dále zase kdysi
    někdy
  verb_endings: al ala ali alo aly il ila ili ilo ily el ěl ěla ěli ují uje ají ovat it ít ýt dl sl nul nula nuli nulo
    ělo ely ěly yl yla
  labels: č číslo čísla číslem strana straně str bod bodu článek článku čl odstavec odst tabulka obrázek kapitola
  versions: verz
  adjectives:
    adj: bronzov býval cel dlouh dobr dospěl důležit evropsk jednotliv jin každ krátk kter mal minul mlad mnoh mrtv nov
      nízk někter pouh různ samostatn star stříbrn světov uplynul velk vysok zlat znám zraněn česk -an -ck -en -iv -ov
      -sk -ěn
    soft_adj: dalš domác hlavn jej lepš letošn loňsk:adj menš nejlepš nejvyšš největš nižš následujíc ostatn posledn
      předchoz příšt ročn státn vyšš větš zahraničn základn -dn -ejš -jš -ln -rn -tn -vn -íc -čn -ějš -šš
  nouns:
    masc: 26 akt alkohol areál argument aspekt autobus automat automobil balík balíček/balíčk bank:fem bar barák bazén
      blok bod bok bronz byt běh břeh celek/celk chaos charakter chrám cit cukr cyklus/cykl dar dav den:day deník detail
      dialog disk dluh dohled dojem/dojm dokument domov dopis dort dostatek/dostatk dotaz dres druh dub duel dárek/dárk
      díl důkaz dům/dom důvod efekt faktor fenomén festival film filtr fond fotbal gen graf grant gól hlas hotel hrad
      hrob hřbitov hřích index infarkt interiér internet islám jazyk jez jih kanál kilogram klavír klid klip klub
      klášter kmen koncert konec/konc:soft_masc konflikt kontakt kontext kontrakt kostel kotel/kotl kousek/kousk kov
      kořen kraj:soft_masc krk krok kruh kufr kurs kurz kus květ kyslík kámen/kamen kód křest/křt led les letoun limit
      list lov lék lístek/lístk majetek/majetk mandát materiál med meč:soft_masc mikrofon milión milník mlýn mobil model
      monitor most motiv motor mýtus/mýt můstek/můstk nedostatek/nedostatk nehet/neht nesmysl nos nábytek/nábytk nádech
      náhrdelník nákup nález námět nápad národ nárůst nástroj:soft_masc návrh názor obal obchod objekt obor obraz obývák
      oběd oceán oddíl odpočinek/odpočink odstavec/odstavc:soft_masc ohled okres okruh omyl orchestr orgán ostrov osud
      panel papír parametr park pivovar plat plot pluk plyn plán pobyt pocit podnik podnět podíl pohled pohyb pohár
      pohřeb/pohřb pojem/pojm pokles pokoj:soft_masc pokus pokyn poločas poplatek/poplatk portrét postup posun potok
      povrch poznatek/poznatk počet/počt počátek/počátk pořad požadavek/požadavk požár princip problém proces
      prodej:soft_masc produkt program projekt prostor prostředek/prostředk protest proud provoz prst prsten pruh
      prvek/prvk prášek/prášk průmysl průzkum pád pás pátek/pátk předmět přehled přenos přesun převrat příběh příjezd
      příklad přínos případ příspěvek/příspěvk přístav přístup region rejstřík rekord robot roh román rozdíl rozhovor
      rozpočet/rozpočt roztok ročník růst schodek/schodk seriál set sever seznam signál sjezd slib slovník smutek/smutk
      smysl smích směr sníh/sněh snímek/snímk souboj:soft_masc soubor soud souhlas součet/součt spolek/spolk spor sport
      spánek/spánk stadion start stav strach stres strom strop stupeň:degree stupínek/stupínk styl stát stín střet střih
      stůl/stol sval svazek/svazk svetr svátek/svátk svět symbol systém sál sýr telefon termín test text titul
      titulek/titulk trend trest trh trávník trůn tunel turnaj:soft_masc tvar typ tón týden/týdn tým veletrh vesmír
      večer vlak volant vozík vrchol vrtulník vtip vzduch vzhled vzorek/vzork vztah víkend vítr/větr výbor výbuch výběr
      výkon výlet výnos výpočet/výpočt výrobek/výrobk výskyt výslech výsledek/výsledk vůz/voz začátek/začátk
      zbytek/zbytk zdroj:soft_masc zisk zločin znak způsob zub záchvat zájezd zákon zákoník zánět zápas zásah závod
      zážitek/zážitk údaj:soft_masc úder úhel/úhl úkol úmysl úraz úrok úsek úspěch ústav útok útvar úvěr účel účet/účt
      účinek/účink úřad čas časopis čin člun článek/článk řez řád šat šperk štít život žánr -ad -ah -al -as -az -ek/-k
      -ekt -em/-m -ent -ev/-v -id -is -ism -nt -od -ok -op -or -oz -up -us -ál -át -ém -ón -ěr
    soft_masc: 3 cíl děj háj kalendář klíč koberec/koberc koláč komentář konec/konc kopec/kopc koš míč měsíc nůž/nož
      oddíl:masc olej palec/palc palác pilíř pokoj polštář počítač pytel/pytl případ:masc přístroj ráj rámec/rámc scénář
      seminář stroj talíř zdroj řetězec/řetězc -aj -oj
    person: 8 advokát američan anděl architekt autor blázen/blázn bratr bůh/boh car cestovatel:soft_person chlap divák
      dobrovolník doktor duch děd dědeček/dědečk dělník ekonom expert fanoušek/fanoušk fotograf generál guvernér had
      hoch host inženýr kamarád kandidát kapitán kat klient kluk kohout kůň/kon:soft_person lev/lv lékař:soft_person
      manžel medvěd migrant ministr muslim novinář:soft_person náměstek/náměstk návštěvník obyvatel:soft_person občan
      odborník otec/otc:soft_person pacient partner pes/ps pilot pirát politik poslanec/poslanc:soft_person pracovník
      premiér prezident pták pán předek/předk rodič:soft_person rys senátor sokol soupeř:soft_person soused student
      svědek/svědk syn tatínek/tatínk trenér uprchlík vlk vnuk voják vrah vědec/vědc:soft_person zákazník závodník
      účastník úředník čech čert člen člověk:human šéf žák -an -ant -ent -ist -log -ník -tor -ák -át -ér -ík -čan
    soft_person: 4 brankář bratranec/bratranc chlapec/chlapc chodec/chodc cizinec/cizinc císař hasič herec/herc hráč
      jedinec/jedinc jednotlivec/jednotlivc jezdec/jezdc komisař kovář král kuchař lovec/lovc majitel malíř muž
      němec/němc pachatel papež přítel příznivec/příznivc rytíř spojenec/spojenc sportovec/sportovc střelec/střelc
      umělec/umělc učitel uživatel volič vítěz vězeň/vězn zaměstnanec/zaměstnanc zloděj útočník:person čtenář ředitel
      řidič -ec/-c -ič -tel -ář
    fem: 28 aktivit alternativ analýz armád barev/barv bitev/bitv bomb bouřek/bouřk branek/brank budov buněk/buňk cen
      cest charakteristik chorob chyb dcer desek/desk dob dohod duh dám dávek/dávk díln dívek/dívk důvěr epizod epoch
      etap fakult farem/farm figur firem/firm form fáz:soft_fem her/hr hlav hloubek/hloubk hlídek/hlídk hodnot hor
      hospod hromad hromádk hvězd jednotek/jednotk kamarádek/kamarádk kamer kandidátek/kandidátk kapek/kapk kapel
      kapitol karet/kart kauz klinik knih komor koz káv lig lásek/lásk látek/látk map masek/mask matek/matk metod
      nabídek/nabídk nehod noh norem/norm novinek/novink náhod náhrad nálad návštěv oblast:fem_i odvah omluv oprav osad
      osob otázek/otázk památek/památk planet ploch pneumatik podlah podmínek/podmínk podob podpor pohod pohádek/pohádk
      pokut poloh polovin pomůcek/pomůck porážek/porážk postav posádek/posádk potřeb povah povídek/povídk pravd
      problematik procházek/procházk přehrad příhod přírod příček/příčk příčin rad raket reforem/reform reklam republik
      rodin rostlin rovin ruk sazeb/sazb schůzek/schůzk scén sekund sester/sestr sezon sezón shod sil skladeb/skladb
      skupin slev složek/složk služeb/služb sláv smluv/smlouv směn snah soustav sošek/sošk správ staveb/stavb
      stezek/stezk stran struktur stránek/stránk střech svobod svíček/svíčk sázek/sázk tenisek/tenisk továren/továrn
      tras tříd ukázek/ukázk univerzit variant vln vlád vod voleb/volb vražd vrstev/vrstv válek/válk výher/výhr výhod
      výjimek/výjimk výstav výstaveb/výstavb výzv věc:fem_i vět většin zahrad zastávek/zastávk zim zkoušek/zkoušk změn
      značek/značk známek/známk zpráv ztrát záležitost:fem_i záruk zásad úloh úprav ústav čtvrtin částek/částk řad řek
      škod škol šířek/šířk žen -ah -av -bk -dk -ek/-k -ez -in -it -jek/-jk -lek/-lk -nek/-nk -ob -ov -pk -rek/-rk
      -tek/-tk -tik -ur -vek/-vk -ád -ček/-čk -šek/-šk -žek/-žk
    soft_fem: 9 akc aplikac chvíl diskus dálnic edic emis exploz fotografi frakc funkc galeri generac hranic inflac
      instituc invaz investic kategori koalic kombinac komis kompozic kopi legi lini medail mis možnost:fem_i neděl
      nemocnic operac organizac paž porc pozic prác péč restaurac rol ruc silnic situac směrnic spoluprác stanic studi
      svíc séri technologi teori ulic verz vesnic večeř zem zkušenost:fem_i židl -ac -i -ic -kc -nc -pc -uc -ž
    fem_i: 3 bolest lež/lž možnost mysl místnost nemoc nenávist nezaměstnanost noc obuv oběť/obět osobnost paměť/pamět
      past pomoc pověst počest pravomoc pěst přítomnost půlnoc smrt součást společnost sůl/sol událost ves/vs vlast
      vlastnost výpověď/výpověd zeď/zd účast čest/ct čtvrť/čtvrt část řeč -ost
    neut: 6 alb aut centr dat divadel/divadl družstev/družstv děcek/děck děl/díl dřev gest hesel/hesl hledisek/hledisk
      hnízd jablek/jablk jader/jádr jezer jmen/jmén jídel/jídl kil kin kol kolen kont kouzel/kouzl křesel/křesl
      křídel/křídl letadel/letadl miminek/mimink ministerstev/ministerstv muze mužstev/mužstv másel/másl médi míst
      mýdel/mýdl měst městeček/městečk měřítek/měřítk námořnictev/námořnictv obyvatelstev/obyvatelstv oken/okn paliv
      pater/patr patr pekel/pekl pečiv piv plavidel/plavidl pláten/plátn pouzder/pouzdr pravidel/pravidl procent
      prádel/prádl práv pásem/pásm písmen ramen rizik sedadel/sedadl sedel/sedl semen skel/skl slov stanovisk středisk
      střev stříber/stříbr světel/světl tepel/tepl tlačítek/tlačítk triček/tričk témat těl těles vláken/vlákn vojsk
      vozidel/vozidl vín vítězstv:neut_i zastupitelstev/zastupitelstv zlat zrcadel/zrcadl čel čísel/čísl želez -dl -ečk
      -isk -stv -átek/-átk -íček/-íčk
    neut_i: 5 bezvědom desetilet jednán neštěst nábřež nádraž náměst násil nářad obdob obil oddělen odvětv okol opatřen
      ovzduš pobřež podlaž pohlav pohoř pokryt pololet ponděl povod povědom počas prostřed předměst představen přijet
      přízem rozhodnut setkán snížen stolet svědom tisícilet utkán vydán výroč vědom zajet zařízen zdražen zvýšen
      zábradl zákulis zápěst údol úsil územ čtvrtlet řešen štěst -ctv -en -it -stv -ut -án -č -ěn -ět -ž
    year: 0 rok
    day: 0 den
    child: 0 dítě
    fem_bare: 1 báseň/básn chuť/chut církev/církv daň/dan garáž kampaň/kampan kancelář kolej krev/krv krádež laboratoř
      loď/lod láhev/lahv masáž nádrž obec/obc ocel odpověď/odpověd pláž postel potíž poušť/poušt pouť/pout píseň/písn
      reportáž skříň/skřín soutěž stráž stáj síň/sín síť/sít tkáň/tkán tramvaj trať/trat tvář tyč třetin:fem vášeň/vášn
      výdrž větev/větv věž zbraň/zbran zátěž úroveň/úrovn
    neut_e: 1 hřišt letišt moř ovoc pol pracovišt slunc srdc vejc -išt
    person_a: 0 fotbalist hrdin koleg policist předsed starost turist -ist
    person_e: 0 dopravc důchodc nástupc ochránc poradc prodejc průvodc předchůdc soudc správc tvůrc vládc zájemc zástupc
      -dc -jc -pc -rc -vc
  genitive_nouns: skupina smrt účast prodej nákup stavba výstavba seznam tělo život vražda matka otec rodina hlas
    souhlas podpora návrh počet částka hranice limit ztráta výběr série tým spolupráce přítomnost osud příběh pomoc
    práce výsledek konec začátek průzkum vzorek majitel autor člen zástupce trest pokuta kombinace součet rozdíl
  motion: dosta- vstoup- naraz- změni- proměni- promění- rozděl- navaz- přij- přiš- vyraz- zaměř- obráti- připad-
    spoléh- ček- upozorn- reagov- odkaz- soustřed-
  subjects: já my ty vy on ona oni jsem jsme jste bychom lze
  subjectless_endings: t me te ím ám uji
  genitive_stems: plán původ senát porot komis posádk delegac sad soubor řad svaz koalic unij sdružen dvojic trojic
    identit totožnost jmén jmen potřeb práv zájem zájm požadavek požadavk petic výpověd ostatk dovoz vývoz převoz odvoz
    přesun převod přijet příjezd odjezd odchod příchod návrat únos záchran evakuac kontrol oprav dodávk výrob výměn
    úhrad platb výplat ztrát krádež úmrt poprav srážk střet soud analýz studi test názor zkušenost úspor zaměstnavatel
    vítěz držitel
  ranked_nouns: století tisíciletí místo třída patro výročí ročník kolo liga poločas čtvrtletí etapa příčka pozice
    kapitola stupeň odstavec článek pluk armáda válka sjezd minuta
  rate_nouns: růst nárůst pokles podíl sleva daň podpora účast inflace nezaměstnanost sazba roztok úrok zvýšení snížení
    zdražení hranice většina schodek
  rulers:
    m: Karel/Karl Václav Otakar Jan Pavel/Pavl Benedikt Pius/Pi Lev/Lv Řehoř Ludvík Jindřich Fridrich Bedřich Ferdinand
      Leopold Josef Rudolf Boleslav Vladislav Vratislav Alexandr Petr Mikuláš Filip Richard Eduard Jiří Vilém Napoleon
      Ramesse/Ramess Ota/Ot Ivan Albert František
    f: Alžběta/Alžbět Kateřina/Kateřin Marie/Mari Isabela/Isabel Markéta/Markét Kleopatra/Kleopatr
  titles: král císař papež car kníž vévod sultán faraon patriarch
  alternations: ce=ke ze=he ře=re ci=ki ři=ri zi=hi cích=kích zích=hích ze=ge
  finite_endings: l la li ly lo í ou á e t
  passive_endings: án en ěn ána ena ěna
  verbs: jde chce nemá vypadá dělá stačí chtějí nejde líbí nechce snaží nemusí začne tvoří dokáže mluví musela působí
    záleží dává neví umí nesmí chodí šla nevadí používá končí půjde drží leží přichází myslela udělá zajímá bývá skončí
    mrzí hledá dojde jdou probíhá těší vrací rozhodla sedí nelíbí bolí věří najde objeví pochází baví blíží jede daří
    hodí jezdí vyjde řeší začnou vytváří nese nestačí nosí ukáže vědí vydrží vyrábí zaslouží nezajímá rozhodne bydlí
    vadí četl řídí hlásí liší míří podaří souvisí učí nechtějí běží nechá neumí trápí nedělá staví vyšla najdou rostou
    trpí uvidí hovoří nevypadá přijede slaví vypráví chová dokážou nepatří skládá nabízejí nedokáže nevidí dorazí
    proběhne prochází přinesla ztrácí žádá
  demonstratives: to toto tohle což
  objects: se ho ji jej
  becoming: sta stá
  locatives: na

doubt:
  second_means_other: true
  homographs: set sta stu stem stě stech sty stům
  verbs: pět
  before_verbs: začal začala začali začaly začne začíná umí uměl bude budou chtěl musí přestal může
  vague: několik několika pár mnoho mnoha čtvrt desítky desítek desítkami stovky stovek stovkami kolik tolik mála
  counting_words: jen pouze jenom ani alespoň aspoň nejméně přesně
  idioms: jedním_slovem první_pohled první_řadě první_ruky třetího_světa třetích_zemí od_nuly čtyřma_očima čtyři_oči
    páté_přes přes_deváté jedn-_stran- jedn-_věc- jedn-_míst- jedn-_konc- první_pomoc- první_dám- první_chvíl-
    první_doj- třetí_osob- třetí_stran-
    třet-_zem- třet-_osob- třet-_stran-
  tallies: proti pro
  before_other: někter vš mnoh žádn každ
