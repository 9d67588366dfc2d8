# Upper Sorbian: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: wot wote do bjez bjeze pola dla wokoło nimo podłu pódla blisko srjedź wosrjedź zwonka znutřka zady wyše niše
      spod zespod składnostnje zboka njedaloko
    dat: k ke přećiwo napřećo porno dźakowano
    acc: přez přeze wob
    loc: při po
    loc acc: w we
    acc loc: na wo
    acc ins: za
    ins gen: z ze
    ins acc: před mjez nad pod
    ins: zhromadnje_z zhromadnje_ze hromadźe_z hromadźe_ze přirunanju_z přirunanju_ze zwisku_z zwisku_ze
  weak_governors:
    gen: běhu wobłuku starobje wysokosći dołhosći hłubokosći šěrokosći hódnoće dobje času zakładźe pomocu spočatk
      spočatku spočatkom kónc kóncu kóncom połojca połojcy wjetšina kóždy žadyn dnja
    nom: je su stej staj bě běše běchu běštej běštaj bu buchu buštej buštaj budźe budu budźetej budźetaj był była było
      byli njeje njejsu njebě wosta- zbywa- přińdź- přińd- přišoł přišł- přijěd- přijě- dźěł- skutkuj- skutkow- bydl-
      steji steja stej- leži leža lež- sedź- słuš- eksist- nasta- zemr- wumr- wobdźěl- hłosow- čaka- pobrach- faluj-
      praji- rjek- měni- wustup- zetka- sćěhuj- sćěhow- płaći wučin- traj- rěka
    acc: ma maja mam mamy maš maće matej mataj měć měješe mějachu mějachmy měł měła měli nima nimaja nimam dósta-
      dóstan- trjeba- wobsah- wopřij- wobsedź- namaka- kupi- předa- zapłać- doby- docpě- zhubi- wuzwol- wubra- wuběr-
      wubjer- poskić- skić- předstaj- pokaz- widź- znaj- wuda- napisa- natwar- załož- wutwor- přewjed- wotewr- přiwza-
      přewza- wza- woz- dawa- da dachu wužiw- nałož- spěchuj- podpěr- přeprosy- přistaj- zběra- nazběra- tworj- twori-
      swjeć- woswjeć- wopyta- pyta- přinjes- staj- čini- sčini- dožiw- zapoda- zaběr- připrawi-
    dat: pomha- dźakuj- dźakow- wotpowěd- přisłuš- słuž- wěnuj- wěnow- gratul-
  verbal_noun_endings: anje enje anja enja anju enju anjom enjom osć osće osći
  adverbials: dźeń dnja dnju dny dnjow tydźeń tydźenja tydźenju měsac měsaca měsacu póndźelu wutoru srjedu štwórtk pjatk
    sobotu njedźelu kraju swěće přichodźe zašłosći přikład přerězku zdaću měnjenju
  goals: na do
  participle_endings:
    f: ała iła yła ěła šła
    n: ało iło yło ěło šło
    m: ał ił ył ěł oł
    pl: ali ili yli ěli šli chu
  transparent: něhdźe někak nimale jenož jeno hišće hižo znajmjeńša najwyše maksimalnje minimalnje dokładnje runje lědma
    hakle tež samo wjace wjac mjenje hač cyłkownje dohromady přerěznje ca jara chětro dosć cyle woprawdźe snano snadź
    drje stajnje přeco mjeztym jeničce hnydom jeho jeje jich wšěch wšitke wšitkich tute tutych tutymi tych swoje swojich
    swojimi
  clitics: so sej by
  alternatives: abo a do resp
  partitives: z ze wot
  function_words: ale pak tola wšak wšako zo hdyž hdy jeli jelizo dokelž přetož doniž hačrunjež byrnjež kaž jako kak što
    štó štož štóž kiž kotryž kotraž kotrež kotřiž kotrychž kotrymž kotrejž kotruž kotrehož hdźe hdźež čehodla tohodla
    tuž potajkim ani nic ně haj li to tole toho tomu tym tón ta te tu tam tule sem tak takle ja ty wón wona wono wonaj
    wonej woni wone my wy mi mje mnje ći će tebje tebi nam nas wam was jemu jej ju jón jim jimaj jeju nim nimi nich
    njeho njej nju sebi sebje je su sym sy smy sće smój stej staj bě běše běchu běch běchmy běštej běštaj bu buchu
    buštej buštaj budźe budu budźemy budźetej budźetaj bych bychu bychmy był była było byli być njeje njejsu njebě ma
    maja móže móža móžeš móžemy móžeće dyrbi dyrbja dyrbješe chce chcedźa smě njech nětko nětk potom prjedy pozdźišo
    dźensa wčera jutře lětsa loni klětu tehdy tehdom dotal tuchwilu zaso znowa husto často zwjetša druhdy ženje bórze
    rano wječor popołdnju dopołdnja wšědnje lětnje měsačnje tydźensce dołho daloko dale wróćo sobu doma wonka preč
    hromadźe zhromadnje zdobom tohorunja předewšěm wosebje wězo bohužel scyła docyła derje spěšnje prawje skónčnje
    najprjedy přidatnje wjele mało telko kelko něšto ničo nichtó něchtó wšitko wšo prošu radšo rady skerje bóle hewak
    mjenujcy poprawom zawěsće prawidłownje runočasnje přiwšěm zdźěla direktnje
  verb_endings: ać eć ić yć ěć ał ała ało ali ił iła iło ili ył yła yli ěł ěła ěli łoj aše eše achu ichu ychu ěchu chmy
    štej štaj uje uja uju ujemy ujeće amy imy aja
  labels: čo čisło čisle čisła str strona stronje artikl artikla artiklu art wotst wotstawk wotr wotrězk sada dypk
    paragraf krok tabela wobraz kapitl zwjazk linija
  versions: wersij firefox windows android
  adjectives:
    adj: cuz cył dobr dospołn dźěłow hłown jednotliw kóžd kulturn mał minjen młod młodostn móžn narodn now přichodn
      přidatn přitomn přistajen rjan rozdźěln star samsn swětow tamn wažn wěst wosebit zańdźen zašł zjawn žiw -an -at
      -ac -en -iw -n -ojt -ow
    soft_adj: dalš dołh dźensniš jeničk krótk lěpš lětuš mjeńš młódš najlěpš najwjetš němsk serbsk saksk starš tajk
      wjetš wšelak wulk wysok wyš -sk -ck -iš -š
    adj_nj: deln horn posledn předposledn srjedźn
  nouns:
    masc: 16 adwent akt album ansambl aparat artikl atlas bajt centr cent čas certifikat chlěb chór dar dokument dub
      dwór/dwor dźěl efekt eksemplar eksponat element etat faktor festiwal film formular hat hłós/hłos hotel hród/hrod
      institut instrument jězor kanal kapitl klub koncept koncern koncert kongres kontakt kontinent kurs list material
      młyn model modul moment most motiw namjet narod objekt organ pad piksel plan podźěl poschod porst problem proces
      produkt program projekt předmjet přihot přikład rabat region rozsud sejm semester/semestr serwer spěw stat staw
      stil swět symbol system štom tekst termin test titul turněr twar typ wječor wobchod wobraz wobwod wokrjes wopyt
      wotdźěl wotrjad wóz/woz wukon wuraz wustup zaměr zarjad zakład zawod zwón/zwon -at -ent -izm -ad -od
    masc_u: 3 dom kónc lěs lud měr měsac raz rjad rum -c
    velar_masc: 14 blok bok cyłk dypk kašćik katalog krok kruch kruh kusk lětdźesatk lětnik lětstotk lisćik dawk nadawk
      nałožk nastawk park pismik pjatk podawk pokazk pomnik porik poskitk přednošk přidatk přinošk ptačk schodźenk skutk
      spočatk srědk štwórtk wobłuk wobsah wokomik wotrězk wotstawk wuběrk wudawk wuslědk wuspěch wik wjeršk zapisk
      zešiwk zmylk zwisk zwjazk zynk -k -ch
    soft_masc: 5 cil gymnazij jubilej kamjeń/kamjenj kěrluš kluč króć kóń/konj kraj kriterij křiž muzej nastroj nóž/nož
      puć studij swjedźeń/swjedźenj tydźeń/tydźenj woheń/wohenj zakoń/zakonj zaćišć -aj -ej
    day: 0 dźeń/dnj
    person: 8 awtor biskop bóh/boh bratr bur čłon direktor dźěd fan knjez kral minister/ministr nan partner patr pedagog
      profesor redaktor rewizor senior susod syn wjerch -an -log -or
    # Their plural for men is one of the alternations: studenća, wobdźělnicy.
    person_i: 3 delegat hudźbnik kandidat komponist policist student turist wobdźělnik wojak wučomnik wědomostnik -ist
      -nik
    person_y: 3 fachowc hólc kupc němc sportowc wuměłc zajimc zapósłanc ćěkanc -owc -łc -anc -nic
    person_ja: 1 serb žid
    soft_person: 8 čitar/čitarj dobyćer/dobyćerj dźěłaćer/dźěłaćerj farar/fararj hrajer/hrajerj jednaćel
      kolesowar/kolesowarj křižer/křižerj kubłar/kubłarj lěkar/lěkarj muž nošer/nošerj politikar/politikarj přećel
      předewzaćel přihladowar/přihladowarj radźićel sobudźěłaćer/sobudźěłaćerj spěwar/spěwarj spisowaćel šuler/šulerj
      wobydler/wobydlerj wopytowar/wopytowarj wučer/wučerj wužiwar/wužiwarj zastupjer/zastupjerj -ar/-arj -er/-erj -ćel
    guest: 0 hósć/hosć
    human: 0 čłowjek
    person_a: 0 koleg nawod předsyd wjesnjanost měšćanost
    fem: 18 adres barb cen dob drast družin etap faz firm form gmejn hor hr hwězd iniciatiw klas kónčin kop krajin
      kultur kart ličb metod minut napraw nowin period podpěr prob próstw přičin rostlin rozmołw rozpraw ryb sad sadźb
      scen sćěn sezon skupin słužb sobot sotr stron struktur stw swójb škod tem twórb wod wosad wosob woršt wotmołw wójn
      wólb wučb zahrod zhromadźizn změn žon žup lisćin -b -in -izn -ur
    birthday: 0 narodnin posmjertnin
    fem_d: 0 sekund
    fem_c: 2 holc hranic róčnic směrnic škleńc wučbnic wustajeńc wowc -ic -ńc
    velar_fem: 8 bajk całk dróh dźowk jednotk kartk knih kóčk kubłark lig noh pomazk rěk ruk smuh swěčk třěch šulerk
      wučerk wjesk zastupjerk zběrk -erk -ark -nk -čk
    soft_fem: 6 akcij alej bleš chwil edicij funkcij generacij idej institucij kategorij kopij lekcij linij njedźel
      organizacij pozicij ról róž serij sinfonij situacij stacij šul tafl tradicij wersij wěž -cij -ij
    fem_nj: 2 bróžn dźěłarn kuchn milinarn pěstowarn rjadown studn zem -arn -own
    fem_bare: 4 cyrkej/cyrkwj dataj kročel łódź móžnosć mysl powěsć rěč rumnosć składnosć syć zhromadnosć -osć
    fem_bare_y: 0 móc/moc nóc/noc wěc wjes/ws
    neut: 6 awt blid dźěł dźiwadł hesł jejk jabłuk jězdźidł koł koles kont lětadł městn měst mjen mustw myt połlět praw
      prawidł słow sydł towarstw wokn zwěrjat žórł znamješk -stw -dł
    soft_neut: 3 kubłanišć pol srjedźišć sydlišć zarjadnišć -išć
    neut_e: 1 předewzać wudać wuwić zapřijeć -ać
    neut_nj: 5 bydlen měnjen nazhonjen posedźen powołan prašen předstajen twarjen wašn wubědźowan wuměnjen zarjadowan
      zetkan zrěčen -an -en
    child: 0 dźěćo
  alternations: će=tje dźe=dje le=łje ce=kje ze=hje še=chje tře=trje ća=ti dźa=di cy=ki rjedźe=rjadje
  genitive_nouns: skupina ličba dźěl čłon předsyda nawoda zastupjer dźěło mjeno wuslědk zaměr wobsah zetkanje lisćina
    změna hranica doba spočatk kónc róčnica podpěra
  motion: dźe du dźěše dźěchu šoł šła šli hić jěd- přińdź- přińd- přišoł přišł- staji- połož- sadź- pósła- sćel-
    rozdźěl- dźěli- přeměn- změni- pad- stup- zastup-
  subjects: ja ty my wy wón wona woni wonaj wonej sym sy smy sće smój
  subjectless_endings: ć my će am ju
  ranked_nouns: lětstotk lětnik městno róčnica rjadownja poschod kapitl zwjazk wudaće kongres sinfonija liga koło
    wotrězk wotstawk schodźenk etapa semester
  rate_nouns: podźěl rabat dawk
  rulers:
    m: Jan Pawoł Benedikt Pius Julius Korla/Korl Wilhelm Wylem Bjedrich Hendrich Heinrich Ludwig Otto Awgust Alexander
      Bolesław Jurij Napoleon Ferdinand Rudolf Pětr Wjacław
    f: Hilžbjeta/Hilžbjet Katarina/Katarin Marija/Marij
  titles: kral kejžor bamž car wjerch kurwjerch wójwod sultan faraon
  finite_endings: ł ła ło li a e i u y ć
  approximators: do
  verbs: sta stanje dawa rěka płaći słuša wobsteji pokazuje wužiwa hodźi móhł móhła móhli měł měli wě widźi čini praji
    wjedźe pisa zda běži hraje skići twori poda pokaza započa wotmě přewza załoži wuńdźe wučinja njemóže dźěła
  objects: so jón ju
  locatives: na

doubt:
  one_is_article: true
  # Heel, and "hundreds" on its own.
  homographs: pjata pjatu pjaty pjatomaj stow sćě štwórći
  second_means_other: true
  before_other: někotr wš mnoh kóžd žan žad něšto ničo
  verbs: jedna
  before_verbs: so
  vague: wjele wjacore wjacorych wjacorymi někotre někotrych někotrymi něšto por štwórć telko kelko mnohe
  counting_words: jenož jeno jeničce znajmjeńša najwyše maksimalnje dokładnje ani hakle
  idioms: jedn-_stron- jedn-_bok- jedn-_dnja jednym_słowom jedn-_raz- prěni_pohlad prěn-_pomoc- prěn-_ruk- prěn-_rjedźe
    prěn-_linij- prěn-_wokomik- třeć-_poskićowar- třeć-_stron- třeć-_wosob- třeć-_swět- štyri_woči štyrjomi_wočemi
    sto_a_sto tysac_a_tysac
  tallies: přećiwo za
