"""Measures the tagger, the search for back-off paths, and rescoring.

tagger --train A.conllu B.conllu --test T.conllu --output TAGGER [--news NEWS --skip IDS] [--udpipe N]
search --train A.conllu B.conllu --test T.conllu --output MODELS
rescore LISTS.nbest.npz --reference TEXT --audio-seconds S --tagger TAGGER --factored MODELS
"""

from __future__ import annotations

import argparse
import re
import tempfile
import time
from pathlib import Path
from typing import Any

from support.measuring import argument_parser, measure_function, print_results

from asrkit.base import textio
from asrkit.lm.factored.factors import KIND_NAMES
from asrkit.lm.factored.model import load_factored
from asrkit.lm.factored.perplexity import perplexities
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.factored.training import train_factored
from asrkit.lm.factored.training_text import gather_text
from asrkit.rescoring.scores import load_scores, score_nbest
from asrkit.rescoring.systems import pick, tune_system
from asrkit.tagger.model import load_tagger
from asrkit.tagger.tagged_text import AnnotatedWord, read_tagged
from asrkit.tagger.training import measure_tagger, train_tagger

Row = dict[str, Any]


def _sentences(files: list[Path]) -> list[list[AnnotatedWord]]:
    text = read_tagged(files)
    return [sentence for file in text.files for sentence in file.spell(text.words)]


def _without_documents(source: Path, skipped: Path, out: Path) -> Path:
    ids = set(textio.read_text(skipped).split())
    documents = re.split(r"(?m)^(?=# newdoc id)", textio.read_text(source))[1:]
    out.write_text("".join(text for text in documents if text.split("\n", 1)[0].split()[-1] not in ids), "utf-8")
    return out


def _tagger_row(name: str, pos: float, tag: float, lemma: float, training: float, speed: float) -> Row:
    shares = {"Part of speech %": pos, "Full tag %": tag, "Lemma %": lemma}
    percents = {column: f"{100 * share:.2f}" for column, share in shares.items()}
    return {"Tagger": name, **percents, "Training CPU s": training, "Words/s, running text": speed}


def _own_tagger(train: list[Path], lexicon: list[Path], test: Path, output: Path) -> Row:
    start = time.process_time()
    train_tagger(train, output, lexicon=lexicon)
    training = time.process_time() - start
    tagger = load_tagger(output)
    words = [[word.form for word in sentence] for sentence in _sentences([test])]
    tagger.analyse(words[:1])
    start = time.process_time()
    tagger.analyse(words)
    seconds = time.process_time() - start
    found = measure_tagger(tagger, [test])
    return _tagger_row("asrkit", found.part_of_speech, found.full_tag, found.lemma, training, found.words / seconds)


def _udpipe(train: list[Path], test: Path, iterations: int, model_file: Path) -> Row:
    from ufal import udpipe

    def converted(text: list[list[AnnotatedWord]], with_answers: bool) -> Any:
        sentences = udpipe.Sentences()
        for words in text:
            sentence = udpipe.Sentence()
            for form, lemma, tag in words:
                word = sentence.addWord(form)
                if with_answers:
                    word.lemma = lemma
                    word.upostag = tag[0]
                    word.xpostag = tag
            sentences.append(sentence)
        return sentences

    options = f"iterations={iterations};use_feats=0;provide_feats=0"
    start = time.process_time()
    examples = converted(_sentences(train), with_answers=True)
    model_file.write_bytes(
        udpipe.Trainer.train("morphodita_parsito", examples, udpipe.Sentences(), "none", options, "none")
    )
    training = time.process_time() - start
    model = udpipe.Model.load(str(model_file))
    truth = _sentences([test])
    guesses = converted(truth, with_answers=False)
    hits = []
    seconds = 0.0
    for words, guess in zip(truth, guesses, strict=True):
        start = time.process_time()
        model.tag(guess, model.DEFAULT)
        seconds += time.process_time() - start
        guessed_words = list(guess.words)[1:]  # the first is the root of the tree
        for word, guessed in zip(words, guessed_words, strict=True):
            hits.append((word.tag[0] == guessed.xpostag[:1], word.tag == guessed.xpostag, word.lemma == guessed.lemma))
    pos, tag, lemma = (sum(column) / len(hits) for column in zip(*hits, strict=True))
    return _tagger_row(f"UDPipe 1, {iterations} iterations", pos, tag, lemma, training, len(hits) / seconds)


