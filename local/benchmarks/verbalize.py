"""Accuracy, speed and memory of `asrkit verbalize`, and samples and round trips of `asrkit digitize`."""

from __future__ import annotations

import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from support.measuring import argument_parser, measure_command, print_results

from asrkit.base import textio
from asrkit.numbers import LANGUAGES, NumberSpan, Verbalizer, cardinal, learn_context, ordinal
from asrkit.numbers.digitize.digitizer import digitize, spelled_numbers
from asrkit.numbers.forms.language import load_language

Row = dict[str, object]
_CONTEXT = 45
_WHOLE_NUMBER = re.compile(r"(?<![\w.,:/-])(?:0|[1-9][0-9]{0,8})(?![\w/:-]|[.,][0-9])")
_DIGITS = re.compile("[0-9]+")


class Case(NamedTuple):
    written: str
    word: str
    half: int


def read_cases(path: Path) -> list[Case]:
    """A header, then a sentence with one number in digits, a tab, and the word that its author wrote."""
    lines = islice(textio.read_lines(path), 1, None)
    return [Case(*line.split("\t"), index % 2) for index, line in enumerate(lines)]


def is_right(case: Case, convert: Callable[[str], str]) -> bool:
    """The whole sentence must come back, letter case apart. Its Roman numerals are read on both sides."""
    original = _DIGITS.sub(case.word, case.written, count=1)
    return convert(case.written).lower() == convert(original).lower()


def citation_form(language: str) -> Callable[[str], str]:
    def convert(line: str) -> str:
        return _DIGITS.sub(lambda digits: cardinal(language, int(digits[0])), line)

    return convert


def _share(results: Sequence[bool]) -> str:
    return f"{100 * sum(results) / len(results):.1f} %" if results else ""


def _accuracy_row(name: str, results: Sequence[tuple[int, bool, bool]]) -> Row:
    return {
        "language": name,
        "cases": len(results),
        "citation form": _share([plain for _, plain, _ in results]),
        "asrkit": _share([right for _, _, right in results]),
        "odd cases (development)": _share([right for half, _, right in results if half == 0]),
        "even cases (held out)": _share([right for half, _, right in results if half == 1]),
    }


def accuracy(folder: Path, learn_from: Path | None) -> Iterator[Row]:
    others = []
    for language in sorted(LANGUAGES, key=lambda code: code != "sl"):
        if not (folder / f"{language}.tsv").exists():
            continue
        cases = read_cases(folder / f"{language}.tsv")
        plain = citation_form(language)
        converters = {language: Verbalizer(language)}
        if language == "sl" and learn_from:
            model, _ = learn_context(language, textio.read_lines(learn_from))
            converters["sl, with a learned model"] = Verbalizer(language, context_model=model)
        for name, convert in converters.items():
            results = [(case.half, is_right(case, plain), is_right(case, convert)) for case in cases]
            others += results if language != "sl" else []
            yield _accuracy_row(name, results)
    yield _accuracy_row("all but sl", others)


def speed(text: Path, language: str) -> Iterator[Row]:
    """The whole command, start-up included, on the first tenth of the text and on all of it."""
    total = sum(1 for _ in textio.read_lines(text))
    for lines in (total // 10, total):
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "in.txt")
            words = 0
            with source.open("w", encoding="utf-8") as file:
                for line in islice(textio.read_lines(text), lines):
                    words += len(line.split())
                    file.write(line + "\n")
            command = [sys.executable, "-m", "asrkit", "verbalize", "--lang", language, source]
            run = measure_command([*command, "-o", Path(folder, "out.txt")], env={"OMP_NUM_THREADS": "1"})
        yield {
            "words": words,
            "CPU seconds": run.cpu_seconds,
            "wall seconds": run.wall_seconds,
            "words a CPU second": words / run.cpu_seconds,
            "peak MB": run.peak_mb,
        }


def conversions(text: Path, language: str, count: int, seed: int) -> Iterator[Row]:
    """Random conversions by `digitize` in their context, for someone to label."""
    found = [(line, span) for line in textio.read_lines(text) for span in spelled_numbers(language, line)]
    for line, span in random.Random(seed).sample(found, min(count, len(found))):
        yield {
            "before": line[max(span.start - _CONTEXT, 0) : span.start].strip(),
            "words": line[span.start : span.end],
            "digits": span.digits + ("." if span.kind == "ordinal" else ""),
            "after": line[span.end : span.end + _CONTEXT].strip(),
        }


