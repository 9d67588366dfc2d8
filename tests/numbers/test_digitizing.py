import re

import pytest

from asrkit.base.errors import UserError
from asrkit.numbers import find_numbers, readable_numbers
from asrkit.numbers.digitize.digitizer import digitize

# Model-written sentences, with each conversion as [spoken|written].
IN_DIGITS = """
sl S [petindvajsetimi|25] glasovi,  ob [Petem|5.] členu.
sl Nič ni drugega, le milijoni in petek.
sl [dve celi pet|2,5] milijona ali 3 milijone
sl [dva tisoč|2000] [tri tisoč|3000]
sl Zbrali so [pol milijona|500000], nato [milijardo in pol|1500000000] in [tri in pol|3,5] milijona evrov.
sl Prišlo je več tisoč ljudi, nekaj sto otrok in za četrt milijona ali več deset tisoč škode.
sl Manjka 2 in pol milijarde za sto tisočev ljudi.
sl To je en predlog, drugi pa je v prvem hipu ušel nekaterim drugim členom.
sl Na enemu koncu je [enajst|11] strani.
sl Za [drugi|2.], [peti|5.], [šesti|6.] člen je bil [eden|1] proti in [dva|2] za.
sl Porabili so milijarde in stotisoče evrov.
sl Ni bilo nič novega, le [nič|0] stopinj in druge [tri|3] stvari.
sl Pomagata eden drugemu, po eni strani pa je ena od njih sama.
sl Imam samo [eno|1] vprašanje za [en|1] teden, en policist ima eno knjigo.
sl Nimam pa eno tako veliko željo, in [en|1] do [dva|2] dni časa.
sl [Sto|100] drugih ljudi je bralo [drugi|2.] odstavek, na drugi strani pa drugi zakon.
sl Znajo peti refren, žuli jo peta, [peta|5.] seja pa traja.
sl V prvi vrsti gre za [prvi|1.] predlog.
sl Točka [ena|1] pravi [nič|0] [nič|0] [sedem|7], izid je [tri|3] proti [ena|1].
sl [Sto dva|102] za, [eden|1] proti.
sl Ima [troje|3] otrok, hoče pa dvoje.
sl Sezona [dva tisoč osem|2008]-[dva tisoč devet|2009] je dala [pet|5]-[šest|6] zmag in sto pet-letni spor.
sl Leta [dva osem|2008] in od [dva petnajst|2015] stane dva dvajset, leta [devetnajsto dvanajst|1912] pa nič.
sl Bo [dva|2] do [tri|3] tisoč ali [pet|5], [šest|6] milijonov, od [pet|5] do [tristo tisoč|300000].
sl Ob pol osmih so v sedemdesetih letih dali [dve tretjini|2/3], ne ene polovice, za [devetnajsto|19.] sejo.
sl Za [tavžent dvesto|1200] je [pet pa pol|5,5] kil v reformi dva šest, za [dva|2] [tri|3] dni.
sl Bilo je dva tisoč, eee, sedem ali [pet|5], eee, [šest|6] let prej.
ru Это [одна вторая|1/2] и [две третьих|2/3], [сто|100]-[двести|200] тысяч для третьих стран.
hr Za [šesto|6.] mjesto i [dvadeset šesto|26.] mjesto dobio je [šesto pedeset|650] kuna.
bg И [двете|2-те] страни видяха двата града.
en In [nineteen eighty-four|1984] and [twenty oh five|2005] it fell.
en It rose [three point oh five|3.05] percent to [a hundred and five|105].
en No one saw the first time, oh, that one of the [twenty-first|21st] century's twenty-five-year-olds won.
en Between [one hundred|100] and [two hundred|200], [two|2] or [three|3] thousand.
en Not a few hundred but [half a million|500000].
en Call [five|5] [oh|0] [nine|9] on May [first|1st] about [two-thirds|2/3] of the last [three|3] quarters.
en It is [point five|0.5] percent or [two and a half|2.5] million, a point three of us made in a second.
sl [pet|5] minus [tri|3] je [minus dve|-2]
cs [devatenáct set čtyřicet pět|1945]
cs Stálo to [půl milionu|500000], přišly tisíce lidí a několik set dětí.
cs Jednou začne pět píseň, jeden druhému dá [pět|5] korun.
sk Stálo to [pol milióna|500000] a prišli desiatky tisíc ľudí, jeden druhému pomáhali.
pl Dali [pół miliarda|500000000] i [półtora tysiąca|1500], przyszły setki tysięcy ludzi.
pl Z jednej strony to jedno, po pierwsze i po drugie.
pl Ma [troje|3] dzieci, a szkoła [trzydzieści dwoje|32] uczniów.
ru [первого|1] мая в [пятом|5-м] классе, [трех|3] лет
ru [Два с половиной|2,5] миллиона, [полторы тысячи|1500] и тысячи людей, несколько тысяч.
ru Он любит семью и живёт один, но победил [семью|7] голосами.
ru Родился [ноль пятого|05] июня, ждал [двое|2] суток.
uk [п’ять|5]
uk Це [півтора мільйона|1500000], прийшли сотні тисяч, один одному допомагали.
be Гэта [паўтара мільёна|1500000], прыйшлі тысячы людзей.
hr Sjeli su za okrugli sto, a došlo je [sto|100] ljudi i [tisuću i dvadeset|1020] djece.
hr To mi je jedno te isto, kao i na tisuće ljudi ili [pola milijuna|500000] kuna.
hr Između [sto|100] i [dvjesto|200] ili [pet stotina dvadeset|520].
sr Имамо [двеста и три|203] бода и [петоро|5] деце.
bg [двайсет и пет|25]
bg Дойдоха хиляди хора и няколко милиона, дадоха [половин милион|500000].
mk Дојдоа илјадници и неколку милиони, еден на друг.
hsb Je [połsta|50] abo [pjećdźesat|50], [třiapołsta|53] abo [třiapjećdźesat|53], [šěsć stow|600] abo [stoadwaceći|120].
hsb W lěće [dźewjatnaćestow pjećaštyrceći|1945] sta so to, a jedna so wo [dwaj koma pjeć|2,5] procentow.
hsb Přińdźechu tysacy ludźi, wjele stow dźěći, [pjećo|5] mužojo a [połdra miliona|1500000] hosći.
hsb Boli mje pjata, ale [pjata|5.] rjadownja spěwa mjez druhim w [druhim|2.] lětniku.
hsb W prěnim rjedźe pomha jedyn druhemu, a na jednej stronje steji jenož [jedna|1] šula.
""".strip().split("\n")

