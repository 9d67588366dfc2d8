"""The n-gram estimator against KenLM's lmplz (see support/build_lmplz.sh), and its growth with the text."""

from __future__ import annotations

import sys
import tempfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from support.measuring import Measurement, argument_parser, measure_command, measure_function, print_results

from asrkit.base import textio
from asrkit.base.storage import atomic_text, remove
from asrkit.lm.classes import load_classes
from asrkit.lm.ngram.counts import count_texts
from asrkit.lm.ngram.training import train_model
from asrkit.lm.settings import NgramSettings
from asrkit.lm.special_tokens import class_token
from asrkit.lm.store import load_model
from asrkit.lm.vocabulary import select_vocabulary
from asrkit.text.normalizer import TextSettings, normalize_files

LANGUAGE = "sl"
SCHEMES = ("WR-4", "WR-6", "END-4", "END-12", "END-12+ORD")
VOCABULARY = 60_000
HELD_OUT = 0.02
MEMORY_CAP_MB = 4096
REPLACED = 0.25
# lmplz refuses <unk> in its input, so unknown words reach it under another name.
PEER_UNKNOWN = "<oov>"

Row = dict[str, object]


class Bench:
    """Inputs are made in `work` when first needed, and their making is not timed."""

    def __init__(self, corpus: Path, work: Path, lmplz: Path | None) -> None:
        self.work = work
        self.lmplz = lmplz
        self.train = work / "train.txt"
        self.test = work / "test.txt"
        if not self.test.exists():
            normalize_files([corpus], work / "all.txt", TextSettings(language=LANGUAGE))
            lines = [f"{line}\n" for line in textio.read_lines(work / "all.txt")]
            cut = int(len(lines) * (1 - HELD_OUT))
            self.train.write_text("".join(lines[:cut]), encoding="utf-8")
            self.test.write_text("".join(lines[cut:]), encoding="utf-8")

    def trigram(self) -> list[Row]:
        import kenlm

        ours = self.work / "asrkit.arpa"
        theirs = self.work / "lmplz.arpa"
        self._train(self.test, ours)  # fills Numba's cache
        load_model(ours)
        rows = []
        for name, model, test, run in (
            ("lmplz", theirs, self._for_peer(self.test, "test"), lambda: self._lmplz("train", 3, theirs)),
            ("asrkit, Kneser-Ney", ours, self.test, lambda: self._train(self.train, ours)),
            ("asrkit, Katz", ours, self.test, lambda: self._train(self.train, ours, "katz")),
        ):
            self._for_peer(self.train, "train")
            row = _row(f"one trigram: {name}", run())
            judge = kenlm.Model(str(model))
            lines = list(textio.read_lines(test))
            perplexity = 10 ** (-sum(map(judge.score, lines)) / sum(len(line.split()) + 1 for line in lines))
            rows.append({**row, "n-grams": _ngrams(model), "perplexity": f"{perplexity:.3f}"})
        self._train(self.train, ours, "katz", "--max-ngrams", 2_500_000)
        return [*rows, {**_row("load a pruned ARPA file", measure_function(_load, ours)), "n-grams": _ngrams(ours)}]

    def table(self) -> list[Row]:
        runs = []
        for scheme in (None, *SCHEMES):
            self._for_peer(self.train, f"table-{scheme}", SCHEMES, scheme)
            runs += [self._lmplz(f"table-{scheme}", order, self.work / "lmplz.arpa") for order in (2, 3)]
        _train_table(self.test, self.work, [None])  # fills Numba's cache
        ours = measure_function(_train_table, self.train, self.work, [None, *SCHEMES])
        return [_row("12 models: lmplz", *runs), _row("12 models: asrkit", ours)]

    def growth(self) -> list[Row]:
        model = self.work / "growth.arpa"
        rows = []
        self._train(self.test, model)  # fills Numba's cache
        for millions in (10, 100):
            run = self._train(self._generated(millions), model, cap_mb=MEMORY_CAP_MB)
            rows.append({**_row(f"{millions} M generated words, 4 GB cap", run), "n-grams": _ngrams(model)})
            remove(model)
        return rows

    def _train(
        self, text: Path, model: Path, smoothing: str = "kn", *options: object, cap_mb: int | None = None
    ) -> Measurement:
        command = [sys.executable, "-m", "asrkit", "lm", "train", text, "-o", model, "--vocab-size", VOCABULARY]
        return measure_command([*command, "--smoothing", smoothing, *options], memory_cap_mb=cap_mb)

    def _lmplz(self, name: str, order: int, model: Path) -> Measurement:
        # The fallback changes nothing unless a discount is undefined, as asrkit's does.
        options = ["-o", order, "-S", "1G", "-T", self.work, "--discount_fallback", "--arpa", model]
        return measure_command([self.lmplz, *options, "--text", self.work / f"peer-{name}.txt"])

    def _for_peer(self, text: Path, name: str, schemes: tuple[str, ...] = (), scheme: str | None = None) -> Path:
        """The text with its unknown words and class members already replaced, which asrkit does in its timed run."""
        target = self.work / f"peer-{name}.txt"
        counts = self.work / "unigrams"
        if not target.exists():
            if not counts.exists():
                count_texts([self.train], counts, 1)
            token = {word: word for word in select_vocabulary(counts, VOCABULARY, schemes, LANGUAGE)}
            classes: Mapping[str, str] = load_classes(scheme, LANGUAGE) if scheme else {}
            token.update({word: class_token(label) for word, label in classes.items()})
            with atomic_text(target) as file:
                for line in textio.read_lines(text):
                    print(" ".join([token.get(word, PEER_UNKNOWN) for word in line.split()]), file=file)
        return target

    def _generated(self, millions: int) -> Path:
        """Copies of the corpus with a share of the words redrawn in each, so that new n-grams never stop coming."""
        target = self.work / f"generated-{millions}.txt"
        if not target.exists():
            tokens = self.train.read_text(encoding="utf-8").replace("\n", " \n ").split(" ")[:-1]
            number = {word: index for index, word in enumerate(Counter(tokens))}
            spelling = np.array(list(number), object)
            corpus = np.fromiter(map(number.get, tokens), np.int32)
            positions = np.flatnonzero(corpus != number["\n"])
            random = np.random.default_rng(0)
            with atomic_text(target) as file:
                for wanted in range(millions * 10**6, 0, -len(positions)):
                    copy = corpus[: positions[:wanted][-1] + 1].copy()
                    redrawn = positions[:wanted][random.random(len(positions[:wanted])) < REPLACED]
                    copy[redrawn] = corpus[random.choice(positions, len(redrawn))]
                    print(" ".join(spelling[copy].tolist()), file=file)
        return target


