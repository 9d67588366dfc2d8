"""`asrkit decode` and `CtcDecoder`, on scores as different toolkits give them."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy.special import log_softmax, softmax

from asrkit.api import CtcDecoder, NgramSettings, SearchSettings, UserError, train_lm
from asrkit.cli.main import main
from asrkit.recognition.ctc.matrices import LogPosteriors
from asrkit.search.nbest import read_nbest
from tests.recognition.ctc_examples import LETTERS, LM_TEXT, TOKENS, UPPER_TOKENS, logits

SAID = "ima pEt let"  # the best path is "ima pxt let"
MEANT = "ima pet let"


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    (folder / "lower.txt").write_text(LM_TEXT, encoding="utf-8")
    (folder / "upper.txt").write_text(LM_TEXT.upper(), encoding="utf-8")
    train_lm(folder / "lower.txt", folder / "lower")
    train_lm(folder / "upper.txt", folder / "upper")
    train_lm(folder / "lower.txt", folder / "classes", NgramSettings(scheme="END-12"), language="sl")
    return folder


@pytest.fixture
def decode(models, tmp_path, monkeypatch, capsys):
    """Runs the command, and gives its output and its messages."""
    monkeypatch.chdir(tmp_path)

    def decode(scores, *flags, tokens=TOKENS, lm="lower", status=0):
        np.savez("scores.npz", **scores)
        (tmp_path / "vocab.json").write_text(json.dumps({token: index for index, token in enumerate(tokens)}))
        model = ["--lm", str(models / lm / "lm.arpa")] if lm else []
        assert main(["decode", "scores.npz", "--tokens", "vocab.json", *model, *flags]) == status
        return capsys.readouterr()

    return decode


def test_the_language_model_mends_the_best_path(decode):
    scores = {"u2": logits(SAID), "empty": logits(""), "u1": logits("danes je mraz")}
    assert decode(scores).out == f"u2 {MEANT}\nempty\nu1 danes je mraz\n"
    assert decode({"u": logits(SAID)}, lm=None).out == "u ima pxt let\n"
    assert "mraz" not in decode(scores, "--no-spell-unknown").out


FORMS = {
    "logits": lambda scores: scores + 7,
    "log posteriors": lambda scores: log_softmax(scores, axis=1),
    "probabilities": lambda scores: softmax(scores, axis=1),
    "float16": lambda scores: scores.astype(np.float16),
    "batch first": lambda scores: scores[None],
    "time first": lambda scores: scores[:, None],
    "transposed": lambda scores: scores.T,
    "transposed probabilities": lambda scores: softmax(scores, axis=1).T[None],
    "padded": lambda scores: np.pad(scores, ((0, 5), (0, 0)), constant_values=-100),
    "lists": lambda scores: scores.tolist(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_log_posteriors(form):
    scores = logits("ima pEt let danes")
    found = LogPosteriors({"u": FORMS[form](scores)}, TOKENS)["u"]
    np.testing.assert_allclose(found, log_softmax(scores, axis=1), atol=1e-4)


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_square_matrix_is_told_by_its_sums(turn):
    scores = log_softmax(logits(SAID)[: len(TOKENS)], axis=1)
    np.testing.assert_allclose(LogPosteriors({"u": turn(scores)}, TOKENS)["u"], scores, atol=1e-4)


def test_impossible_tokens_leave_a_path(decode):
    scores = np.where(logits(MEANT) > 0, 0, -np.inf)
    assert decode({"u": scores}).out == f"u {MEANT}\n"


FAIRSEQ = ["<s>", "<pad>", "</s>", "<unk>", "|", *LETTERS]
FINE_TUNED = ["|", *LETTERS, "[UNK]", "[PAD]"]
NEMO = [" ", *LETTERS]
PIECES = ["<blk>", "<unk>", "▁", "▁ima", "▁pe", "▁le", *LETTERS]
TWO_BOUNDARIES = ["<pad>", " ", *LETTERS, "<wb>", "<blank>"]


@pytest.mark.parametrize(
    ("listed", "scores"),
    [
        (FAIRSEQ, logits(SAID, FAIRSEQ, "<s>")),
        (FINE_TUNED, logits(SAID, FINE_TUNED, "[PAD]")),
        ([*FINE_TUNED, "<s>", "</s>"], logits(SAID, FINE_TUNED, "[PAD]")),
        (NEMO, logits(list(SAID), [*NEMO, "blank"], "blank")),
        ([*PIECES, "#0", "#1"], logits(["▁ima", "▁pe", "t", "▁", "l", "E", "t"], PIECES, "<blk>")),
        (TWO_BOUNDARIES, logits([*"ima", "<wb>", *"pEt", "<wb>", *"let"], TWO_BOUNDARIES, "<blank>")),
    ],
    ids=["fairseq", "fine-tuned", "added tokens without columns", "NeMo", "icefall", "unused names"],
)
def test_the_blank_and_the_boundary_are_recognised(decode, listed, scores):
    assert decode({"u": scores}, tokens=listed).out == f"u {MEANT}\n"


ODD_BLANK = ["#", "|", *LETTERS]
ODD_BOUNDARY = ["<pad>", "#", *LETTERS]


@pytest.mark.parametrize(
    ("listed", "scores", "flags", "cause", "remedy"),
    [
        (ODD_BLANK, logits(SAID, ODD_BLANK, "#"), [], "blank is in doubt", ["--blank", "#"]),
        (ODD_BLANK[1:], logits(SAID, ODD_BLANK, "#"), [], "does not match", ["--blank", "first"]),
        (FAIRSEQ, logits(SAID, FAIRSEQ, "<s>"), ["--blank", "<pad>"], "does not look like", ["--blank", "<s>"]),
        (TOKENS, logits(SAID), ["--blank", "<blk>"], "not among the tokens", ["--blank", "<pad>"]),
        (ODD_BOUNDARY, logits("ima#pEt#let", ODD_BOUNDARY), [], "boundary is in doubt", ["--word-boundary", "#"]),
    ],
    ids=["odd blank", "unlisted first blank", "wrong blank", "absent blank", "odd boundary"],
)
def test_a_doubt_gets_a_remedy_that_works(decode, listed, scores, flags, cause, remedy):
    message = decode({"u": scores}, *flags, tokens=listed, status=1).err
    assert cause in message
    assert " ".join(remedy) in message.replace("'", "")
    assert decode({"u": scores}, *remedy, tokens=listed).out == f"u {MEANT}\n"


def test_one_word_cannot_choose_between_two_boundaries(decode):
    scores = {"u": logits("ima", TWO_BOUNDARIES, "<blank>")}
    assert "--word-boundary '<wb>'" in decode(scores, tokens=TWO_BOUNDARIES, status=1).err
    assert decode(scores, "--word-boundary", "<wb>", tokens=TWO_BOUNDARIES).out == "u ima\n"


def test_the_output_has_the_language_models_case(decode):
    assert decode({"u": logits("je mraz")}, lm="upper").out == "u JE MRAZ\n"
    assert decode({"u": logits(SAID)}, tokens=UPPER_TOKENS).out == f"u {MEANT}\n"
    both_cases = [*TOKENS, "I", "P"]
    assert decode({"u": logits("Ima Pet let", both_cases)}, "--ignore-case", tokens=both_cases).out == f"u {MEANT}\n"


@pytest.mark.parametrize("columns", [TOKENS, FINE_TUNED, TWO_BOUNDARIES], ids=["first", "last", "named"])
def test_a_lost_letter_does_not_pass_for_an_unlisted_blank(decode, columns):
    scores = logits("ima", columns, "<pad>" if columns is TOKENS else columns[-1])
    message = decode({"u": scores}, tokens=[token for token in columns if token != "b"], status=1).err
    assert f"{len(columns)} columns, which does not match the {len(columns) - 1} tokens" in message


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (logits("je")[:, :-4], "bad have 28 columns"),
        (logits(SAID) * np.nan, "bad hold NaN"),
        (np.stack([logits(SAID)] * 2), r"bad have shape \(2, 33, 32\)"),
        (np.vstack([np.full((1, 32), -np.inf), logits(SAID)]), "frame 0 of bad is minus infinity"),
    ],
    ids=["narrow", "NaN", "batch", "dead frame"],
)
def test_a_faulty_matrix_is_named(decode, second, message):
    assert re.search(message, decode({"good": logits("je pet"), "bad": second}, status=1).err)


def test_the_boundary_is_required_of_letters_but_not_of_phones(decode, write):
    scores = {"u": logits("imapetlet")}
    assert decode(scores).out == "u imapetlet\n"
    assert decode(scores, "--optional-boundary").out == f"u {MEANT}\n"
    write("lexicon.txt", "IMA i m a\nPET p e t\nDAN l e t\n")
    assert decode(scores, "--lexicon", "lexicon.txt").out == "u ima pet dan\n"
    write("lexicon.txt", "ima I M A\n")
    assert "no tokens: A, I, M" in decode(scores, "--lexicon", "lexicon.txt", status=1).err


def test_the_printed_weights_give_the_tuned_result(decode, write):
    misheard = logits(SAID)
    misheard[15, TOKENS.index("e")] = 5
    np.savez("dev.npz", d1=misheard, d2=logits("danes je lep dan"))
    write("dev.text", "d1 Ima 5 let.\nd2 DANES JE LEP DAN\n")
    untuned = ["--lm-weight", "0.3"]
    assert decode({"u": misheard}, *untuned).out == "u ima pxt let\n"
    dev = ["--dev-scores", "dev.npz", "--dev-text", "dev.text", "--normalize", "--lang", "sl"]
    tuned = decode({"u": misheard}, *untuned, *dev, "--format", "json")
    assert json.loads(tuned.out)["text"] == MEANT
    flags = re.search(r"dev WER 0.00 %.*: (--.*)", tuned.err)[1].split()
    assert decode({"u": misheard}, *flags, "--format", "json").out == tuned.out


def test_times_digits_classes_and_lists(decode, tmp_path):
    scores = {"u": logits("ima šestindvajsEt let")}  # a numeral that only its class knows
    flags = ["--format", "ctm", "--frame-seconds", "0.04", "--digits", "--lang", "sl", "--no-spell-unknown"]
    lines = decode(scores, *flags, "--nbest", "2", "--nbest-file", "lists.txt", lm="classes").out.splitlines()
    assert [line.split()[4] for line in lines] == ["ima", "26", "let"]
    assert float(lines[1].split()[2]) == pytest.approx(4 * 3 * 0.04)
    assert read_nbest("lists.txt").entries(0)[0].words == ["ima", "šestindvajset", "let"]
    decode(scores, "--format", "srt", "--output-dir", "out")
    assert "-->" in (tmp_path / "out" / "u.srt").read_text(encoding="utf-8")
    assert "lead out of" in decode({"../u": scores["u"]}, "--output-dir", "out", status=1).err
    assert "--lang" in decode(scores, "--digits", status=1).err


def test_a_grammar_gives_its_value(decode):
    scores = {"u": logits("thirty eiGht cents")}
    assert decode(scores, "--grammar", "dollars", "--digits", lm=None).out == "u $0.38\n"


def test_one_decoder_serves_many_arrays(models):
    vocabulary = {token: index for index, token in enumerate(TOKENS)}
    decoder = CtcDecoder(vocabulary, models / "lower", search=SearchSettings(beam=40, lattice_beam=30))
    assert decoder.decode(logits("")).words == []
    first = decoder.decode(logits(SAID), nbest=2)
    best, second = first.nbest
    assert " ".join(best.words) == first.text == MEANT != " ".join(second.words)
    assert all(0.5 < word.confidence <= 1 for word in first.words)
    assert decoder.decode(logits("je pet").T).text == "je pet"
    with pytest.raises(UserError, match="33 columns"):
        decoder.decode(logits("je pet", [*TOKENS, "ž"]))


def test_the_command_imports_no_torch(decode, models):
    decode({"u": logits(SAID)})
    code = "import sys; from asrkit.cli.main import main; main(sys.argv[1:]); assert 'torch' not in sys.modules"
    command = [sys.executable, "-c", code, "decode", "scores.npz", "--tokens", "vocab.json", "--lm", models / "lower"]
    assert subprocess.run(command, check=True, capture_output=True, text=True).stdout == f"u {MEANT}\n"
