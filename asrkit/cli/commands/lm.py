"""`asrkit lm train`, `asrkit lm mix` and `asrkit lm ppl`."""

from __future__ import annotations

import argparse
import dataclasses
import json
import logging
import math
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.base.storage import PARTIAL_PREFIX
from asrkit.cli.help_text import add_actions, describe
from asrkit.cli.lm_options import MODEL_HELP, add_membership
from asrkit.cli.options import add_encoding, add_jobs, add_json, positive_int
from asrkit.cli.text_options import add_text_format
from asrkit.lm.settings import DEFAULT_MEMORY_MB, MAX_ORDER, NgramSettings
from asrkit.text.prose import prose_blocks

if TYPE_CHECKING:
    from asrkit.lm.ngram.training import Estimate

_TEXT_HELP = "a sentence a line, compressed or not; - is standard input"
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "An n-gram language model gives the probability of a word from the few words before it. These commands read "
        "and write such models as ARPA files, the text format that KenLM, SRILM and Kaldi use too.",
        examples=["asrkit lm train news.txt -o news.arpa", "asrkit lm ppl news.arpa test.txt"],
    )
    actions = add_actions(parser)
    _add_train(actions.add_parser("train", help="learn a model from text"))
    _add_mix(actions.add_parser("mix", help="make one model from several"))
    _add_ppl(actions.add_parser("ppl", help="measure how well a model predicts a text"))


def _add_train(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Count the n-grams of a text, which are its runs of up to n words, and write a language model as an ARPA "
        "file, the usual text format for them. Without --normalize, the text's words are taken as they are.",
        examples=[
            "asrkit lm train news.txt -o news.arpa --smoothing kn --vocab-size 60000",
            "asrkit lm train raw.txt.xz -o end12.arpa --normalize --lang sl --scheme END-12",
        ],
    )
    add = parser.add_argument
    defaults = NgramSettings()
    add("texts", nargs="+", metavar="TEXT", help=f"the training text: {_TEXT_HELP}")
    _add_output(parser)
    add(
        "--order",
        type=int,
        default=defaults.order,
        metavar="N",
        help=f"words in the longest n-grams, 1 to {MAX_ORDER} (default: %(default)s)",
    )
    add(
        "--smoothing",
        choices=("katz", "kn"),
        default=defaults.smoothing,
        help="how unseen n-grams get a probability: by Katz back-off, or by Kneser-Ney, which mostly predicts better "
        "(default: %(default)s)",
    )
    add(
        "--memory-mb",
        type=positive_int,
        default=DEFAULT_MEMORY_MB,
        metavar="N",
        help="about the memory to work in; what does not fit goes to files beside the output (default: %(default)s)",
    )
    _add_vocabulary(parser)
    _add_pruning(parser).add_argument(
        "--cutoffs",
        type=int,
        nargs="+",
        default=(),
        metavar="N",
        help="drop n-grams seen at most this often, with a number for each length: 0 0 1 drops the runs of three "
        "words that were seen once",
    )
    description = "With either flag, each text gets a model and these are mixed. By default the texts are pooled."
    _add_weights(parser.add_argument_group("several texts", description), "text", required=False)
    _add_text_options(parser)


def _add_mix(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Make one language model whose probabilities are a weighted mean of several models' (linear interpolation). "
        "All are ARPA files, the usual text format of n-gram models, and may come from any toolkit.",
        examples=[
            "asrkit lm mix news.arpa talk.arpa --dev dev.txt -o mixed.arpa",
            "asrkit lm mix news.arpa talk.arpa --weights 0.7 0.3 -o mixed.arpa",
        ],
    )
    parser.add_argument("models", nargs="+", metavar="MODEL", help="the models; their words and orders may differ")
    _add_output(parser)
    _add_weights(parser, "model", required=True)
    _add_pruning(parser)
    _add_text_options(parser)


