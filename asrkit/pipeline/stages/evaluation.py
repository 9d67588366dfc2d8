"""What stage 6 scores: an experiment's outputs, described in the terms of the `scoring` package."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from asrkit.corpora.summary import Summary
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.grammar import load_grammar
from asrkit.lm.classes import load_classes
from asrkit.lm.coverage import oov_curve
from asrkit.numbers import LANGUAGES
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import decoding, language_models, rescoring, texts
from asrkit.pipeline.stages.ctc import no_lm
from asrkit.recognition.decoded_system import DecodedSystem, DecodingCost
from asrkit.rescoring.scores import load_scores
from asrkit.rescoring.systems import load_tuned, oracle_wer
from asrkit.scoring.error_counts import word_errors
from asrkit.scoring.inputs import Analysis, EvaluationSet, System
from asrkit.tagger.model import load_tagger

_FIRST_PASS_FAMILY = "first pass"
_SECOND_PASS_FAMILY = "second pass"
_NO_LM_FAMILY = "no language model"


def evaluation_sets(plan: Plan) -> list[EvaluationSet]:
    decoded = [name for name in plan.sets_of("test") if plan.systems_on(name)]
    return [_evaluation_set(plan, name) for name in decoded]


def analysis(plan: Plan) -> Analysis:
    recipe = plan.recipe
    vocabulary = modelled_numerals = tagger = None
    if all(system.is_estimated for system in recipe.systems.values()):
        vocabulary = set(language_models.read_vocabulary(plan.root / language_models.VOCABULARY))
    if recipe.headline_scheme:
        modelled_numerals = set(load_classes(recipe.headline_scheme, recipe.language, recipe.encoding))
    if rescoring.tagged_files(plan):
        tagger = load_tagger(plan.root / rescoring.TAGGER).analyse
    return Analysis(
        language=recipe.language if recipe.language in LANGUAGES else None,
        vocabulary=vocabulary,
        modelled_numerals=modelled_numerals,
        tagger=tagger,
    )


def leak_counts(plan: Plan) -> dict[str, Any]:
    if not plan.recipe.estimated_systems:
        return {}
    return {
        name: {"segments": leaks["segments"], "whole": len(leaks["whole"]), "in_part": len(leaks["in_part"])}
        for name, leaks in texts.read_leaks(plan.root / texts.LEAKS).items()
    }


def _evaluation_set(plan: Plan, set_name: str) -> EvaluationSet:
    recipe = plan.recipe
    first = plan.systems_on(set_name)
    second = [
        name
        for name, system in rescoring.rescored_systems(plan).items()
        if set_name in rescoring.rescored_sets(plan, system.first_pass)
    ]
    present = first + second
    words = [word for transcript in read_kaldi_text(plan.reference(set_name)).values() for word in transcript]
    systems = [_first_pass(plan, name, set_name, words) for name in first]
    systems += [_second_pass(plan, name, set_name, present) for name in second]
    if recipe.ctc is not None:
        systems.append(_without_lm(plan, set_name))
    grammar = recipe.systems[first[0]].grammar
    is_recorded = recipe.corpus.extra is not None and set_name == f"test_{recipe.corpus.extra.name}"
    is_recorded = is_recorded or set_name in Summary.read(plan.root / "data").real_sets
    counts = plan.root / language_models.counts_name(recipe.digits)
    return EvaluationSet(
        set_name,
        plan.reference(set_name),
        systems,
        segments=plan.root / "data" / set_name / "segments.tsv",
        pairs=[pair for pair in recipe.pairs if set(pair) <= set(present)],
        synthetic=recipe.synthetic is not None and not is_recorded,
        canonical=load_grammar(grammar, recipe.encoding).canonical if grammar else None,
        reference_format="kaldi",
        hypothesis_format="kaldi",
        oov_curve=oov_curve(counts, words) if recipe.estimated_systems else {},
    )


def _hypotheses(plan: Plan, folders: Iterable[str], set_name: str) -> list[Path]:
    return [plan.root / folder / f"{set_name}.hyp" for folder in folders]


def _first_pass(plan: Plan, name: str, set_name: str, words: list[str]) -> System:
    first, *further = _hypotheses(plan, (run.own(f"decode/{name}") for run in plan.runs), set_name)
    tuned = DecodedSystem.read(first.parent).tuned[plan.dev_set(set_name)]
    controls = []
    if set_name in decoding.controlled_sets(plan, name):
        controls = _hypotheses(plan, (decoding.control_name(run, name) for run in plan.runs), set_name)
    oracle = {}
    if set_name in rescoring.rescored_sets(plan, name):
        oracle = oracle_wer(load_scores(plan.root / rescoring.lists_name(plan.runs[0], name, set_name)))
    cost = DecodingCost.read(first.parent)
    facts = {
        **_model_facts(plan, name, tuned.weights.alpha),
        **_vocabulary_facts(plan, name, words),
        "lm_weight": round(tuned.weights.lm_weight, 3),
        "insertion_penalty": round(tuned.weights.insertion_penalty, 3),
        "dev_wer": tuned.wer,
        "perplexity": tuned.perplexity,
        "real_time_factor": cost.real_time_factors[set_name],
        "memory_mb": cost.memory_mb,
    }
    return System(
        name,
        first,
        baseline=plan.baseline(name, set_name),
        facts={key: value for key, value in facts.items() if value is not None},
        dev_wer_by_alpha=dict(tuned.wer_by_alpha),
        oracle_wer=oracle,
        further_runs=further,
        family=plan.recipe.systems[name].family or _FIRST_PASS_FAMILY,
        at_baseline_weights=controls,
    )


def _without_lm(plan: Plan, set_name: str) -> System:
    """It is a family of its own, so that it takes no power from the comparisons that the recipe asks for."""
    dev = plan.dev_set(set_name)
    references = read_kaldi_text(plan.reference(dev))
    on_dev = read_kaldi_text(plan.root / no_lm.FOLDER / f"{dev}.hyp")
    errors = sum(word_errors(references[segment], words) for segment, words in on_dev.items())
    first, *further = _hypotheses(plan, [no_lm.FOLDER] * len(plan.runs), set_name)
    facts = {"dev_wer": errors / sum(len(references[segment]) for segment in on_dev)}
    return System(no_lm.shown_name(plan), first, facts=facts, further_runs=further, family=_NO_LM_FAMILY)


def _model_facts(plan: Plan, name: str, alpha: float) -> dict[str, Any]:
    system = plan.recipe.systems[name]
    facts: dict[str, Any] = {}
    if plan.recipe.acoustic_variants:
        facts["acoustic"] = system.acoustic
    if system.grammar is not None:
        facts["grammar"] = Path(system.grammar).stem
    if system.is_estimated:
        facts["order"] = system.order
    if system.is_estimated and system.scheme is not None:
        facts["scheme"] = Path(system.scheme).name
    if "scheme" in facts or system.arpa is not None:
        facts["alpha"] = alpha
    if system.membership != "uniform":
        facts["membership"] = system.membership
    facts["digits"] = system.digits
    facts["vocab_size"] = system.vocab_size
    return facts


def _vocabulary_facts(plan: Plan, name: str, words: list[str]) -> dict[str, Any]:
    """Only where the systems differ in their vocabulary."""
    systems = plan.recipe.systems
    if not (systems[name].is_estimated and words and any(system.vocab_size for system in systems.values())):
        return {}
    vocabulary = set(language_models.read_vocabulary(plan.root / language_models.vocabulary_name(plan, systems[name])))
    return {"vocabulary": len(vocabulary), "oov_rate": sum(word not in vocabulary for word in words) / len(words)}


def _second_pass(plan: Plan, name: str, set_name: str, present: list[str]) -> System:
    system = plan.recipe.rescoring.systems[name]
    first, *further = _hypotheses(plan, (run.own(f"decode/{name}") for run in plan.runs), set_name)
    tuned = load_tuned(first.parent / f"{plan.dev_set(set_name)}.weights.json")
    facts = {"factored_order": tuned.order} if tuned.order else {}
    baseline = system.baseline if system.baseline in present else system.first_pass
    controls = []
    if baseline == system.first_pass:
        controls = _hypotheses(plan, (rescoring.control_name(run, baseline) for run in plan.runs), set_name)
    return System(
        name,
        first,
        baseline=baseline,
        facts={**facts, "dev_wer": tuned.dev_wer},
        further_runs=further,
        family=system.family or _SECOND_PASS_FAMILY,
        retuned_baseline=controls,
    )
