import json
import math
from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from asrkit.base.errors import UserError
from asrkit.base.ragged import offsets
from asrkit.cli.main import main
from asrkit.lm.factored.backoff import first_classes, longest_endings, merge_classes
from asrkit.lm.factored.counting import Smoothing
from asrkit.lm.factored.factors import (
    END_VALUE,
    KINDS,
    MSD,
    POS,
    UNKNOWN_VALUE,
    WORD,
    Factor,
    Vocabularies,
    conditioning_factors,
)
from asrkit.lm.factored.model import load_factored
from asrkit.lm.factored.path_search import ScoredPath, search_paths, select_path
from asrkit.lm.factored.path_table import PathTable, subsets
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.factored.training import train_factored
from asrkit.lm.factored.training_text import gather_text
from asrkit.tagger.training import train_tagger
from asrkit.text.word_windows import Numbering, Sentences
from tests.tagger.toy_language import forms, sentences, write_tagged

SETTINGS = FactoredSettings(order=3, classes=4, unigram_classes=2, min_occurrences=2, min_gain=0)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("factored")
    train_factored(root / "models", SETTINGS, tagged=[write_tagged(root / "train.tsv", sentences(150))])
    return root / "models"


@pytest.fixture(scope="module")
def models(folder):
    return load_factored(folder)


def rows(events, factors):
    return list(zip(*(events.column(factor).tolist() for factor in factors), strict=True)) or [()] * len(events)


def by_dictionaries(training, queries, target, path, smoothing):
    """Log probabilities, and the model's size, in the plainest way."""
    probabilities, size = [1 / training.sizes[target]] * len(queries), 0
    for length in range(len(path) + 1):
        factors = [*path[:length], Factor(target, 0)]
        joint = Counter(rows(training, factors))
        totals, distinct = Counter(row[:-1] for row in joint.elements()), Counter(row[:-1] for row in joint)
        size += len(joint)
        for index, row in enumerate(rows(queries, factors)):
            if total := totals[row[:-1]]:
                reserved = (smoothing.discount + smoothing.strength) * distinct[row[:-1]]
                mass = max(joint[row] - smoothing.discount, 0) + reserved * probabilities[index]
                probabilities[index] = mass / (total + smoothing.strength * distinct[row[:-1]])
    return np.log(probabilities), size


def split(models):
    events = models.vocabularies.events(models.table, models.text)
    return events.subset(slice(300)), events.subset(slice(300, 420))


@pytest.mark.parametrize("target", KINDS)
@pytest.mark.parametrize("history", [[], [0], [0, 1, 2, 3], [9, 9, 4], [2, -1]])
def test_every_model_sums_to_one(models, target, history):
    size, known = models.vocabularies.sizes[target], np.column_stack((models.table, [0, 0, 0]))
    following = np.repeat(models.table[:, 1:2], size, axis=1)
    following[target] = np.arange(size)
    text = [[*np.mod(history, known.shape[1]), known.shape[1] + value] for value in range(size)]
    queries = Sentences(np.array(text, np.int32).ravel(), offsets(list(map(len, text))))
    names = [name for name, function in models.functions.items() if function.target == target]
    for name, logps in models.token_logps(np.column_stack((known, following)).astype(np.int32), queries, names):
        assert np.exp(logps.reshape(size, -1)[:, -2]).sum() == pytest.approx(1), name


def test_scores_follow_each_tokens_path(models):
    assert len(set(models.functions["msd3"].paths.values())) > 1
    text = Sentences.of([[0, 1, 2, 3], [], [5, 4, 4, 0, 7, 1], [0, 1, 2, 4]], Numbering())
    training, queries = (models.vocabularies.events(models.table, each) for each in (models.text, text))
    for name, logps in models.token_logps(models.table, text, list(models.functions)):
        function = models.functions[name]
        expected = {
            path: by_dictionaries(training, queries, function.target, path, models.smoothing[function.target])[0]
            for path in set(function.paths.values())
        }
        sequence = [Factor(POS, back) for back in range(function.target == POS, function.order)]
        for index, ending in enumerate(rows(queries, sequence)):
            while ending not in function.paths:
                ending = ending[:-1]
            assert logps[index] == pytest.approx(expected[function.paths[ending]][index])