def _add_ppl(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print how many of a text's words a model lacks (OOV: out of vocabulary), and its perplexity: among how many "
        "equally likely words it chooses, in effect, at each word. Lower is better, among models with the same words.",
        examples=["asrkit lm ppl news.arpa test.txt"],
    )
    parser.add_argument("model", metavar="MODEL", help=MODEL_HELP)
    parser.add_argument("text", metavar="TEXT", help=f"the text to predict: {_TEXT_HELP}")
    add_membership(parser)
    add_json(parser)
    _add_text_options(parser)


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="M.arpa", help="the file to write; may end in .gz or .xz"
    )


def _add_vocabulary(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("vocabulary").add_argument
    add(
        "--vocab-size",
        type=positive_int,
        metavar="N",
        help="keep the N most frequent words, and those of --scheme (default: every word)",
    )
    add("--only-words", metavar="FILE", help="keep no word that is not in this list")
    add("--extra-words", metavar="FILE", help="add the words in this list, even if the text lacks them")
    add(
        "--scheme",
        metavar="S",
        help="count the words of a class as one: a scheme such as END-12, which sorts the number words of --lang by "
        "size and ending, or a file of class<TAB>word lines; see `asrkit classes --help` (default: no classes)",
    )


def _add_pruning(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("a smaller model", "By default, every n-gram is kept.")
    group.add_argument(
        "--prune-threshold",
        type=float,
        metavar="T",
        help="drop each n-gram without which the model predicts worse by less than this share, such as 1e-7 "
        "(entropy pruning)",
    )
    group.add_argument("--max-ngrams", type=positive_int, metavar="N", help="prune in that way until N are left")
    return group


def _add_weights(parser: argparse._ActionsContainer, part: str, *, required: bool) -> None:
    add = parser.add_mutually_exclusive_group(required=required).add_argument
    add("--dev", metavar="TEXT", help=f"weigh each {part} so that the mixture best predicts this text")
    add("--weights", type=float, nargs="+", metavar="W", help=f"or give each {part}'s weight, in their order")


def _add_text_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading text")
    group.add_argument(
        "--normalize", action="store_true", help="split sentences, spell out numbers, and drop case and punctuation"
    )
    group.add_argument("--lang", metavar="L", help="the language, such as sl, whose number words are used")
    add_text_format(group)
    add_encoding(group)
    add_jobs(group)


def run(args: argparse.Namespace) -> None:
    commands = {"train": _train, "mix": _mix, "ppl": _print_perplexity}
    commands[args.action](args)


def _settings(args: argparse.Namespace) -> NgramSettings:
    given = {name: value for name, value in vars(args).items() if name in NgramSettings.model_fields}
    try:
        return NgramSettings(**given, interpolate=bool(args.dev or args.weights))
    except ValidationError as error:
        fault = error.errors()[0]
        flag = str(fault["loc"][0]).replace("_", "-")
        raise UserError(f"--{flag}: {fault['msg'].removeprefix('Value error, ')}") from None


def _is_stream(path: Path) -> bool:
    return path.parent == Path("/dev") or (path.exists() and not path.is_file())


def _check_files(output: Path, inputs: Sequence[str], other_inputs: Sequence[str | None]) -> None:
    """Before the long work starts."""
    if output.is_dir():
        raise UserError("the output is a folder", "Name a file, such as model.arpa", output)
    for source in filter(None, (*inputs, *other_inputs)):
        if Path(source).is_file() and output.exists() and output.samefile(source):
            raise UserError("the output would overwrite an input", "Choose another name", output)
    for source in inputs:
        if source != textio.STDIN and not Path(source).exists():
            raise UserError("no such file", "Check the path", source)


def _check_room_for_classes(output: Path) -> None:
    if _is_stream(output):
        raise UserError("a class model needs a second file beside it", "Write it to an ordinary file", output)


@contextmanager
def _work_folder(output: Path) -> Iterator[Path]:
    """Beside the output, because the system's temporary folder is often small or in memory."""
    beside = None if _is_stream(output) else output.resolve().parent
    if beside:
        beside.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=PARTIAL_PREFIX, dir=beside) as name:
        yield Path(name)


def _named_text(source: str, args: argparse.Namespace, work: Path) -> tuple[str, Iterable[str]]:
    name = textio.display_name(source)
    if not args.normalize:
        return name, prose_blocks(source, args.encoding, args.text_format)
    from asrkit.text.normalizer import normalize_files
    from asrkit.text.settings import TextSettings

    target = Path(tempfile.mkdtemp(dir=work), "text")
    settings = TextSettings(language=args.lang)
    done = normalize_files(
        [source], target, settings, encoding=args.encoding, text_format=args.text_format, jobs=args.jobs
    )
    if done.dropped:
        _log.warning("%s: dropped %d tokens whose digits could not be spelt out", name, done.dropped)
    return name, textio.read_blocks(target)


def _read_dev(args: argparse.Namespace, work: Path) -> list[list[str]] | None:
    from asrkit.lm.perplexity import word_lists

    if not args.dev:
        return None
    name, blocks = _named_text(args.dev, args, work)
    return list(word_lists(name, blocks))


def _read_words(path: str, encoding: str | None) -> list[str]:
    words = [word for block in textio.read_blocks(path, encoding) for word in block.split()]
    if not words:
        raise UserError("no words in the list", "Write one word a line", textio.display_name(path))
    return words


def _train(args: argparse.Namespace) -> None:
    settings = _settings(args)
    _check_files(args.output, args.texts, [args.dev, args.only_words, args.extra_words, args.scheme])
    if args.scheme:
        _check_room_for_classes(args.output)
    from asrkit.lm import classes, vocabulary
    from asrkit.lm.ngram import counts, training
    from asrkit.lm.ngram.scratch import Scratch

    training.check_mixture(settings, len(args.texts), bool(args.dev))
    word_class = classes.load_classes(args.scheme, args.lang, args.encoding) if args.scheme else {}
    only = set(_read_words(args.only_words, args.encoding)) if args.only_words else None
    extra = _read_words(args.extra_words, args.encoding) if args.extra_words else []
    extra += [word for word in word_class if only is None or word in only]
    with _work_folder(args.output) as work:
        dev = _read_dev(args, work)
        texts = [_named_text(source, args, work) for source in args.texts]
        counts.count_blocks(texts, work / "counts", settings.order, args.memory_mb)
        words = vocabulary.select_vocabulary(work / "counts", args.vocab_size, only=only, extra=extra)
        scratch = Scratch(work, args.memory_mb)
        model = training.estimate(counts.load_counts(work / "counts"), words, word_class, settings, dev, scratch)
        _write_model(model, args.output)


def _mix(args: argparse.Namespace) -> None:
    settings = _settings(args)
    _check_files(args.output, args.models, [args.dev])
    from asrkit.lm.arpa_mixture import mix_models
    from asrkit.lm.ngram.scratch import Scratch

    with _work_folder(args.output) as work:
        model = mix_models(args.models, settings, _read_dev(args, work), Scratch(work), args.encoding)
        if model.members:
            _check_room_for_classes(args.output)
        _write_model(model, args.output)


def _write_model(model: Estimate, output: Path) -> None:
    model.write_arpa(output)
    sizes = ", ".join(f"{size:,} {order}-grams" for order, size in enumerate(model.trie.sizes, 1))
    _log.info("%s: %s words, %s", output, f"{model.summary()['words']:,}", sizes)


def _print_perplexity(args: argparse.Namespace) -> None:
    from asrkit.lm.perplexity import load_scorer, measure_perplexity, word_lists

    scorer = load_scorer(args.model, args.membership, args.encoding)
    with tempfile.TemporaryDirectory() as work:
        name, blocks = _named_text(args.text, args, Path(work))
        result = measure_perplexity(scorer, word_lists(name, blocks), name)
    if args.json:
        # JSON has no infinity.
        fields = {key: None if value == math.inf else value for key, value in dataclasses.asdict(result).items()}
        print(json.dumps(fields, indent=1))
        return
    print(f"{result.sentences} sentences, {result.words} words, {result.oov} OOV ({100 * result.oov_rate:.2f} %)")
    if result.perplexity is None:
        print("no perplexity, because the model knows none of the words")
    elif result.perplexity_with_oov == math.inf:
        print(f"perplexity {result.perplexity:.2f} without OOVs; none with them, because the model has no <unk>")
    else:
        print(f"perplexity {result.perplexity:.2f} without OOVs, {result.perplexity_with_oov:.2f} with them as <unk>")
