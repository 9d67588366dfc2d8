import pytest

from asrkit.formats.kaldi_text import write_kaldi_text
from asrkit.formats.segment_table import SegmentInfo, write_segment_table
from asrkit.report.results import build_results
from asrkit.scoring.inputs import Analysis, EvaluationSet, System
from asrkit.scoring.settings import ScoringSettings

SCRIPT = "</script><script>document.title='broken'</script>"
SENTENCES = ["zmagal je s petimi goli", "jutri bo sončno", "cena je sto evrov", f"vidim {SCRIPT} in =1+1"]
MISTAKES = {
    "bigram": {"petimi": "pet", "sončno": "sonce danes", "sto": "", "=1+1": "@SUM(A1)", SCRIPT: "<img/src=x>"},
    "end4": {"sončno": "sonce danes", "sto": "tristo"},
    "=1+1": {"sončno": "sonce"},
    "trigram": {"petimi": "pet"},
    SCRIPT + r"|\input{x}_%": {},
}


def tag(sentences):
    known = {
        "petimi": ("pet", "Mlc-pi"),
        "pet": ("pet", "Mlc-pn"),
        "sto": ("sto", "Mlc-pn"),
        "je": ("biti", "Va-r3s-n"),
    }
    known["tristo"] = ("tristo", "Mlc-pn")
    return [[known.get(word, (word, "Ncmsn")) for word in sentence] for sentence in sentences]


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    """Two sets of five systems that use every feature, with markup in the words, the names and the facts."""
    folder = tmp_path_factory.mktemp("experiment")
    said = {f"u{number}": SENTENCES[number % 4].split() for number in range(40)}
    write_kaldi_text(folder / "text", said)
    speakers = [SegmentInfo("ana", "female", "studio", 2.0), SegmentInfo("=1+1", "male", SCRIPT, 1.0)]
    write_segment_table(folder / "segments.tsv", {segment: speakers[n % 2] for n, segment in enumerate(said)})
    extras = [
        {"facts": {"order": 2, "dev_wer": 0.3, "perplexity": 412.5}, "oracle_wer": {1: 0.3, 10: 0.2, 100: 0.1}},
        {"facts": {"order": 2, "scheme": "END-4", "alpha": 0.0, "perplexity": None}},
        {"facts": {"order": 2, "scheme": "END-4", "alpha": 1.0}, "dev_wer_by_alpha": {0: 0.3, 0.5: 0.25, 1: 0.28}},
        {"facts": {"order": 3, "weights": {"lm": 0.5}}},
        {"facts": {"order": 3, "scheme": SCRIPT, "alpha": 0}, "baseline": "trigram"},
    ]
    systems = []
    for number, ((name, mistakes), extra) in enumerate(zip(MISTAKES.items(), extras, strict=True)):
        heard = {segment: " ".join(mistakes.get(w, w) for w in words).split() for segment, words in said.items()}
        write_kaldi_text(folder / f"{number}.hyp", heard)
        systems.append(System(name, folder / f"{number}.hyp", **extra))
    sets = [
        EvaluationSet("test_news", folder / "text", systems[:2], canonical=lambda words: words[:2]),
        EvaluationSet("test", folder / "text", systems, folder / "segments.tsv", [("end4", "=1+1")], synthetic=True),
    ]
    return build_results(
        sets,
        Analysis("sl", vocabulary=set(" ".join(SENTENCES).split()) - {"goli"}, tagger=tag),
        ScoringSettings(resamples=200),
        seed=7,
        title=f"Trial {SCRIPT}",
        training={SCRIPT: [{"epoch": 1, "train_loss": 2.0, "dev_loss": float("nan")}, {"epoch": 2, "train_loss": 1.0}]},
        provenance={"settings": {"beam": 13.5, "corpus": folder}, "command": SCRIPT},
    )
