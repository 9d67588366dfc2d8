from collections import Counter

import pytest

from asrkit.base.errors import UserError
from asrkit.lm.classes import load_classes
from asrkit.numbers import LANGUAGES


@pytest.mark.parametrize(
    ("scheme", "classes", "words"),
    [
        ("WR-4", 4, 447),
        ("wr-6", 6, 447),
        ("End-4", 4, 356),
        ("END-12", 12, 416),
        ("end-12+ord", 13, 416 + 10_879 - 294),
    ],
)
def test_slovene_schemes_have_the_papers_sizes(scheme, classes, words):
    found = load_classes(scheme, "sl")
    assert (len(set(found.values())), len(found)) == (classes, words)


def test_endings_part_the_slovene_cardinals():
    classes = load_classes("END-12+ORD", "sl")
    for word, name in load_classes("END-12", "sl").items():
        ending = next(
            (case for end, case in [("ih", "gen"), ("im", "dat"), ("imi", "ins")] if word.endswith(end)), "nom"
        )
        assert name.endswith(ending) and classes[word] == name
    assert set(Counter(load_classes("END-4", "sl").values()).values()) == {89}
    assert classes["enajsti"] == "ordinal" and "deseti" not in classes


def test_writing_rules_part_the_nominative():
    classes = load_classes("WR-6", "sl")
    assert {classes[word] for word in ("en", "dve", "trije", "deset")} == {"1-10-nom"}
    assert {classes[word] for word in ("enega", "dveh", "desetimi")} == {"1-10-other"}
    assert classes["tisoč"] == classes["dvesto"] != classes["dvestotih"]


def test_english_classes_go_by_size():
    classes = load_classes("SIZE", "en")
    groups = ["one nine", "ten nineteen", "twenty ninety", "thousand billion", "third ninetieth"]
    names = [{classes[word] for word in group.split()} for group in groups]
    assert all(len(name) == 1 for name in names) and len(set.union(*names)) == len(groups)
    assert len(classes) == 9 + 10 + 8 + 3 + 25


@pytest.mark.parametrize("language", sorted(set(LANGUAGES) - {"en"}))
def test_every_slavic_language_has_ending_classes(language):
    assert {"5-10-nom", "11-99-nom", "100-900-nom"} <= set(load_classes("END-12", language).values())


@pytest.mark.parametrize(
    ("language", "groups"),
    [
        ("cs", ["jedenáct dvacet", "jedenácti dvaceti"]),
        ("ru", ["одиннадцать сорок", "одиннадцати сорока", "одиннадцатью двадцатью"]),
        ("pl", ["jedenaście dwadzieścia", "jedenastu dwudziestu", "jedenastoma dwudziestoma"]),
    ],
)
def test_other_languages_group_by_what_an_ending_does(language, groups):
    classes = load_classes("END-4", language)
    names = [{classes[word] for word in group.split()} for group in groups]
    assert all(len(name) == 1 for name in names) and len(set.union(*names)) == len(groups)


def test_a_users_class_list(tmp_path):
    (tmp_path / "names").write_bytes("# towns\r\ntown\tžalec\r\n\r\nfirst name\tana \r\ntown ptuj".encode("cp1250"))
    expected = {"žalec": "town", "ana": "first_name", "ptuj": "town"}
    assert load_classes(tmp_path / "names", encoding="cp1250") == expected


def test_a_class_list_from_a_spreadsheet(tmp_path):
    (tmp_path / "names").write_text('"Class"\t"Word"\n"town"\t"ptuj"\t\n')
    assert load_classes(tmp_path / "names") == {"ptuj": "town"}


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Razredi\tosnutek\nclass\tword\nnum\tpet\ntown\tptuj\n", "skipped as a title: 'Razredi"),
        ("Moji razredi;\n;\nRazred;Beseda\nnum;pet\n;\ntown;ptuj\n", "skipped as a title: 'Moji razredi"),
        ("Moji razredi\t\nnum\tpet\ntown\tptuj\n", "skipped as a title: 'Moji razredi"),
        ("Seznam vseh razredov\nnum,pet\ntown,ptuj\n", "skipped as a title: 'Seznam"),
        ("Word,Note,Class\npet,a numeral,num\nptuj,,town\n", "not Note"),
        ("word\tclass\npet\tnum\nptuj\ttown\n", None),
        ("sep=;\nclass;word\nnum;pet\nclass;word\ntown;ptuj\n", None),
        ("\tclass\tword\n\tnum\tpet\ntown ptuj\n", None),
        ("class word\nnum pet\t\ntown ptuj\t\n", None),
        ('"num", "pet"\n"town", "ptuj"\n', None),
        ("num\t\tpet\ntown\tptuj\n", None),
    ],
)
def test_titles_and_headers_are_no_classes(write, caplog, content, warning):
    assert load_classes(write("classes.csv", content)) == {"pet": "num", "ptuj": "town"}
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize("first", ["Skupina\tIzraz", "moji razredi"])
def test_a_first_row_that_may_be_a_title_is_pointed_out(write, caplog, first):
    assert len(load_classes(write("classes", f"{first}\nnum\tpet\ntown\tptuj\n"))) == 3
    assert "classes:1: " in caplog.text and "put # before it" in caplog.text


def test_a_comma_may_be_part_of_a_word(write):
    assert load_classes(write("classes", "num 1,5\nnum 2,5\n")) == {"1,5": "num", "2,5": "num"}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.tsv", "town\tptuj\nname\tptuj\n", ":2: 'ptuj' is in two classes"),
        ("a.tsv", "town\tnovo mesto\n", ":1: .* not a class and one word"),
        ("a.tsv", "ptuj\n", "not a class and one word"),
        ("a.tsv", "town\t</s>\n", "reserved"),
        ("a.tsv", 'town\t"novo\nmesto"\n', ":1: a quotation is not closed"),
        ("a.tsv", "\n", "no classes"),
        ("a.yaml", "classes: [", "not valid YAML"),
        ("a.yaml", "classes: [{name: a, first: 1, last: 2, endings: true}]", "endings"),
        ("a.yaml", "classes: [{name: a, first: 2, last: 1}]", "ends before it starts"),
        ("a.yaml", "classes: [{name: a, first: 1, last: 1000000000}]", "limit"),
        ("a.yaml", "extends: END-13\nclasses: []", "Did you mean"),
    ],
)
def test_faulty_class_files(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(UserError, match=message):
        load_classes(tmp_path / name, "sl")
