"""A number file against the numerals that a text spells out, in both directions.

The text's numerals are found by stems that you give, not by the file. That also finds other words, so the leftovers
are listed for someone to label.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from support.measuring import argument_parser, print_results

from asrkit.base import textio
from asrkit.numbers import LANGUAGES, NumeralForm, find_numbers, numeral, numeral_forms
from asrkit.numbers.forms.language import load_language

Row = dict[str, object]
_WORD = re.compile(r"[^\W\d_]+(?:'[^\W\d_]+)*")
_LONGEST_ENDING = 5


def count_words(text: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    for line in textio.read_lines(text):
        counts.update(_WORD.findall(line.lower()))
    return counts


def generated_forms(language: str) -> list[NumeralForm]:
    values = [*range(1000), *load_language(language).scales]
    return numeral_forms(language, "cardinal", values) + numeral_forms(language, "ordinal", values)


def candidates(counts: Counter[str], stems: Sequence[str]) -> Counter[str]:
    """The words that start with a stem and have one just before their ending. It may be the same one."""
    any_stem = "|".join(map(re.escape, stems))
    last_stem = re.compile(rf"(?:{any_stem})\w{{0,{_LONGEST_ENDING}}}$")
    starts = tuple(stems)
    return Counter(
        {word: count for word, count in counts.items() if word.startswith(starts) and last_stem.search(word)}
    )


def coverage(language: str, found: Counter[str], generated: set[str]) -> Iterator[Row]:
    groups: dict[str, Counter[str]] = {"generated": Counter(), "only understood": Counter(), "left over": Counter()}
    for word, count in found.items():
        if word in generated:
            groups["generated"][word] = count
        elif numeral(language, word) or find_numbers(language, [word]):
            groups["only understood"][word] = count
        else:
            groups["left over"][word] = count
    for name, words in groups.items():
        listed = "" if name == "generated" else " ".join(f"{word}:{words[word]}" for word in sorted(words))
        yield {"words": name, "tokens": words.total(), "types": len(words), "list": listed}


def unseen_forms(forms: Sequence[NumeralForm], counts: Counter[str], fewest_tokens: int) -> Iterator[Row]:
    """For each frequent number, the forms that the text never has."""
    words_of: dict[tuple[str, int], list[str]] = {}
    for form in forms:
        words_of.setdefault((form.kind, form.value), []).append(form.word)
    for (kind, value), words in words_of.items():
        tokens = sum(counts[word] for word in words)
        if tokens >= fewest_tokens:
            unseen = " ".join(word for word in words if not counts[word])
            yield {"kind": kind, "value": value, "tokens": tokens, "forms": len(words), "never seen": unseen}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("text", type=Path, help="running text")
    parser.add_argument("--lang", required=True, choices=LANGUAGES)
    parser.add_argument("--stems", required=True, nargs="+", metavar="STEM", help="beginnings of numerals, lower case")
    parser.add_argument(
        "--frequent", type=int, default=100, metavar="N", help="the tokens that make a number frequent (default: 100)"
    )
    args = parser.parse_args()
    counts = count_words(args.text)
    forms = generated_forms(args.lang)
    rows = coverage(args.lang, candidates(counts, args.stems), {form.word for form in forms})
    print_results("Words with a numeral's stem", list(rows), args.json)
    print_results("Forms of frequent numbers", list(unseen_forms(forms, counts, args.frequent)), args.json)


if __name__ == "__main__":
    main()
