"""The first promise: a program written against a release keeps working."""

import json

import pytest

from tests.release.interface import REQUIRED, describe_interface

# Their released defaults made a good CTC model worse than it is with no language model. Giving either restores both.
CHOSEN_FROM_THE_INPUT = {"decode --lm-weight", "decode --insertion-penalty"}


@pytest.fixture(scope="module")
def now():
    return json.loads(json.dumps(describe_interface()))


@pytest.fixture(scope="module")
def then(release):
    return json.loads((release / "interface.json").read_text(encoding="utf-8"))


def assert_accepts_as_much(name, old, new):
    """For a flag or a positional argument."""
    assert new["nargs"] == old["nargs"] or (old["nargs"], new["nargs"]) in ((None, "?"), ("+", "*")), name
    assert new["default"] == old["default"] or old["required"], name
    assert new["required"] <= old["required"], name
    if new["choices"] is not None:
        assert old["choices"] is not None, name
        assert set(old["choices"]) <= set(new["choices"]), name


def assert_same_fields(old_fields, new_fields):
    for key, old in old_fields.items():
        assert new_fields[key]["default"] == old["default"], key
        assert set(old["choices"]) <= set(new_fields[key]["choices"]), key
    added = new_fields.keys() - old_fields.keys()
    sections = {key.rpartition(".")[0] for key in old_fields}
    assert not [key for key in added if new_fields[key]["default"] == REQUIRED and key.rpartition(".")[0] in sections]


def assert_takes_the_same_calls(name, old, new):
    positional = [parameter for parameter in old if parameter["kind"] != "KEYWORD_ONLY"]
    assert new[: len(positional)] == positional, name
    by_name = {parameter["name"]: parameter for parameter in new}
    for parameter in old:
        assert by_name.pop(parameter["name"])["default"] == parameter["default"], name
    assert all(added["default"] != REQUIRED for added in by_name.values()), name


def test_every_command_takes_its_flags(then, now):
    for command, old in then["commands"].items():
        new = now["commands"][command]
        for flag, described in old["flags"].items():
            if f"{command} {flag}" in CHOSEN_FROM_THE_INPUT:
                described = {**described, "default": None}
            assert_accepts_as_much(f"{command} {flag}", described, new["flags"][flag])
        for place, described in enumerate(old["positionals"]):
            assert_accepts_as_much(f"{command}, argument {place + 1}", described, new["positionals"][place])
        added = [described for flag, described in new["flags"].items() if flag not in old["flags"]]
        added += new["positionals"][len(old["positionals"]) :]
        assert not any(described["required"] for described in added), command


def test_every_config_key_keeps_its_default_and_values(then, now):
    assert_same_fields(then["config_keys"], now["config_keys"])


def test_every_public_name_takes_its_arguments(then, now):
    for name, old in then["api"].items():
        new = now["api"][name]
        assert set(old.get("items", ())) <= set(new.get("items", ())), name
        assert_same_fields(old.get("fields", {}), new.get("fields", {}))
        for method, parameters in old.get("calls", {}).items():
            assert_takes_the_same_calls(f"{name}.{method}", parameters, new["calls"][method])


def test_shipped_files_recipes_and_systems_keep_their_names(then, now):
    assert set(then["conf_files"]) <= set(now["conf_files"])
    for recipe, systems in then["recipe_systems"].items():
        assert set(systems) <= set(now["recipe_systems"][recipe]), recipe
        assert now["recipe_systems"][recipe][0] == systems[0], f"the baseline of {recipe}"
