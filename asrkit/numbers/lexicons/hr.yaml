# Croatian and Serbian: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: od do iz bez kod zbog prije pre nakon poslije posle oko tijekom tokom između osim umjesto umesto protiv pokraj
      pored blizu iznad ispod ispred iza unutar izvan van preko putem radi poput širom diljem nadomak uoči povodom
      krajem početkom sredinom nasred duž usred pomoću slijedom posredstvom
    dat: k ka prema unatoč uprkos usprkos nasuprot zahvaljujući
    acc: kroz uz niz za
    loc: pri o
    loc acc: u na po
    ins gen: s sa
    ins acc: pred među nad pod
  weak_governors:
    gen: roku razdoblju periodu visini vrijednosti vrednosti dobi većina polovica polovina kraj
    nom: je su bio bila bilo bili postoji postao postala poginu- umr- preminu- živ- rekao rekla kaže- izjavi- tvrd-
      doda- doš- dolaz- stig- sudjel- učestv- nastup- ostal- ostao ostaj- postoj- postaj- nalaz- ček- nedostaj- nasta-
      proš- traj- iznos- košta- iznosi iznose nalazi nalaze ostalo prošlo ulazi nastupa bile biti nije
    acc: ima imaju imamo imao imala imali dobi- osvoji- kupi- proda- plati- zaradi- izgubi- uhiti- uhapsi- ubi- rani-
      spasi- pronaš- naš- otkri- zaposli- otpusti- izabra- odabra- postig- zabi- dao dala dali pobijedi- pobedi- zauze-
      stvori- izgradi- napisa- snimi- izda- objavi- sadrž- uključuj- predstavlja- vid- treba- primi- posla- otvori-
      prove- odigra- zabilježi- zabeleži- korist- nud- ponudi- uze- napravi- podsjeti- podseti- traž- potpisa- usvoji-
      odnosi dobiti prodaju
    dat: pomog- pomaž- prijet- pret- pripad- zahval- pridruž-
  verbal_noun_endings: anje enje anja enja anju enju cija cije
  participle_endings:
    f: ala ila ela
    n: alo ilo elo
    m: ao io eo
    pl: ali ili eli ale ile
  adverbials: dan dana tjedan tjedna tjedana nedelje nedelja mjesec mjeseca mjeseci mesec meseca meseci godine godini
    ponedjeljak ponedeljak utorak srijedu sredu četvrtak petak subotu nedjelju nedelju noći svijetu svetu zemlji
  transparent: približno otprilike gotovo skoro samo tek još već barem bar najmanje najviše čak više manje nego točno
    tačno ni niti vrlo veoma ukupno nepunih punih dobrih prosječno prosečno navodno vjerojatno verovatno maksimalno
    minimalno svega jedva također takođe upravo nekoliko iznimno izuzetno potpuno posebno
  clitics: je su se će bi ga mu joj im ih sam smo ste
  alternatives: ili i do
  partitives: od
  function_words: a ali da što šta kad kada jer ako kao gdje gde kako tko ko koji koja koje bio bila bilo bili biti nije
    nisu neće neću ne to on ona oni mi vi ja njih nas vas tu tamo zatim kasnije ranije danas jučer juče sutra dnevno
    godišnje tako pa te postao postala može mogu mora moraju treba sada sad tada onda dosad zasad uvijek uvek nikad
    nikada često obično zajedno međutim dok iako kojoj kojem kojeg kojih kojima koju njega nje njoj njim njima toga tome
    mjesečno mesečno tjedno nedeljno lani nedavno konačno najprije ovdje ovde opet ponovno ponovo naime ipak zato stoga
    ću ćemo bismo li nisam nismo
  verb_endings: ao ala ali alo io ila ili ilo aju uju uje ati iti uo ula uli ulo ela eli eo
  labels: br broj brojem stranica str točka tačka članak članka član člana čl stavak tablica tabela slika poglavlje
    članku člankom stavku stavkom stavka točki točke tački članu stavu stava
  versions: verzij inačic
  adjectives:
    adj: brojn cel cijel dodatn europsk evropsk glavn hrvatsk ist jedin ključn mal mnog ostal poznat preostal različit
      retk rijetk srpsk svetsk svjetsk uzastopn važn velik visok zlatn -bn -dn -jn -ln -rn -sk -sn -tn -vn -čk -čn -šk
      -žn
    soft_adj: bivš bolj buduć domać iduć manj najbolj najvažnij najveć najviš niž poslednj posljednj prijašnj sledeć
      sljedeć već viš vodeć -ij -ć -šnj
    short_adj: dobar/dobr mlad moj naš nek njegov njezin njihov nov ov protekl prošl star svak svoj t takav/takv vaš -an
      -en -iv -ov
  nouns:
    masc: 22 aerodrom alat album algoritam/algoritm alkohol amandman ansambl aparat arhiv aspekt atentat atom autobus
      automobil autoritet avion bacil balet bazen bicikl bioskop budžet centar/centr ciklus cilj:long_masc crtež dan
      datum detalj dio/dijel:long_masc dizajn događaj:soft_masc dogovor dokaz doktorat dokument domet doprinos
      dvorac/dvorc efekt ekran element entitet esej faktor fakultet fašizam/fašizm fenomen festival fokus forum genocid
      govor gubitak/gubitk helikopter holokaust hormon hotel ideal identitet imunitet incident indeks institut
      intenzitet interes intervju ishod ispit izazov izbor izgled izgovor izlaz izlet iznos izraz izveštaj:soft_masc
      izvještaj:soft_masc izvor izvoz jezik kamion kanal kandidat:person kapacitet kapital karakter kilogram klavir
      kodeks kolač koledž komad komitet kompjuter kompleks komunizam/komunizm koncept koncert kongres kontakt kontekst
      korak koren korpus kostim kredit krevet kriterij:soft_masc krompir kvadrat laboratorij lanac/lanc lijek:long_masc
      ljiljan logor lokal manastir mandat materijal medij mehanizam/mehanizm mesec metabolizam/metabolizm metal milion
      mineral miris misterij mišić mjesec model motiv muzej:soft_masc nacionalizam/nacionalizm nacrt nadzor nalaz napad
      napadaj napon napor narod naslov nastavak/nastavk nastup natječaj:soft_masc natpis navod navrat naziv način
      nedostatak/nedostatk nered nokat/nokt nosač novac/novc običaj objekat/objekt objekt oblik obrat obraz
      obrazac/obrasc obred obzir ocean odbor odel odgovor odjel odmor odnos odraz odred oglas okean oklop okoliš okvir
      opis oprost oproštaj organ organizam/organizm original orkestar/orkestr osjećaj otkaz otok otpad otpor otvor pad
      paket papir pasoš period pečat pištolj plasman podatak/podatk poen pogled pogodak/pogotk pohod
      pokazatelj:soft_masc poklon poklopac/poklopc pokret pokušaj:soft_masc položaj ponos popis popust porast poraz
      poremećaj porez portal posao/posl postupak/postupk potencijal potez potpis potres povod pozdrav poziv
      početak/početk požar pravac/pravc predlog predmet pregled prekid prelaz prenos prevod prigovor prihod prijedlog
      prijem prijenos prijevod prilaz primer primjer princip prioritet pristup pritvor prizor problem proces prodor
      profit proglas progon program proizvod projekat/projekt projekt projektil prolaz promet propis prostor protest
      protokol prozor prst put raspad raspon raspored rast razgovor razlog razred razvoj račun recept referendum region
      rekord restoran resurs rezultat režim robot roman rođendan rukopis sabor sadržaj salon sapun sastanak/sastank
      sastav satelit savet savez savjet scenarij sektor senat servis signal simbol simptom sindikat sindrom sinod
      sinonim sistem skandal slučaj:long_masc spektar/spektr spis spomen spomenik sporazum stadion stan standard status
      statut stavak/stavk stepen subjekt sukob susret sustav svemir talas teatar/teatr tekst telefon temelj teren teret
      teritorij termin teror tjedan/tjedn toalet transfer transport trenutak/trenutk trijumf trofej:soft_masc tumor
      tunel turnir udarac/udarc udeo/udel udio/udjel ugled ugljen ugovor ukus ulaz univerzitet upad upit ured uređaj
      uslov uspeh uspjeh uspon ustav uticaj utjecaj uvid uvjet uvod uzor uzrok užas venac/venc vikend virus
      vrhunac/vrhunc vulkan zaborav zadatak/zadatk zahtev zahtjev zakon zaliv zapis zatvor zavod zemljotres zid zločin
      znak:long_masc značaj zub časopis čimbenik članak/člank šećer život -ak/-k -ent
    long_masc: 2 blog bod brod broj deo/del dio/dijel dom dug film fond glas gol grad hram kat klub kraj krug lik most
      niz park plan prag put rat red rok sat:hour set sin:person skup slučaj sneg sprat stan stih sud tim tip trg val
      vek vlak voz vrh zid
    person: 10 admiral advokat ambasador apostol arhiepiskop arhitekt autor birač biskup blizanac/blizanc bolesnik
      borac/borc brat civil crnac/crnc dekan demon despot detektiv dečak diplomat direktor dizajner djelatnik dječak
      dobrovoljac/dobrovoljc domaćin dužnosnik ekspert favorit filozof fotograf fudbaler general gledatelj glumac/glumc
      golman gost građanin/građan guverner heroj igrač intelektualac/intelektualc inženjer ispitanik istraživač izdavač
      izvoznik jelen kapetan kardinal komandant konj konzul korisnik kovač kriminalac/kriminalc kritičar krivac/krivc
      kupac/kupc lekar lider liječnik lovac/lovc majmun major maršal medvjed menadžer ministar/ministr mladić musliman
      muškarac/muškarc napadač navijač nogometaš nosilac/nosioc novinar oficir organizator osnivač osumnjičenik otac/oc
      pacijent partizan partner pevač pisac/pisc pojedinac/pojedinc policajac/policajc političar posjetitelj poslanik
      posmatrač povjerenik predavač predsednik predsjednik predstavnik prevodilac/prevodioc prijatelj
      profesionalac/profesionalc profesor proizvođač putnik radnik reprezentativac/reprezentativc režiser roditelj sin
      stanovnik starac/starc stranac/stranc stručnjak student sudac/suc sudionik sultan svedok svjedok trener
      trgovac/trgovc tumač turist tužilac/tužioc tvorac/tvorc umjetnik učenik učesnik vatrogasac/vatrogasc veteran
      vlasnik vodič vojnik vozač vođ zaposlenik zastupnik zvaničnik čelnik član čovek:human čovjek:human šampion šerif
      župan -ac/-c -ar -aš -ist -nik -telj -tor
    fem: 30 agencij akcij aktivnost:fem_i anegdot anket atrakcij bajk banak/bank banj bibliotek bitak/bitk boj bolnic
      bomb brigad buk cen cest cijen crkav/crkv datotek destinacij devojak/devojk dionic diplom djevojak/djevojk
      djevojčic dlak dram drog držav dvoran ekip emisij epizod etap fabrik faz firm fizik frakcij funkcij generacij
      gitar godišnjic gradnj gran grešak/grešk grešk grup hronik idej igar/igr igračk inflacij institucij investicij
      isporuk izgradnj izjav izložab/izložb izložb jabuk jedinic kampanj karakteristik kategorij kazn klim knjig
      koalicij komisij kompanij komponent kritik kriz kupnj kupovin kuć kćer:fem_i lig linij lokacij majk manifestacij
      matematik medalj mer metod minut mjer mogućnost:fem_i momčad:fem_i mrež muzik nacij nagrad naredab/naredb nauk
      navik nedelj nesreć nog novin obitelj:fem_i oblast:fem_i obljetnic obnov obuk ocen ocjen odlik odluk
      odredab/odredb opcij operacij optužab/optužb općin opštin organizacij osnov osob ostavk otopin ovac/ovc oznak
      pesam/pesm pjesam/pjesm pljačk ploč pobed pobjed podršk politik ponud porodic poruk posledic posljedic potpor
      potrošnj pozicij prednost:fem_i predstav preporuk preprek pretpostavk prevar prilik primjedab/primjedb prič prodaj
      promen promjen publik razin razlik regij rek reklam republik rijek ruk rund saradnj scen sedmic sednic sekund
      serij sestar/sestr sezon sil sjednic skupin slik snag sob statistik stok stop stran stranak/strank strategij
      studij sudbin suradnj tačak/tačk tehnik tehnologij tem teorij točak/točk trećin trk tvornic tvrtak/tvrtk tvrtk
      udrug ulic ulog uslug ustanov utakmic utrk valut varijant verzij vez vlad vojsk vrst zadać zajednic zemalj/zemlj
      zgrad zon zvezd zvijezd ćerk čaš članic škol žen žrtav/žrtv županij -cij -ic -ij -in -nk -tk
    fem_i: 3 bolest cev cijev dobit dobrobit jesen krv laž ličnost ljubav mast misao/misl mogućnost moć napast noć
      obavest obavijest oblast osobnost ovlast peć pomisao/pomisl pomoć povest počast prednost propast reč riječ savest
      smrt sol strast stvar svest svijest vest vijest vlast vrednost vrijednost zamisao/zamisl zver čast -ost
    neut: 5 blat brd del djel društav/društv goved grl jezer jezgr jutr kin kol kolen kopn korit kril krzn kupatil ljet
      mes mest ministarstav/ministarstv mjest načel ogledal ostrv pisam/pism pism piv poduzeć:soft_neut porekl porijekl
      prav pravil preduzeć:soft_neut prvenstav/prvenstv sel slov sredstav/sredstv stabl stakl stopal svetl svjetl tel
      tijel tkiv ubistav/ubistv ubojstav/ubojstv vin vlakn vozil zlat zrn zvon žit -stv -štv
    soft_neut: 5 bić desetljeć evanđelj gledišt groblj istraživanj izdanj izvješć lic mišljenj mor naselj nasilj nasleđ
      natjecanj oruđ oružj otkrić pitanj pić podnožj područj poglavlj polj povećanj primirj priznanj proleć proljeć
      razdoblj rešenj rješenj smanjenj src stoljeć sunc sveučilišt takmičenj tisućljeć tržišt ulj učešć ušć vijeć -anj
      -enj -išt
    child: 0 dete dijete
    invariable: 0 odsto posto
    degree: 0 sloj spoj stroj stupanj/stupnj
  genitive_nouns: smrt prodaja kupnja kupovina izgradnja gradnja popis život ubojstvo ubistvo majka otac glas podrška
    potpora prijedlog predlog izbor suradnja saradnja sudbina rezultat početak vlasnik autor član predstavnik odluka
    ocjena ocena
  motion: uš- ulaz- uđ- otiš- ide- doš- stig- pretvori- preseli- uloži- ulaž- udari- svrsta- ubraja- spada- podsje-
    podse- odnos- utječ- utič- podijeli- podeli- pozva- uključi- stavi- prenes- vrati-
  subjects: ja vi on ona oni sam smo ste ćemo ću bismo treba
  subjectless_endings: ti ći mo te am im em
  genitive_stems: plan vijeć porot komisij posad delegacij skup koalicij identitet potreb interes uvoz izvoz prijevoz
    dolazak dolask odlazak odlask povratak povratk otmic evakuacij kontrol obnov isporuk proizvodnj zamjen isplat krađ
    sudar analiz
  ranked_nouns: stoljeće vek tisućljeće mjesto mesto razred kat sprat obljetnica godišnjica kolo liga krug etapa
    pozicija poglavlje stupanj stavak članak brigada korpus rat kongres sjednica sednica minuta
  rate_nouns: rast porast pad udio udeo popust porez povećanje smanjenje stopa inflacija otopina prag
  rulers:
    m: Karlo/Karl Ivan Jovan Pavao/Pavl Pavle/Pavl Benedikt Pio/Pij Lav Grgur Luj Ludovik Henrik Henri Fridrih Ferdinand
      Leopold Josip Rudolf Stjepan Stefan Uroš Krešimir Tvrtko/Tvrtk Aleksandar/Aleksandr Petar/Petr Filip Rikard Ričard
      Edvard Đuro/Đur Džordž Vilim Napoleon Ramzes Mehmed Murat Albert
    f: Elizabeta/Elizabet Katarina/Katarin Marija/Marij Izabela/Izabel Kleopatra/Kleopatr
  titles: kralj car pap knez vojvod sultan faraon patrijarh princ
  alternations: ci=ki zi=gi si=hi cima=kima zima=gima sima=hima
  finite_endings: o la li le ju e a i
  verbs: nema bude znači bile smatra rade mogli počinje mogla žele kažu budu piše čine hoće nosi dešava dođe odlazi
    stoji sastoji zove odgovara voli bavi idu rekli služi drži jesu dovodi ostane tiče postane misle nastavlja završava
    kreće stvara uradi gleda važi održava zavisi pruža donosi leži vrši pita potiče počinju imale ističe omogućava gubi
    sviđa valja završi drže formira događa izvodi stiže umire vredi razvija nose povećava služe stoje uzima budi
    označava brine desi šalje bore zanima ušli bave hoću menja krene moli ušla zauzima išli kreću krije mogle postavlja
    slijedi mijenja objašnjava ovisi čuva obavlja spominje dođu ostavlja poznaje pretpostavlja smeta počele počne ističu
    sprema upravlja gradi odlaze otvara padne provodi razgovara čita dogodi nađe ostanu potiču pretvara preuzima
    priznaje prođe teče donese izašla pokaže dozvoli odbija plaća pije sledi zaustavi
  copulas: smatra smatraju smatran smatrana smatrao smatrali proglašen proglašena
  objects: se ga ih ju

doubt:
  second_means_other: true
  homographs: sto peta pete peti petu petom petama stotina stotine
  vague: nekoliko više par mnogo četvrt desetke desetine deseci stotine stotina koliko toliko
  counting_words: samo tek barem bar ni niti najmanje točno tačno
  idioms: jednom_riječju jednom_rečju jednu_ruku jedan_način prvi_pogled prvom_redu prvi_plan prvom_planu prve_ruke
    trećeg_svijeta trećeg_sveta trećih_zemalja treće_osobe drugom_mjestu drugom_mestu od_nule četiri_oka okrugli_sto
    jedn-_stran- jedn-_stvar- jedn-_trenut- jedn-_mjest- jedn-_mest- jednog_dana prv-_pomoć- prv-_dam- prv-_mah-
    prv-_trenut-
    jedn-_dijel- jedn-_del- jedn-_riječ- jedn-_prilik- treć-_zem- treć-_zemalj- treć-_osob-
  tallies: protiv za suzdržan uzdržan
  before_other: nek sv mnog koj nijed svak brojn