@pytest.mark.parametrize("target", [POS, MSD])
def test_the_search_finds_the_brute_force_optimum(models, target):
    (training, held_out), smoothing = split(models), Smoothing(0.4, 0.7)
    factors = conditioning_factors(target, 2)
    table = PathTable(training, held_out, target, smoothing, factors, subsets(len(factors), 8))
    paths = [path for length in range(len(factors) + 1) for path in permutations(factors, length)]
    exact = {path: by_dictionaries(training, held_out, target, path, smoothing) for path in paths}
    previous = held_out.column(Factor(POS, 1))
    for tokens in [np.arange(len(held_out)), *(np.flatnonzero(previous == value) for value in set(previous))]:
        perplexity = {path: math.exp(-logps[tokens].mean()) for path, (logps, _) in exact.items()}
        # The usual beam keeps one order of each set of factors, which can cost a trifle.
        for settings, slack in ((FactoredSettings(exhaustive_factors=4), 1e-6), (FactoredSettings(), 5e-3)):
            found = search_paths(table, tokens.astype(np.int32), factors, settings)
            assert found[0].perplexity == pytest.approx(min(perplexity.values()), rel=slack)
            for item in found:
                assert item.perplexity == pytest.approx(perplexity[item.path], rel=1e-5)
                assert item.size == exact[item.path][1]
                assert item.perplexity <= found[0].perplexity * (1.0001 + settings.beam[len(factors) - 1])


def test_paths_to_eight_factors_with_the_papers_number_of_candidates():
    for (target, order), expected in {(WORD, 2): 326, (WORD, 3): 109_601, (POS, 4): 623_530}.items():  # its Table 3
        sets = subsets(len(conditioning_factors(target, order)), FactoredSettings().max_factors)
        assert sum(math.factorial(len(chosen)) for chosen in sets) == expected


def test_selection_pays_for_size_only_with_a_clear_gain():
    small, slightly_larger, huge = ScoredPath(100, 1000, ()), ScoredPath(99, 1200, ()), ScoredPath(96, 9000, ())
    assert select_path([huge, small], FactoredSettings()) == small
    assert select_path([huge, slightly_larger, small], FactoredSettings()) == slightly_larger
    assert select_path([ScoredPath(94, 9000, ()), small], FactoredSettings()).size == 9000
    assert select_path([huge, small], FactoredSettings(min_gain=0)) == huge


def test_the_rarest_class_joins_the_one_that_likes_the_same_path():
    logps = -np.array([[1.0, 9, 9], [9, 1, 9], [9, 2, 1], [1, 9, 8]])
    assert merge_classes(logps, np.array([50, 40, 2, 1]), 3).tolist() == [0, 1, 2, 0]
    assert merge_classes(logps, np.array([50, 40, 2, 1]), 2).tolist() == [0, 1, 1, 0]


def test_an_unseen_sequence_takes_its_longest_known_ending():
    vocabularies = Vocabularies([["a", "b", "c"], [], []])
    table, factors = vocabularies.encode([["a", "b", "c"], [""] * 3, [""] * 3]), [Factor(POS, 0), Factor(POS, 1)]
    events = vocabularies.events(table, Sentences.of([[0, 1], [0, 1], [1]], Numbering()))
    classes = first_classes(events, factors, 1)
    a, b, c = table[POS]
    assert classes[b,] == classes[b, a] != classes[END_VALUE, b]
    unseen = vocabularies.events(table, Sentences(np.array([2, 1], np.int32), offsets([2])))
    assert [list(classes)[index] for index in longest_endings(list(classes), unseen, factors)] == [
        (),
        (b,),
        (END_VALUE, b),
    ]
    assert (c,) not in classes


def test_class_limits_hold_and_threads_change_nothing(folder, models, tmp_path):
    for function in models.functions.values():
        assert len(set(function.paths.values())) <= (2 if function.order == 1 else 4)
    train_factored(tmp_path / "again", SETTINGS, tagged=[folder.parent / "train.tsv"], jobs=2)
    assert load_factored(tmp_path / "again").functions == models.functions