READABLE = """
sl Trije od [petindvajsetih|25] so prišli tretji dan, [dvanajsti|12.] pa ne.
sl Seja bo [petega|5.] maja [dva tisoč sedemnajst|2017] ob [štirinajstih trideset|14.30].
sl Od [prvega|1.] do [tretjega|3.] junija ob [devetih nič pet|9.05], to je [osmega|8.] [petega|5.].
sl Rast je [tri odstotke|3 %] ali [dve celi pet odstotka|2,5 %], za pet odstotnih točk.
sl [Dva|2] milijona, [tri milijone petsto tisoč|3,5 milijona], pol milijona in milijon evrov.
sl [Dvanajst tisoč petsto|12.500] ali [milijon dvesto tisoč tri|1.200.003], od [pet|5] do [petnajst|15] let.
sl Deset jih je šlo, [enajst|11] jih je ostalo.
sl Po [dvajset|20] [trideset|30] evrov, točka [tri|3], [minus pet|-5] stopinj.
cs Ve [čtrnáct třicet|14:30] přišlo [dvacet tisíc|20 000] lidí, tedy [pět procent|5 %].
sk O [ôsmej nula päť|8:05] to bolo [desať percent|10 %].
pl O [dwudziestej piętnaście|20:15] [ósmego|8] maja było [pięć procent|5%] i [półtora miliona|1,5 miliona] osób.
ru В [девять ноль ноль|9:00] [первого|1] мая [две тысячи двадцатого|2020] года было [семь процентов|7%].
uk Це [три|3] мільярди і [два відсотки|2%].
hr U [osam i petnaest|8:15] bilo je [dvadeset posto|20 %].
sr То је [два милиона и петсто хиљада|2,5 милиона] или [пет одсто|5%].
bg В [осем и тридесет|8:30] дойдоха двама с [десет процента|10%].
en On May [fifth|5th] at [nine oh five|9:05], three of [twelve thousand|12,000] got [five percent|5%].
en It cost [two million five hundred thousand|2.5 million] dollars in [twenty twenty|2020], or two thirds of it.
hsb Dnja [pjateho|5.] meje w [dźewjatnaće třiceći|19.30] bě jich [dwaceći procentow|20 %], ale jenož třo mužojo.
""".strip().split("\n")


def both_sides(sentence):
    language, text = sentence.split(" ", 1)
    spoken, written = (re.sub(r"\[(.*?)\|(.*?)\]", part, text) for part in (r"\1", r"\2"))
    return language, spoken, written.replace("..", ".")


@pytest.mark.parametrize("sentence", IN_DIGITS)
def test_numbers_become_digits_and_doubtful_words_stay(sentence):
    language, spoken, written = both_sides(sentence)
    assert digitize(language, spoken) == written


@pytest.mark.parametrize("sentence", READABLE)
def test_the_style_for_people_to_read(sentence):
    language, spoken, written = both_sides(sentence)
    assert digitize(language, spoken, style="readable") == written


def test_units_can_be_abbreviated():
    assert digitize("sl", "s petimi kilometri na uro", symbols=True) == "s 5 km/h"
    assert digitize("en", "five dollars for two point five percent", symbols=True) == "$5 for 2.5%"
    assert digitize("ru", "Дай пять рублей.", symbols=True, style="readable") == "Дай 5 руб."


def test_an_unknown_style_is_refused():
    with pytest.raises(UserError, match="unknown style 'nice'"):
        digitize("sl", "pet", style="nice")


def test_scoring_finds_only_the_sure_numbers():
    words = ["ni", "nič", "drugega", "kot", "sto", "pet", "evrov", "in", "2,5", "milijona"]
    assert [(span.start, span.end, span.digits) for span in find_numbers("sl", words)] == [(4, 6, "105")]


def test_replacements_name_the_words_that_they_stand_for():
    words = ["ob", "osmih", "petnajst", "dva", "gosta", "in", "tri", "milijone"]
    assert readable_numbers("sl", words) == [(1, 3, "8.15"), (6, 7, "3")]
