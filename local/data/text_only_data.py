"""Makes the inputs with which RESULTS.md measures the recipe text-only.

    local/data/text_only_data.py /usr/share/games/fillets-ng data/commonvoice-sl data/news data

data/fillets-cs.csv lists the Czech dialogues of the game Fish Fillets (GPL), from Debian's packages fillets-ng-data and
fillets-ng-data-cs. data/people-sl.csv has two of the Common Voice sample's speakers as test, and the others as dev.
data/news.txt is SentiCoref without its tags.
"""

from __future__ import annotations

import argparse
import csv
import gzip
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

# Each character has a font of its own, which thus names the speaker.
_DIALOGUE = re.compile(r'dialogId\("([^"]+)",\s*"([^"]*)",\s*"[^\n]*"\)\s*dialogStr\("([^\n]+)"\)')
_TEST_SPEAKERS = ("speaker2", "speaker3")

Row = tuple[Path, str, str, str]


def czech_rows(game: Path) -> Iterator[Row]:
    for script in sorted(game.glob("script/*/dialogs_cs.lua")):
        for name, font, text in _DIALOGUE.findall(script.read_text(encoding="utf-8")):
            audio = game / "sound" / script.parent.name / "cs" / f"{name}.ogg"
            if audio.is_file():
                yield audio, text.replace("\\n", " ").replace("\\", ""), font or "other", "train"


def slovene_rows(sample: Path) -> Iterator[Row]:
    with (sample / "validated.tsv").open(encoding="utf-8", newline="") as file:
        for clip in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            speaker = clip["client_id"]
            yield (
                sample / "clips" / clip["path"],
                clip["sentence"],
                speaker,
                "test" if speaker in _TEST_SPEAKERS else "dev",
            )


def news_text(tagged: Path) -> str:
    with gzip.open(tagged, "rt", encoding="utf-8") as file:
        words = [line.split("\t")[0] for line in file if "\t" in line]
    return re.sub(r" ([.!?]) ", r"\1\n", " ".join(words)) + "\n"


def write_table(path: Path, rows: Iterable[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("audio", "text", "speaker", "set"), *rows])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("game", "sample", "news", "out"):
        parser.add_argument(name, type=Path)
    args = parser.parse_args()
    write_table(args.out / "fillets-cs.csv", czech_rows(args.game.resolve()))
    write_table(args.out / "people-sl.csv", slovene_rows(args.sample.resolve()))
    (args.out / "news.txt").write_text(news_text(args.news / "senticoref.tagged.tsv.gz"), encoding="utf-8")


if __name__ == "__main__":
    main()