def round_trip(text: Path, language: str) -> Iterator[Row]:
    """How many of the text's whole numbers are digits again after `verbalize` and `digitize`."""
    verbalize = Verbalizer(language)
    written: Counter[str] = Counter()
    returned: Counter[str] = Counter()
    for line in textio.read_lines(text):
        if numbers := Counter(_WHOLE_NUMBER.findall(line)):
            written += numbers
            returned += numbers & Counter(_WHOLE_NUMBER.findall(digitize(language, verbalize(line))))
    for name, is_small in (("0 to 3", True), ("from 4", False)):
        values = [value for value in written if (int(value) <= 3) == is_small]
        total = sum(written[value] for value in values)
        back = sum(returned[value] for value in values)
        yield {"values": name, "numbers": total, "back in digits": f"{100 * back / max(total, 1):.1f} %"}


def one_word_numbers(text: Path, language: str) -> Iterator[tuple[str, NumberSpan]]:
    """Those that `digitize` finds, and every "one", each with its line."""
    for line in textio.read_lines(text):
        for span in spelled_numbers(language, line, pronouns=True):
            if line[span.start : span.end].isalpha() and span.digits.isdecimal():
                yield line, span


def restored_words(text: Path, language: str) -> Iterator[Row]:
    """How often the author's word comes back, and how often the citation form would have been right."""
    verbalize = Verbalizer(language)
    ordinal_mark = "." if load_language(language).data.ordinal_marks.dot else ""
    plain: dict[str, list[bool]] = defaultdict(list)
    restored: dict[str, list[bool]] = defaultdict(list)
    for line, span in one_word_numbers(text, language):
        value = int(span.digits)
        digits = span.digits
        if span.kind == "ordinal":
            group = "ordinals"
            citation = ordinal(language, value)
            digits += ordinal_mark
        else:
            group = f"cardinal {value}" if 1 <= value <= 4 else "other cardinals"
            citation = cardinal(language, value)
        written = line[: span.start] + digits + line[span.end :]
        comes_back = verbalize(written).lower() == verbalize(line).lower()
        for name in (group, "total"):
            plain[name].append(citation == line[span.start : span.end].lower())
            restored[name].append(comes_back)
    for name in sorted(restored):
        results = restored[name]
        yield {"numerals": name, "cases": len(results), "citation form": _share(plain[name]), "asrkit": _share(results)}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--cases", type=Path, metavar="DIR", help="a folder of <language>.tsv files, for accuracy")
    parser.add_argument("--learn", type=Path, metavar="TEXT", help="Slovene text, to measure a learned model too")
    parser.add_argument("--text", type=Path, metavar="TEXT", help="running text, for speed and memory")
    parser.add_argument("--lang", default="sl", choices=LANGUAGES, help="the language of the texts")
    parser.add_argument(
        "--sample", type=Path, metavar="TEXT", help="running text, to draw conversions by digitize from"
    )
    parser.add_argument("--count", type=int, default=200, metavar="N", help="of --sample (default: 200)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of --sample (default: 0)")
    parser.add_argument("--round-trip", type=Path, metavar="TEXT", help="text with digits, to verbalize and digitize")
    parser.add_argument("--restore", type=Path, metavar="TEXT", help="running text, for accuracy on its own numerals")
    args = parser.parse_args()
    if not (args.cases or args.text or args.sample or args.round_trip or args.restore):
        parser.error("give --cases, --text, --sample, --round-trip or --restore")
    if args.cases:
        print_results("The author's word restored", list(accuracy(args.cases, args.learn)), args.json)
    if args.text:
        print_results("asrkit verbalize on one core", list(speed(args.text, args.lang)), args.json)
    if args.sample:
        rows = list(conversions(args.sample, args.lang, args.count, args.seed))
        print_results(f"Conversions by asrkit digitize, seed {args.seed}", rows, args.json)
    if args.round_trip:
        print_results("Digits to words and back", list(round_trip(args.round_trip, args.lang)), args.json)
    if args.restore:
        print_results("Words to digits and back", list(restored_words(args.restore, args.lang)), args.json)


if __name__ == "__main__":
    main()
