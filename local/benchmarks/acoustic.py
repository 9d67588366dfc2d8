"""Trains an acoustic model for each entry of a trials file, and compares them on dev. No test set is read.

    local/benchmarks/acoustic.py EXP TRIALS.yaml [NAME ...]

EXP has been run to stage 2. A trial's `features`, `acoustic`, `adaptation`, `search` and starting `weights` are laid
over those of the one that it comes `after`, or else over the defaults. Models are kept in EXP/trials, and not trained
again.
"""

from __future__ import annotations

import json
import logging
import time
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from support.measuring import argument_parser, print_results

from asrkit.acoustic.features.extraction import extract_features
from asrkit.acoustic.set_scores import compute_scores
from asrkit.acoustic.settings import AcousticSettings, AdaptationSettings, FeatureSettings
from asrkit.acoustic.training.trainer import train
from asrkit.acoustic.units.inventory import load_units
from asrkit.base.digests import json_digest
from asrkit.base.storage import atomic_path
from asrkit.base.yaml_file import YamlDocument
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.lm.store import load_model
from asrkit.pipeline.config.recipe import merged
from asrkit.search.decoder import Decoder
from asrkit.search.lexicon import Alphabet
from asrkit.search.scores import ScoreStore
from asrkit.search.settings import SearchSettings, Weights
from asrkit.search.tuning.rounds import Tuning, tune

_TRAINING_FILE = "result.json"


def with_ancestors(trials: Mapping[str, Any], name: str) -> dict[str, Any]:
    trial = trials[name] or {}
    return merged(with_ancestors(trials, trial["after"]), trial) if "after" in trial else trial


def stored_features(experiment: Path, settings: FeatureSettings, set_name: str) -> Path:
    folder = experiment / "trials" / f"features-{set_name}-{json_digest(settings.without_neutral())[:12]}"
    if not folder.exists():
        with atomic_path(folder) as partial:
            partial.mkdir()
            extract_features(settings, experiment / "data" / set_name, partial, perturb=set_name == "train")
    return folder


def trained_model(experiment: Path, trial: Mapping[str, Any], lexicon: Path | None) -> Path:
    features = FeatureSettings(**trial.get("features", {}))
    acoustic = AcousticSettings(**trial.get("acoustic", {}))
    seed = trial.get("seed", 0)
    model = (
        experiment
        / "trials"
        / f"model-{json_digest([features.without_neutral(), acoustic.without_neutral(), seed])[:12]}"
    )
    if not (model / _TRAINING_FILE).exists():
        train_features = stored_features(experiment, features, "train")
        dev_features = stored_features(experiment, features, "dev")
        started = time.process_time()
        train(acoustic, train_features, dev_features, model, lexicon=lexicon, seed=seed)
        minutes = (time.process_time() - started) / 60
        curves = json.loads((model / "curves.json").read_text(encoding="utf-8"))
        training = {
            "M parameters": curves["parameters"] / 1e6,
            "CPU minutes": minutes,
            "train loss": curves["epochs"][-1]["train_loss"],
            "dev loss": curves["epochs"][-1]["dev_loss"],
        }
        (model / _TRAINING_FILE).write_text(json.dumps(training), encoding="utf-8")
    return model


def dev_wer(experiment: Path, model: Path, trial: Mapping[str, Any], lm_name: str) -> float:
    """With the weights tuned on the same dev set."""
    adaptation = AdaptationSettings(**trial.get("adaptation", {}))
    search = SearchSettings(**trial.get("search", {}))
    features = stored_features(experiment, FeatureSettings(**trial.get("features", {})), "dev")
    reference = read_kaldi_text(experiment / "data" / "dev" / "text")
    lm = load_model(experiment / "lm" / lm_name)
    units = load_units(model)
    lexicon, _ = units.lexicon(lm.words)
    alphabet = Alphabet.of_graphemes(units.names, units.outputs, lm.words) if search.spell_unknown else None
    decoder = Decoder(units.outputs, lexicon, lm, search, alphabet=alphabet)

    def tuned(first_decode: Mapping[str, list[str]] | None) -> Tuning:
        with TemporaryDirectory() as folder:
            scores = Path(folder, "scores")
            compute_scores(model, features, scores, adaptation=adaptation, first_decode=first_decode)
            tuning = tune(decoder, ScoreStore(scores), reference, Weights(**trial.get("weights", {})))
        logging.info("Dev WER %.2f %% with %s", 100 * tuning.wer, tuning.weights)
        return tuning

    tuning = tuned(None)
    if adaptation.epochs:
        tuning = tuned({segment: found.words for segment, found in tuning.hypotheses.items()})
    return tuning.wer


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("trials", type=Path)
    parser.add_argument("names", nargs="*", help="the trials to run (default: all)")
    parser.add_argument("--lm", default="words-3gram", help="a folder in EXP/lm")
    parser.add_argument("--lexicon", type=Path, help="for phone units")
    args = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    trials = YamlDocument.read(args.trials).content
    (args.experiment / "trials").mkdir(exist_ok=True)
    rows = []
    for name in args.names or trials:
        trial = with_ancestors(trials, name)
        model = trained_model(args.experiment, trial, args.lexicon)
        result = json.loads((model / _TRAINING_FILE).read_text(encoding="utf-8"))
        result["dev WER %"] = 100 * dev_wer(args.experiment, model, trial, args.lm)
        logging.info("%s: %s", name, result)
        rows.append({"trial": name, "after": trial.get("after"), "change": trial.get("change"), **result})
    print_results("Acoustic models on dev", rows, args.json)


if __name__ == "__main__":
    main()
