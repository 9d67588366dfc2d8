import re
from pathlib import Path

import pytest

from asrkit.base.errors import UserError
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.config.recipe import Recipe
from asrkit.pipeline.config.reference import markdown_reference, setting_keys
from asrkit.pipeline.outline import recipe_names

DEMO = find_recipe("demo")


def written(folder, text, name="mine.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize("name", recipe_names())
def test_shipped_recipes_load_and_survive_storage(name):
    recipe = load_recipe(find_recipe(name))
    assert Recipe.model_validate(recipe.model_dump(mode="json")) == recipe


@pytest.mark.parametrize("name", ["bnsi", "slovparl"])
def test_the_papers_table_is_complete(name):
    systems = load_recipe(find_recipe(name)).systems
    table = list(systems.values())[:22]
    schemes = [(scheme, alpha) for scheme in ("WR-4", "WR-6", "END-4", "END-12", "END-12+ORD") for alpha in (0, 1)]
    cells = {(order, *cell) for order in (2, 3) for cell in [(None, 1), *schemes]}
    assert {(system.order, system.scheme, system.alpha) for system in table} == cells
    for system in table:
        if system.scheme:
            baseline = systems[system.baseline] if system.baseline else table[0]
            assert (baseline.order, baseline.scheme) == (system.order, None)


def test_a_misspelt_key_names_its_line_and_the_right_key(tmp_path):
    with pytest.raises(UserError, match=r"mine.yaml:3: unknown setting 'lm.oder'. Did you mean 'lm.order'\?"):
        load_recipe(written(tmp_path, "include: demo\nlm:\n  oder: 2\n"))


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("acoustic.epochs=2", "Did you mean 'acoustic.training.epochs'"),
        ("epochs=2", "Did you mean 'acoustic.training.epochs'"),
        ("rescoring.epochs=2", "Did you mean 'rescoring.tagger.epochs'"),
        ("systems.baseline.shceme=END-4", "Did you mean 'systems.baseline.scheme'"),
        ("lm.order=9", r"--set lm.order=9: lm.order is '9', but should be less than or equal to 5"),
        ("lm.alpha=big", "lm.alpha is 'big'"),
        ("lm=3", "lm is '3'"),
        ("systems.baseline.baseline=nothing", "'nothing' is not one of"),
        ("systems.a/b.order=2", "systems.a/b"),
        ("acoustic.network=tdnf", "Did you mean 'tdnn"),
        ("order", "key=value"),
        ("acoustic.criterion.kind=mce", "MCE can only fine-tune"),
        ("systems.END-12-alpha0.arpa=m.arpa", "has both scheme and arpa"),
        ("rescoring.systems.baseline+factored.models=basline", "Did you mean 'baseline'"),
        ("rescoring.systems.baseline+factored.models=msd5", "'msd5' is not one of"),
        ("systems.word.order=2", "'word' is the name of a built-in score"),
    ],
)
def test_bad_overrides_are_explained(override, message):
    with pytest.raises(UserError, match=message):
        load_recipe(DEMO, [override])


def test_spelling_without_letters_is_refused_before_training():
    with pytest.raises(UserError, match="no letters to spell with"):
        load_recipe(DEMO, ["search.spell_unknown=true", "acoustic.units.kind=words"])


def test_systems_inherit_from_lm_and_can_be_added_or_removed():
    recipe = load_recipe(DEMO, ["lm.order=2", "systems.END-12-alpha1=false", "systems.big={order: 4}"])
    assert {name: system.order for name, system in recipe.systems.items()} == {
        "baseline": 2,
        "END-12-alpha0": 2,
        "big": 4,
    }


def test_a_systems_scheme_wins_over_an_inherited_arpa_file():
    systems = load_recipe(DEMO, ["lm.arpa=m.arpa"]).systems.values()
    assert [system.is_estimated for system in systems] == [False, True, True]


def test_a_preset_replaces_the_section_and_variants_inherit_the_rest():
    overrides = ["acoustic.network.dropout=0.77", "acoustic.training.epochs=3", "acoustic_variants.c.network=conformer"]
    variant = load_recipe(DEMO, overrides).acoustic_variants["c"]
    assert (variant.network.kind, variant.training.epochs) == ("conformer", 3)
    assert variant.network.dropout != 0.77