def test_plain_text_is_sampled_and_tagged(folder, tmp_path, caplog):
    train_tagger([folder.parent / "train.tsv"], tmp_path / "tagger")
    (tmp_path / "text").write_text("\n\n".join(map(" ".join, forms(sentences(3000)))), "utf-8")
    words, tags, (text,) = gather_text([], [tmp_path / "text"], tmp_path / "tagger", 500, None)
    assert 490 < len(text.tokens) <= 500
    assert ("iz", "Sg") in zip(words, tags, strict=True)
    assert "punctuation" not in caplog.text
    (tmp_path / "raw").write_text("Nova miza, star most.\n")
    gather_text([], [tmp_path / "raw"], tmp_path / "tagger", 500, None)
    assert "has punctuation" in caplog.text
    with pytest.raises(UserError, match="needs a tagger"):
        train_factored(tmp_path / "models", texts=[tmp_path / "text"])


def test_a_literal_unk_is_unknown_in_every_factor(folder, tmp_path, write):
    train_tagger([folder.parent / "train.tsv"], tmp_path / "tagger")
    text = write("text", "miza gleda <unk> most\nmost stoji na <UNK>\n" * 5)
    train_factored(tmp_path / "models", FactoredSettings(order=1), texts=[text], tagger=tmp_path / "tagger")
    trained = load_factored(tmp_path / "models")
    assert trained.vocabularies.values[WORD] == ["gleda", "miza", "most", "na", "stoji"]
    is_unknown = trained.table[:, trained.text.tokens] == UNKNOWN_VALUE
    assert is_unknown.tolist() == [[False, False, True, False, False, False, False, True] * 5] * len(KINDS)


def test_ids_in_plain_text_are_not_words(folder, tmp_path, write, capsys):
    train_tagger([folder.parent / "train.tsv"], tmp_path / "tagger")
    text = ["--text", str(write("text", "u1 miza stoji\nu2 most stoji\n")), "--tagger", str(tmp_path / "tagger")]
    assert main(["factored", "ppl", str(folder), *text]) == 0
    assert capsys.readouterr().out.startswith("2 sentences, 4 words, 0 unknown")
    assert main(["factored", "train", *text, "-o", str(tmp_path / "models"), "--order", "1"]) == 0
    assert load_factored(tmp_path / "models").vocabularies.values[WORD] == ["miza", "most", "stoji"]


def test_paths_are_chosen_on_text_that_is_not_counted(tmp_path, caplog):
    text = sentences(50)
    with caplog.at_level("INFO", "asrkit"):
        train_factored(tmp_path / "models", FactoredSettings(order=1), tagged=[write_tagged(tmp_path / "text", text)])
    held_out, counted = next(record.args for record in caplog.records if "held-out" in record.msg)
    assert held_out + counted == sum(len(words) + 1 for words in text)
    assert held_out / (held_out + counted) == pytest.approx(FactoredSettings().held_out, abs=0.03)


def test_tagged_files_alone_are_enough(tmp_path):
    files = [write_tagged(tmp_path / f"{seed}.tsv", sentences(10, seed)) for seed in (1, 2)]
    train_factored(tmp_path / "models", FactoredSettings(order=1), tagged=files, tagger=tmp_path / "never read")
    assert len(load_factored(tmp_path / "models").text) == 20


def test_two_sentences_are_enough_and_one_is_refused(tmp_path):
    train_factored(tmp_path / "two", FactoredSettings(order=1), tagged=[write_tagged(tmp_path / "2", sentences(2))])
    assert "word1" in load_factored(tmp_path / "two").functions
    with pytest.raises(UserError, match="too little"):
        train_factored(tmp_path / "one", tagged=[write_tagged(tmp_path / "1", sentences(1))])


def test_commands(folder, tmp_path, capsys):
    assert main(["factored", "ppl", str(folder), str(write_tagged(tmp_path / "test", sentences(50, 1))), "--json"]) == 0
    perplexities = json.loads(capsys.readouterr().out)["models"]
    assert 1 < perplexities["msd3"] < perplexities["msd1"]
    assert main(["factored", "paths", str(folder), "msd2"]) == 0
    assert "msd2\t* Ag Nc\t" in capsys.readouterr().out
    assert main(["factored", "paths", str(folder), "mds"]) == 1
    assert "Did you mean 'msd'" in capsys.readouterr().err