def _train_table(text: Path, work: Path, schemes: list[str | None]) -> None:
    """As a recipe does it. Each model is written twice: compiled, and as ARPA."""
    count_texts([text], work / "counts", 3)
    vocabulary = select_vocabulary(work / "counts", VOCABULARY, SCHEMES, LANGUAGE)
    for scheme in schemes:
        for order in (2, 3):
            settings = NgramSettings(order=order, smoothing="kn", scheme=scheme)
            train_model(work / "counts", vocabulary, settings, work / "model", language=LANGUAGE, arpa=True)


def _load(model: Path) -> None:
    load_model(model)


def _ngrams(model: Path) -> int:
    header = next(textio.read_blocks(model)).split("\\1-grams")[0]
    return sum(int(line.split("=")[1]) for line in header.splitlines() if "=" in line)


def _row(work: str, *runs: Measurement) -> Row:
    return {
        "work": work,
        "wall s": sum(run.wall_seconds for run in runs),
        "CPU s": sum(run.cpu_seconds for run in runs),
        "peak MB": max(run.peak_mb for run in runs),
    }


def main() -> None:
    parts = ["trigram", "table", "growth"]
    parser = argument_parser(__doc__)
    parser.add_argument("corpus", type=Path, help="raw Slovene text, such as slovparl.txt.xz")
    parser.add_argument("--lmplz", type=Path, help="the peer, for the parts trigram and table")
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--work", type=Path, help="keeps this corpus's prepared texts between runs; needs 10 GB")
    args = parser.parse_args()
    if args.parts != ["growth"] and not (args.lmplz and args.lmplz.is_file()):
        parser.error("--lmplz must name the program; support/build_lmplz.sh builds it")
    with tempfile.TemporaryDirectory() as temporary:
        work = args.work or Path(temporary)
        work.mkdir(parents=True, exist_ok=True)
        bench = Bench(args.corpus, work, args.lmplz.resolve() if args.lmplz else None)
        rows = [row for part in args.parts for row in getattr(bench, part)()]
    print_results("Language model estimation", rows, args.json)


if __name__ == "__main__":
    main()
