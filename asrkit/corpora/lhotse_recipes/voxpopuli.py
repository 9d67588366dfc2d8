"""VoxPopuli (Wang et al., 2021): sessions of the European Parliament, with a table of segments for each language.

`prepare_voxpopuli` downloads the table unless it lies in its output folder. It opens every file under
raw_audios/LANGUAGE, thousands of hours, and does not look in raw_audios/original, where the `asr` download goes.
"""

from __future__ import annotations

import csv
import math
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.base.textio import read_lines
from asrkit.corpora.corpus import Place
from asrkit.corpora.lhotse_recipes.download import SPLITS, KnownDownload, Row, Staged, link
from asrkit.corpora.timing import BAD_TIMES, Fault
from asrkit.formats.folders import files_under

URL = "https://dl.fbaipublicfiles.com/voxpopuli"
# Those that Lhotse reads.
_COLUMNS = ("session_id", "speaker_id", "original_text", "normed_text", "start_time", "end_time", "split", "gender")
_NO_SPEAKER = "None"
_AGAIN = "Download the table again"
_ENGLISH_NUMBER = re.compile(
    r"\b(zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|hundred|thousand|million|first|second|"
    r"third|(thir|four|fif|six|seven|eigh|nine)teen|(twen|thir|for|fif|six|seven|eigh|nine)ty)\b"
)


class VoxPopuli(KnownDownload):
    name = "VoxPopuli"
    languages = ("cs", "de", "en", "es", "et", "fi", "fr", "hr", "hu", "it", "lt", "nl", "pl", "ro", "sk", "sl")

    @property
    def _table_name(self) -> str:
        return f"asr_{self.language}.tsv.gz"

    def tables(self) -> list[Path]:
        # The corpus's own scripts put it under transcribed_data, and a browser may unpack it.
        for folder in (".", "annotations/asr", f"transcribed_data/{self.language}"):
            for name in (self._table_name, self._table_name.removesuffix(".gz")):
                if (self.folder / folder / name).is_file():
                    return [self.folder / folder / name]
        table = self.folder / self._table_name
        command = f"curl -fL -o {shlex.quote(str(table))} {URL}/annotations/asr/{self._table_name}"
        raise UserError("VoxPopuli's transcripts are missing", f"Download them with `{command}`", table)

    def how_to_get_audio(self) -> str:
        program = Path(sys.executable).with_name("lhotse")
        command = shlex.join([str(program), "download", "voxpopuli", "--subset", "asr", str(self.folder)])
        return f"Download the audio with `{command}`"

    def rows(self) -> list[Row]:
        sessions = self._sessions()
        return [self._row(cells, place, sessions) for cells, place in self._read_table()]

    def _row(self, cells: dict[str, str], place: Place, sessions: dict[str, Path]) -> Row:
        session = cells["session_id"]
        expected = self.folder / "raw_audios" / "original" / session[:4] / f"{session}_original.ogg"
        transcript = self._transcript(cells)
        seconds = _seconds_between(cells["start_time"], cells["end_time"])
        fault = None
        if cells["split"] not in SPLITS:
            fault = Fault("in no set", str(place))
        elif not transcript:
            fault = Fault("no transcript", str(place))
        elif not seconds:
            fault = Fault(BAD_TIMES, f"{place}: '{cells['start_time'][:20]}' to '{cells['end_time'][:20]}'")
        speaker = "" if cells["speaker_id"] == _NO_SPEAKER else cells["speaker_id"]
        return Row(
            id=cells.get("id_") or session,
            split=cells["split"],
            audio=sessions.get(session, expected),
            seconds=seconds,
            cells={**cells, "normed_text": transcript, "speaker_id": speaker},
            fault=fault,
        )

    def stage(self, links: Path, output_dir: Path) -> Staged:
        rows, skipped = self.usable_rows()
        with atomic_text(output_dir / self._table_name) as file:
            writer = csv.DictWriter(file, _COLUMNS, delimiter="|", extrasaction="ignore")
            writer.writeheader()
            writer.writerows(row.cells for row in rows)
        for row in rows:
            link(links / "raw_audios" / str(self.language) / row.audio.name, row.audio)
        return Staged(links, {"lang": self.language}, skipped)

    def _sessions(self) -> dict[str, Path]:
        """The table's times are those of the original sound. The language's own channel stands in for it."""
        sessions = {}
        for channel in (str(self.language), "original"):
            folder = self.folder / "raw_audios" / channel
            for file in files_under(folder) if folder.is_dir() else ():
                if file.suffix == ".ogg":
                    sessions[file.stem.removesuffix(f"_{self.language}").removesuffix("_original")] = file
        return sessions

    def _read_table(self) -> Iterator[tuple[dict[str, str], Place]]:
        (table,) = self.tables()
        reader = csv.reader(read_lines(table, self.encoding), delimiter="|")
        filled_rows = ([cell.strip() for cell in cells] for cells in reader if "".join(cells).strip())
        try:
            headings = next(filled_rows, [])
            if absent := [column for column in _COLUMNS if column not in headings]:
                raise UserError(f"not VoxPopuli's table: it has no column {absent[0]} between bars", _AGAIN, table, 1)
            for cells in filled_rows:
                place = Place(table, reader.line_num)
                if len(cells) != len(headings):
                    raise place.error(f"{len(cells)} cells under {len(headings)} headings", _AGAIN)
                yield dict(zip(headings, cells, strict=True)), place
        except csv.Error as error:
            raise UserError(f"not VoxPopuli's table: {error}", _AGAIN, table, reader.line_num) from None

    def _transcript(self, cells: dict[str, str]) -> str:
        """Lhotse takes `normed_text`, which spells digits out in English and in Croatian has lost č, ć, đ, š and ž.

        See github.com/facebookresearch/voxpopuli/issues/36. It serves only where it can have neither fault.
        """
        if cells["original_text"]:
            return cells["original_text"]
        has_foreign_number = self.language != "en" and _ENGLISH_NUMBER.search(cells["normed_text"])
        return "" if has_foreign_number or self.language == "hr" else cells["normed_text"]


def _seconds_between(start: str, end: str) -> float:
    """0 for times at which Lhotse would refuse the whole corpus."""
    try:
        is_span = 0 <= float(start) < float(end) < math.inf
    except ValueError:
        return 0.0
    return round(float(end) - float(start), 6) if is_span else 0.0