def bench_tagger(args: argparse.Namespace, scratch: Path) -> None:
    train = list(args.train)
    if args.news:
        train.append(_without_documents(args.news, args.skip, scratch / "news.tsv"))
    rows = [_own_tagger(train, args.lexicon, args.test, args.output)]
    if args.udpipe:
        rows.append(_udpipe(train, args.test, args.udpipe, scratch / "udpipe"))
    print_results("Tagging lower-case text without punctuation", rows, args.json)


def bench_search(args: argparse.Namespace, scratch: Path) -> None:
    settings = FactoredSettings(min_gain=args.min_gain)
    cost = measure_function(train_factored, args.output, settings, tagged=args.train, jobs=args.jobs)
    cost_row = {"Jobs": args.jobs, "Wall s": cost.wall_seconds, "CPU s": cost.cpu_seconds, "Peak MB": cost.peak_mb}
    print_results("The whole search, to order 5 for all three factors", [cost_row], args.json)
    forms, tags, (text,) = gather_text([args.test], [], None, 10**9, None)
    found = perplexities(load_factored(args.output), forms, tags, text)
    rows = []
    for order in range(1, settings.order + 1):
        row: Row = {"Order": order}
        for kind in KIND_NAMES:
            for label, prefix in (("fixed", "fixed-"), ("by context", "")):
                perplexity = found.models.get(f"{prefix}{kind}{order}")
                row[f"{kind}, {label}"] = None if perplexity is None else f"{perplexity:.3f}"
        rows.append(row)
    print_results(f"Perplexity on {found.words:,} words, {found.unknown_words:,} of them unknown", rows, args.json)


def _rescore(args: argparse.Namespace, out: Path) -> tuple[int, int]:
    word_models = {"word-model": args.word_model} if args.word_model else {}
    models = {"factored": args.factored, "tagger": args.tagger, "word_models": word_models}
    score_nbest(args.nbest, out, **models, reference=args.reference)
    lists = load_scores(out)
    pick(lists, tune_system(lists, [*KIND_NAMES, *word_models]).weights)
    return len(lists.hypotheses) // len(lists.ids), len(lists.hypotheses.tokens)


def bench_rescore(args: argparse.Namespace, scratch: Path) -> None:
    cost = measure_function(_rescore, args, scratch / "scored")
    hypotheses_per_list, words = cost.output
    row = {
        "Audio s": args.audio_seconds,
        "Hypotheses a list": hypotheses_per_list,
        "Words": words,
        "CPU s": cost.cpu_seconds,
        "Real-time factor": cost.cpu_seconds / args.audio_seconds,
        "Peak MB": cost.peak_mb,
    }
    print_results("Loading, tagging, scoring with 16 factored models, tuning and picking", [row], args.json)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parts = parser.add_subparsers(required=True)
    tagger, search, rescore = (parts.add_parser(name) for name in ("tagger", "search", "rescore"))
    for part, bench in ((tagger, bench_tagger), (search, bench_search), (rescore, bench_rescore)):
        part.set_defaults(bench=bench)
    for part in (tagger, search):
        part.add_argument("--train", type=Path, nargs="+", required=True)
        part.add_argument("--test", type=Path, required=True)
        part.add_argument("--output", type=Path, required=True, help="folder for the trained model")
    tagger.add_argument("--lexicon", type=Path, nargs="+", default=[])
    tagger.add_argument("--news", type=Path, help="more training text, in documents")
    tagger.add_argument("--skip", type=Path, help="ids of the --news documents to leave out")
    tagger.add_argument("--udpipe", type=int, metavar="ITERATIONS", help="compare with the ufal.udpipe package")
    search.add_argument("--jobs", type=int, default=2)
    search.add_argument("--min-gain", type=float, default=FactoredSettings().min_gain)
    rescore.add_argument("nbest", type=Path)
    for name in ("--reference", "--tagger", "--factored"):
        rescore.add_argument(name, type=Path, required=True)
    rescore.add_argument("--word-model", type=Path)
    rescore.add_argument("--audio-seconds", type=float, required=True)
    args = parser.parse_args()
    if getattr(args, "news", None) and not args.skip:
        parser.error("--news needs --skip")
    with tempfile.TemporaryDirectory() as scratch:
        args.bench(args, Path(scratch))


if __name__ == "__main__":
    main()
