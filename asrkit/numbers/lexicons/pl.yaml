# Polish: the words around numbers. Model-written; forms/schema.py explains the fields.
context:
  governors:
    gen: od ode do bez u dla podczas około koło według obok oprócz prócz zamiast wśród spośród wobec wokół sprzed spod
      powyżej poniżej wzdłuż ciągu naprzeciwko znad zza wskutek pomimo mimo względem rzędu
    gen ins: z ze
    dat: ku przeciw przeciwko dzięki wbrew naprzeciw
    acc: przez
    loc: przy
    loc acc: w we po
    acc loc: na o
    acc ins: za
    ins acc: przed między pomiędzy nad pod poza
    ins: porównaniu_z porównaniu_ze związku_z zgodnie_z wraz_z razem_z
  weak_governors:
    gen: okresie wysokości wieku długości wartości cenie odległości głębokości przeciągu czasie ramach liczbie
      prędkością większość połowa każdy żaden nie dotyczy wymaga dotycz- wymaga- potrzeb- szuka- poszukuj- użył- używa-
      brakuj- brakow- zabrak- żąda- domaga- oczekuj- sięga- sięgn- dokona- udziel- dożył- uniknął unikn- broni- słucha-
      nie_ma poziomie kwocie sumie temperaturze mocy powierzchni pojemności szerokości wadze sile granicach okolicach
      trakcie upływie potrzeba
    nom: to są były istnieją zgin- zmar- umar- żyj- mieszka- pracuj- przyby- przysz- przyjech- wzięło ucierpi- zosta-
      pozosta- powiedzia- mówi- twierdz- doda- stwierdz- uważa- startuj- wystartow- wystąpi- uczestnicz- głosow- czeka-
      trafi- przebywa- znajduj- powsta- minę- mija- wynos- wynios- wyniós- kosztuj- kosztow- trwa- liczy- waży- mierzy-
      zachorow- przeży- działa- odby- nadchodz- przypada- jest było będzie twierdzi działa zmarła zmarły zmarło
      pozostały pozostało
    acc: ma mają mieć miał miała mieli mamy mam zdoby- otrzyma- dosta- kupi- sprzeda- zapłac- wyda- zarobi- straci-
      zyska- zatrzyma- aresztow- zabi- rani- uratow- znala- znaleź- odkry- zatrudni- zwolni- wybra- wygra- przegra-
      strzeli- pokona- zaj- osiągn- przekroczy- przekracza- przeznacz- zebra- stworzy- zbudow- napisa- nagra- posiada-
      obejmuj- zawiera- stanowi- widzi- zna- ewakuow- skaza- oskarży- przyj- wysła- otworzy- przedstawi- spędzi-
      rozegra- odnotow- stanowi widzi
    dat: pomóg- pomog- pomaga- grozi- zagraża- przysług- służy- podlega- odpowiada- udało_się
    ins: dysponuj- dysponow- kieruj- kierow- zarządza-
  verbal_noun_endings: anie enie aniu eniu ania enia acja acji ęcie ność ności
  negation: nie ani
  copulas: jest był była było być będzie został została stał stała stało są byli były będą jestem jesteś stanie
    pozostaje stali zostanie
  goals: do na
  participle_endings:
    f: ła
    n: ło
    m: ał ił ył ął
    pl: ali ili yli ęli eli ały iły yły
  adverbials: dzień dnia dniu dni tydzień tygodnie tygodni miesiąc miesiące miesięcy roku poniedziałek wtorek środę
    czwartek piątek sobotę niedzielę nocy weekend świecie kraju miejscu wypadku przyszłości przeszłości rzeczywistości
    szczególności końcu chwili
  transparent: prawie niemal tylko jedynie zaledwie jeszcze już przynajmniej co najmniej najwyżej aż ponad więcej mniej
    niż dokładnie także też również bardzo łącznie blisko nawet te tych tymi swoich swoimi jego jej niespełna dobre
    równo średnio maksymalnie minimalnie ok zapewne prawdopodobnie ogółem odpowiednio wszystkich wszystkie wszystkimi
    tym ci owych najbardziej bardziej niezwykle wyjątkowo szczególnie zupełnie całkowicie nowo
  clitics: się by
  alternatives: lub albo czy i do a oraz
  partitives: z ze spośród
  function_words: ani a ale że aby żeby gdy kiedy bo jeśli jako gdzie jak kto który która które którzy jest są był była
    było byli były być będzie będą nie to go mu ją im ich nich nas was mi tu tam potem później wcześniej dziś wczoraj
    jutro rano temu dziennie rocznie tak jednak więc oraz ma mają został została stał stała on ona oni one my ja wy
    jestem jesteśmy może mogą można trzeba należy musi muszą obecnie teraz wtedy wówczas dotąd dotychczas dzisiaj nadal
    wciąż znów znowu ponownie zawsze nigdy często zwykle razem natomiast zaś lecz choć chociaż ponieważ czyli iż którym
    których której którego którą nim nią niej niego tego tej ten ta tę miesięcznie tygodniowo wieczorem nocą niedawno
    ostatnio wkrótce najpierw następnie tutaj raczej przecież właśnie dopiero zatem dlatego bardziej dlaczego lepiej
    najbardziej niech gdyby pewno jakby niestety coraz skoro zarówno źle szczególnie inaczej długo jednocześnie jakoś
    zanim najlepiej trudno zgodnie mocno wcale zwłaszcza zupełnie oto podobnie całkiem ciężko gdyż nagle znacznie
    całkowicie dawno spokojnie wyłącznie właściwie łatwo poważnie ponadto wszędzie fajnie zazwyczaj stąd wreszcie daleko
    dodatkowo codziennie podobno ogólnie dopóki najczęściej bezpośrednio faktycznie tymczasem rzeczywiście strasznie
    niedługo osobiście powoli chętnie ostatecznie kiedykolwiek póki szybciej tuż praktycznie natychmiast normalnie
    specjalnie oficjalnie przykro łatwiej ładnie lekko rzadko wspólnie niezależnie wyraźnie aktualnie częściej nigdzie
    dosłownie bliżej jednakże cicho bowiem doskonale późno wyżej wystarczająco zresztą kompletnie prosto niezwykle
    wielokrotnie początkowo regularnie byle choćby głośno idealnie wprost słabo nieźle absolutnie częściowo głęboko
    jasno koniecznie krótko odkąd publicznie szeroko wysoko wyjątkowo dziwnie ledwo najprawdopodobniej najszybciej
    najwyraźniej niezbyt niemniej oby stosunkowo zarazem ostro serdecznie wcześnie ewentualnie pozytywnie prędzej
    automatycznie bezpiecznie delikatnie przeciwnie przeważnie stopniowo wiecznie niesamowicie niżej samodzielnie
    skutecznie zwyczajnie równocześnie chociażby czysto generalnie nareszcie dawniej niekoniecznie ponoć słusznie
    wzajemnie aktywnie totalnie ściśle czym
  verb_endings: ał ała ali ało ały ił iła ili iło ył yła yli ują uje ają ać ić yć ęło ęli ęła ął ono ano ęto yły iły eli
  labels: nr numer numerem strona stronie str punkt pkt artykuł art ust tabela rysunek rozdział
  versions: wersj
  adjectives:
    adj: ankietowan badan bezrobotn brązow był cał chor dan deputowan dobr dodatkow dorosł duż główn inn każd kolejn
      któr mał mniejsz młod najlepsz najważniejsz największ następn niecał now obecn oskarżon osobn pełn pierwsz
      podejrzan podróżn poszkodowan pozostał przyszł radn rann różn skazan srebrn star ubiegł uczon ważn wiern większ
      własn zabit zaginion zagraniczn zakażon zatrzyman zeszł zmarł znan złot światow -ał -cz -iw -n -ow -sz -yw -ąc
    soft_adj: dług europejsk krótk letn nieletn nisk ostatn polsk poprzedn tak wielk wszystk wysok średn -ck -dzk -sk
  nouns:
    masc: 22 adres akt alarm album aparat argument artykuł atak autobus awans badan:neut_e bałagan bilet brak:velar_masc
      budżet błąd/błęd charakter cios czas czyn deficyt deser dochód/dochod dokument dom dowód/dowod dyplom dywan dział
      efekt egzamin ekran eksperyment element etap fakt film finał fragment fundusz:soft_masc gatunek/gatunk:velar_masc
      gol:masc_l grunt grób/grob głos hotel:masc_l instrument islam kanał karabin kierunek/kierunk:velar_masc klub
      komputer koncert konflikt kongres konkurs kontrakt koszt kościół/kościoł kredyt krem kurs kwartał las
      lek:velar_masc limit list los lot magazyn mandat materiał medal:masc_l model:soft_masc moment monitor most motor
      motyw mur naród/narod numer obiekt objaw obraz obszar obóz/oboz ocean odcinek/odcink:velar_masc oddział okres
      organ oryginał ośrodek/ośrodk:velar_masc pakiet papier patriotyzm plan pociąg:velar_masc podmiot pojazd pomysł
      port powiat powód/powod poziom pożar problem proces produkt program projekt protest przedmiot przedział przepis
      przepływ przełom przykład przypadek/przypadk:velar_masc pseudonim punkt płyn rabat raport raz region regulamin
      rekord reżim rower rozdział roztwór/roztwor rozum rytm rząd samochód/samochod samolot sarkazm sejm sektor ser
      serwer set sezon skarb sklep skład spacer sposób/sposob spór/spor stan start strach strzał stół/stoł sukces system
      szczyt sąd tekst telefon temat teren termin terroryzm test tom tor traktat transfer turniej:soft_masc typ tytuł
      tłum udział układ urząd/urzęd utwór/utwor wariant widelec/widelc:soft_masc wiersz:soft_masc wpływ wybór/wybor
      wyjazd wynajem/wynajm wyraz wyrób/wyrob występ wywiad wzrost wzór/wzor wątek/wątk:velar_masc zabieg:velar_masc
      zakup zakład zamach zapach zarzut zawód/zawod zespół/zespoł zestaw zjazd znak:velar_masc związek/związk:velar_masc
      śmigłowiec/śmigłowc:soft_masc świat -ad -ans -at -ał -ekt -ent -izm -om -or -zm -ód/-od -ór/-or
    velar_masc: 6 bank bieg blok bok brzeg budynek/budynk ciąg cyrk czołg czynnik dodatek/dodatk domek/domk
      dorobek/dorobk druk dysk dzieciak dziennik dług dźwięk frank język kawałek/kawałk kciuk krok krzyk krąg/kręg
      krążek/krążk kubek/kubk kurczak kwiatek/kwiatk link lęk majątek/majątk mózg nacisk narkotyk obieg
      obowiązek/obowiązk obrazek/obrazk odcinek/odcink odpoczynek/odpoczynk okręg pamiętnik park piasek/piask
      piątek/piątk plecak pocisk początek/początk podatek/podatk podręcznik pomnik poniedziałek/poniedziałk poradnik
      poranek/porank porządek/porządk posiłek/posiłk przebieg przeciąg przetarg przycisk przystanek/przystank próg/prog
      ptak pułk rak rocznik rozsądek/rozsądk rynek/rynk róg/rog silnik skok skutek/skutk składnik smak smog smutek/smutk
      sok spadek/spadk spisek/spisk statek/statk strajk szereg szlak szok słownik targ teledysk tok tygodnik
      upadek/upadk urok utwór/utwor:masc użytek/użytk warunek/warunk widok wiek wilk wniosek/wniosk worek/work wskaźnik
      współczynnik wtorek/wtork wydatek/wydatk wyjątek/wyjątk wynik wypadek/wypadk wyrok wysiłek/wysiłk wyścig wzrok
      zabytek/zabytk zamek/zamk zarobek/zarobk zasięg zbiornik zegarek/zegark ziemniak zysk śnieg środek/środk -ek/-k
      -ik -log -ng -unek/-unk
    soft_masc: 4 ból cel cmentarz cykl dworzec/dworc egzemplarz festiwal:masc_l fotel handel/handl kalendarz kapelusz
      klucz komentarz koniec/końc korytarz kosz kraj krzyż księżyc lokal:masc_l lunch mail marsz mebel/mebl mecz metal
      miecz miesiąc miesięc nastrój/nastroj nóż/noż olej owoc palec/palc pałac pieniądz plac pokój/pokoj profil prysznic
      przywilej raj rodzaj rozwój/rozwoj ryż scenariusz serial:masc_l singiel/singl skraj sojusz spektakl spokój/spokoj
      strój/stroj styl surowiec/surowc szczebel/szczebl szpital:masc_l taniec/tańc tramwaj tysiąc:thousand ustrój/ustroj
      węgiel/węgl zwyczaj -al -aż -el -ol
    degree: 1 cień/cien kamień/kamien koń/kon mięsień/mięśn niedźwiedź/niedźwiedz ogień/ogn paznokieć/paznokc
      tydzień/tygodn
    person: 14 aktor amerykan anioł autor biskup bohater brat bóg/bog car chłopak chłopiec/chłopc
      cudzoziemiec/cudzoziemc cywil czytelnik członek/członk człowiek:human deputowan:person_adj detektyw dyrektor
      dziadek/dziadk ekspert emeryt filozof francuz generał górnik imigrant inwestor kandydat kardynał kibic klient
      liberał lider lord major mieszkaniec/mieszkańc migrant minister/ministr muzyk mąż/męż napastnik
      nastolatek/nastolatk naukowiec/naukowc niemiec/niemc ochotnik oficer ojciec/ojc orzeł/orł pacjent pasażer pilot
      polak policjant polityk poseł/posł pracownik prezydent proboszcz przodek/przodk ratownik robotnik rodzic rolnik
      rosjan senator senior sportowiec/sportowc strażak student syn szef sąsiad sędzi trener uczestnik uczeń/uczni
      ukrainiec/ukraińc urzędnik użytkownik widz więzień/więźni wnuk wróg/wrog wujek/wujk zawodnik świadek/świadk -ak
      -an -anin -ant -at -awc -ańc -ańczyk -czyc -czyk -dz -ec/-c -ent -er -eń/-ni -ik -ist -krat -log -naut -nc -nic
      -nik -owc -owiec/-owc -tor -urg -yk -yst -śc
    fem: 18 afer ambasad analiz ankiet anten aren atmosfer autostrad barier baz bied bitw blizn blokad bomb bram brygad
      budow cech cen chorób/chorob chwał chwil:soft_fem czekolad debat decyzj:soft_fem dekad delt diet dob domen drużyn
      dróg/drog dzielnic:soft_fem dziewczyn ekip elit etiud fabryk:hard_fem fabuł faz figur firm flot form formuł gazet
      gier/gr giełd gitar gmin grup grzywien/grzywn gwiazd gór głupot głów/głow herbat higien ide:soft_fem imprez istot
      izb jazd kadr kamer kanap kar karier kart kas kaset katastrof katedr kategori:soft_fem klas kobiet kolumn komend
      koron krzywd krów/krow kwart kwater kwot legend liczb list liter lokat map masakr maszyn metod miar mil:soft_fem
      misj:soft_fem modlitw monet mód/mod nagród/nagrod nazw nieprawd norm obaw obron ocen ochot ochron odbudów/odbudow
      odmian ofert ofiar ojczyzn opon opłat osad osób/osob oświat panien/pann par planet poczt pogód/pogod porad
      porcj:soft_fem postaw potraw potrzeb połow pras prawd propagand propozycj:soft_fem przemian przerw przesad
      przeszkód/przeszkod przewag:hard_fem przyczyn przygód/przygod przyród/przyrod prób próśb/prośb płyt rad rakiet
      reform reguł reszt rezerw robót/robot rodzin rop rozmów/rozmow roślin rund ryb rzeźb sal:soft_fem samoobron scen
      sekund sesj:soft_fem sfer siedzib sióstr/siostr sił skał skór sobót/sobot spraw strat stref stron stóp/stop sum
      swobód/swobod szaf szans szkód/szkod szkół/szkoł teori:soft_fem tez toalet ton tras trumien/trumn tur uchwał
      umów/umow ustaw utrat wad walut warstw wiar wiosen/wiosn wiz wizyt wod wojen/wojn wspólnot wymian wysp wystaw
      zabudów/zabudow zagład zalet zapłat zasad zdrad zemst zgod zmian zup łez/łz ścian śmierć/śmierc:fem_soft_i
      śród/środ żon -ad -aw -in -m -nn -ob -ow -rb -ur -yn -yw -zn -żb
    velar_fem: 8 bram butel charakterysty cząst cór dział dziewczyn jednost kolej książ mar nastolat obniż piosen pił
      placów podwyż politechni popraw poraż skład spół staw tablet wal zabaw zawodnicz zniż ścież
    soft_fem: 8 akcj alej armi awari biologi burz cisz dusz dywizj edycj elektrowni fal frekwencj funkcj granic hal
      histori hodowl ideologi inflacj instytucj inwestycj jaskini kadencj kampani kawiarni komisj koncepcj kontrol
      kopalni kopi koszul kuchni lekcj lini metropoli msz niedziel nędz opcj operacj organizacj parti pizz powierzchni
      pozycj prac prowizj psychologi puszcz płac restauracj rocznic rol rzesz różnic seri stacj stolic sytuacj tabel
      tablic tajemnic technologi transakcj twierdz uczelni ulic wersj wież współprac władz ziemi świątyni -cj -di -fi
      -gi -ic -j -li -mi -ni -nic -pi -ri -sj -ti -zj -ż
    fem_i: 3 chę częś korzyś miejscowoś możliwoś nienawiś nieruchomoś obecnoś opowieś pamię treś wartoś wiadomoś -oś
    neut: 6 aut biur ciast ciasteczek/ciasteczk ciastek/ciastk ciał czasopism czół/czoł drewien/drewn drzew dzieł
      dóbr/dobr gardeł/gardł gniazd gospodarstw gron hasł jabłek/jabłk jajek/jajk jezior kin kolan kont krzeseł/krzesł
      kół/koł kółek/kółk lotnisk luster/lustr maseł/masł małżeństw miast miasteczek/miasteczk ministerstw mistrzostw
      mięs mlek nazwisk okien/okn pasm państw piekieł/piekł pism piw piór pięter/piętr piętr praw przedsiębiorstw
      przestępstw pudełek/pudełk płuc ryzyk skrzydeł/skrzydł sreber/srebr stad stanowisk szkieł/szkł szydeł/szydł
      sąsiedztw słów/słow teł/tł warzyw województw wojsk zabójstw zjawisk zwycięstw łóżek/łóżk śledztw świateł/światł
      świąt/święt źródeł/źródł żelaz -ctw -dł -isk -iw -stw
    neut_e: 5 bezroboci miejsc mieszkani miłosierdzi mórz/morz naczyni narzędzi oblicz pokoleni poparci popołudni
      powietrz południ przedszkol pytani pól/pol rozwiązani serc spotkani stuleci słońc trafieni tysiącleci urządzeni
      wesel wnętrz województw:neut wydarzeni wzgórz zadani zdani zdjęci zdrowi życi -ani -ci -eni -ęci
    year: 0 rok
    day: 0 dzień
    person_adj: 0 ankietowan badan bezrobotn chor deputowan dorosł nieletn:soft_person_adj oskarżon podejrzan podróżn
      poszkodowan radn rann skazan uczon wiern zabit zaginion zakażon zatrzyman zmarł
    man: 0 mężczyzna
    hard_fem: 1 dróg/drog flag klinik ksiąg/księg lig matek/matk nauk nóg/nog obsług odwag podłóg/podłog rang republik
      równowag rąk/ręk skarg sztuk technik usług uwag wag załóg/załog
    fem_soft_i: 0 brew/brw dłoń/dłon garść/garśc krawędź/krawędz krew/krw miedź/miedz odpowiedź/odpowiedz pierś/piers
      pieśń/pieśn postać/postac powieść/powieśc płeć/płc sieć/siec wieś/ws wypowiedź/wypowiedz zapowiedź/zapowiedz
      łódź/łodz
    fem_bare: 0 kradzież moc mysz młodzież noc podróż pomoc przemoc północ rzecz sprzedaż straż twarz
    neut_um: 0 archiw centr gimnazj imperi kryteri lice muze podi referend sanktuari seminari spektr stadi stypendi -ori
    person_a: 0 artyst doradc dowódc idiot internaut kierowc koleg morderc obrońc poet przedsiębiorc przestępc przywódc
      specjalist sprawc terroryst turyst twórc uchodźc wojewod wyborc władc zastępc zwycięzc -awc -ist -orc -owc -yst
    child: 0 dziecko
    soft_person: 1 badacz brac burmistrz chłop cywil działacz dziennikarz funkcjonariusz gość/gośc gracz król
      ksiądz/księż księż kumpel/kumpl lekarz marynarz mistrz motocyklist:person_a nauczyciel obywatel papież pisarz
      piłkarz przedstawiciel przyjaciel rywal szatan słuchacz wolontariusz właściciel złodziej/złodzie żołnierz -acz
      -arz -ciel -erz -rz -tel -usz
    person_y: 1 absolwent agent asystent facet fotograf junior katolik konsument producent żyd -ac -awc -ańc -czyc -dz
      -erz -ic -mc -nic -orz -owc -yc
  genitive_nouns: grupa śmierć udział sprzedaż zakup budowa lista ciało życie zabójstwo matka ojciec rodzina głos zgoda
    poparcie wniosek liczba kwota suma próg granica limit koszt brak utrata strata wybór seria zespół współpraca
    obecność los historia pomoc praca wynik okres czas koniec początek próba ankieta proces właściciel autor członek
    przedstawiciel przewaga kara wyrok
  motion: trafi- wesz- wszedł wejś- wchodz- uderz- zamieni- zmieni- przekształc- inwestow- zainwestow- wjecha- wpad-
    wierzy- przypad- wskaz- natraf- czek- podziel- zamien-
  subjects: ja my ty wy on ona oni one można trzeba należy śmy
  subjectless_endings: ć my cie łem łam am ę no to
  genitive_stems: plan skład komisj załog delegacj zestaw zbiór zbior koalicj tożsamość nazwisk potrzeb praw interes
    petycj zwłok szczątk import eksport transport przewóz przewoz przyjazd wyjazd powrót powrot ewakuacj kontrol remont
    dostaw produkcj wymian wypłat spłat zapłat kradzież egzekucj analiz opini zwycięzc zdobywc posiadacz równowartość
    dorobek dorobk udział
  ranked_nouns: wiek stulecie tysiąclecie miejsce klasa piętro rocznica edycja kolejka runda liga połowa tura kwartał
    etap pozycja lokata rozdział stopień kadencja dywizja pułk brygada armia wojna zjazd kongres liceum minuta
  rate_nouns: wzrost spadek udział rabat podatek podwyżka obniżka zniżka poparcie frekwencja inflacja bezrobocie stawka
    próg roztwór pakiet deficyt prowizja
  rulers:
    m: Jan Paweł/Pawł/Pawl Pius Leon Grzegorz Karol Ludwik Henryk Fryderyk Władysław Kazimierz Bolesław Mieszko/Mieszk
      Aleksander/Aleksandr Mikołaj Filip Ryszard Edward Jerzy/Jerz Wilhelm Napoleon Ramzes Otton Iwan Józef Ferdynand
      Albert Urban Innocenty/Innocent Benedykt/Benedykc Zygmunt/Zygmunc August/Auguśc Piotr/Piotrz
    f: Katarzyna/Katarzyn Maria/Mari Izabela/Izabel Małgorzata/Małgorzat Kleopatra/Kleopatr Elżbieta/Elżbiet/Elżbiec
  titles: król cesarz papież car książ księ sułtan faraon patriarch
  alternations: ście=stie cie=tie dzie=die rze=rie le=łie dze=gie ści=sti ci=ti dzi=di rzy=ri cy=ki dzy=gi
  finite_endings: ł ła li ły ło ą e a i y ć
  passive_endings: ny ty na ta
  negated_objects: true
  verbs: chce chodzi wygląda robi wie znaczy chcą oznacza istnieje wystarczy daje mógł pisze zależy zaczyna brzmi
    prowadzi robią mogła nazywa pochodzi potrafi sprawia pozwala zrobi doszło wychodzi kończy powie zmienia przypomina
    pomoże obchodzi polega zdaje bierze pojawia zgadza wyszło mogło leci wyjdzie przyjdzie potrafią tworzy zacznie lubią
    cieszy kocha skończy mogły podaje poszedł przychodzi pójdzie siedzi trzyma należą piszą zdarza opowiada tworzą
    dochodzi jedzie pozwoli wyszedł czyta uczy widzą bywa wraca nadaje przeszkadza przyszedł poszło udaje wróci idą nosi
    odszedł pamięta pojawi wyszła poszła biorą zaczęły mieści pochodzą prowadzą świadczy czyni odbędzie zastanawia
    określa przechodzi umiera walczy wiąże zrobią okaże stawia wygrywa wierzą przeszedł rozpoczyna traci korzysta opiera
    skończyło sprawdza przynosi stoją wyjaśnia zdarzyło popiera prosi spotyka dojdzie odnosi potwierdza umożliwia uznaje
    zobaczy zaczną zamierza bawi budzi kojarzy pada przejdzie rządzi spada uczą walczą zapewnia zwraca rozwija wspiera
    otwiera poszli przyda przyznaje sprawi weźmie wybiera chodzą nastąpi wejdzie
  demonstratives: to
  objects: się go ją
  becoming: sta zosta
  locatives: na

doubt:
  second_means_other: true
  vague: kilka kilku kilkanaście kilkunastu kilkadziesiąt kilkudziesięciu kilkaset kilkuset parę paru wiele wielu ćwierć
    setki dziesiątki ile tyle niewielu
  counting_words: tylko zaledwie jedynie ani przynajmniej najmniej dokładnie
  idioms: jednym_słowem jednym_razem pierwszy_rzut pierwszej_ręki pierwszej_kolejności pierwszy_plan trzeciego_świata
    od_zera cztery_oczy jedn-_stron- jedn-_rzecz- jedn-_miejsc- pierwsz-_pomoc- pierwsz-_dam- pierwsz-_chwil-
    pierwsz-_wrażeni- trzec-_osob- osób_trzecich osoby_trzecie
    państw-_trzec- kraj-_trzec- osob-_trzec- osób_trzec- stron-_trzec- jedn-_słow-
  tallies: przeciw za
  before_other: niektór wszyst żadn każd