def test_paths_start_from_the_file_or_from_the_current_folder(tmp_path):
    path = written(tmp_path, "corpus: {source: speech}\ntext: news.txt\n")
    assert load_recipe(path).corpus.source == tmp_path / "speech"
    assert load_recipe(path).text == (tmp_path / "news.txt",)
    assert load_recipe(path, ["text=a b#c.txt"]).text == (Path.cwd() / "a b#c.txt",)


def test_circular_includes_are_refused(tmp_path):
    written(tmp_path, "include: mine.yaml", "other.yaml")
    with pytest.raises(UserError, match="includes itself"):
        load_recipe(written(tmp_path, "include: other.yaml"))


def test_the_config_reference_is_current():
    page = (Path(__file__).parents[2] / "docs" / "configuration.md").read_text(encoding="utf-8")
    assert markdown_reference() in page, "run local/update_docs.py"


def reference_entries():
    """Each key's default, as written, and its meaning."""
    unwrapped = markdown_reference().replace("\n  ", " ")
    keys = re.findall(r"^- \**`([\w.]+)=?([^`]*)`[^:]*:(.*)", unwrapped, re.MULTILINE)
    sections = re.findall(r"^### `(\w+)`()\n\n(.*)", unwrapped, re.MULTILINE)
    return {key: (default, meaning.partition("Values:")[0].strip()) for key, default, meaning in keys + sections}


def test_every_key_is_explained_in_the_reference_or_in_the_section_that_it_repeats():
    repeats = {"corpus.extra.": "corpus.", "systems.NAME.": "lm.", "acoustic_variants.NAME.": "acoustic."}
    entries = reference_entries()
    for key in map(".".join, setting_keys()):
        for section, repeated in repeats.items():
            if key not in entries and key.startswith(section):
                key = repeated + key.removeprefix(section)
        _, meaning = entries[key]
        assert meaning, key


def test_the_defaults_in_the_reference_change_nothing_when_they_are_set(tmp_path):
    path = written(tmp_path, "synthetic: {}\nctc: {scores: scores}\nlexicon: phones.txt\ncorpus: {extra: {}}")
    entries = reference_entries().items()
    overrides = [f"{key}={default}" for key, (default, _) in entries if default and not re.search("NAME|lhotse", key)]
    assert "lm.order=3" in overrides
    assert load_recipe(path, overrides) == load_recipe(path)


def test_a_ctc_model_that_spells_has_its_own_defaults_unless_the_released_ones_are_set():
    own = load_recipe(find_recipe("ctc"))
    assert own.weights.lm_weight < 1 and own.weights.insertion_penalty < 0 and own.search.token_beam
    assert load_recipe(find_recipe("ctc"), ["search=wide"]).search.token_beam is None
    released = load_recipe(find_recipe("ctc"), ["weights.lm_weight=1", "search.token_beam=null"])
    assert (released.weights, released.search) == (type(own.weights)(), type(own.search)())


def test_flags_win_over_set_which_wins_over_the_recipe_and_its_includes(tmp_path):
    path = written(tmp_path, "include: demo\nlanguage: hr\ndevice: cuda:1\nencoding: cp1250\nseed: 1\n")
    recipe = load_recipe(path, ["seed=2", "seed=3", "encoding=cp1251"], {"device": "cpu", "encoding": "iso-8859-2"})
    assert (recipe.language, recipe.seed, recipe.device, recipe.encoding) == ("hr", 3, "cpu", "iso-8859-2")


@pytest.mark.parametrize("name", ["bnsi", "slovparl"])
def test_the_papers_table_is_run_with_unknown_digits_too(name):
    systems = load_recipe(find_recipe(name)).systems
    for plain_name, plain in list(systems.items())[:22]:
        twin = systems[f"{plain_name}-digits-unknown"]
        assert (twin.digits, twin.order, twin.scheme, twin.alpha) == ("unknown", plain.order, plain.scheme, plain.alpha)
        if twin.scheme:
            assert twin.baseline == f"baseline-{twin.order}gram-digits-unknown"


def test_the_three_runs_repeat_systems_of_slovparl():
    table = load_recipe(find_recipe("slovparl"))
    repeated = load_recipe(find_recipe("slovparl").with_name("three-runs.yaml"))
    for name, system in repeated.systems.items():
        assert system.model_dump(exclude={"family"}) == table.systems[name].model_dump(exclude={"family"})
    assert {*repeated.lm.add_schemes, "END-12", None} == {system.scheme for system in table.systems.values()}
