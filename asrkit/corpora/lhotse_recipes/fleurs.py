"""FLEURS (Conneau et al., 2023): sentences that are each read by several people, who are not named.

`prepare_fleurs` makes up a speaker from each sentence's number, and takes the transcript that has lost its capitals and
punctuation, by which ordinals, dates and decimals are told. It passes over a language that is not there.
"""

from __future__ import annotations

import logging
import re
import shlex
from dataclasses import replace
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.base.textio import numbered_lines
from asrkit.corpora.corpus import Place
from asrkit.corpora.lhotse_recipes.download import SPLITS, KnownDownload, Row, Staged, link
from asrkit.numbers.forms.language import load_language

_LOCALES = """
af_za am_et ar_eg as_in ast_es az_az be_by bg_bg bn_in bs_ba ca_es ceb_ph ckb_iq cmn_hans_cn cs_cz cy_gb da_dk de_de
el_gr en_us es_419 et_ee fa_ir ff_sn fi_fi fil_ph fr_fr ga_ie gl_es gu_in ha_ng he_il hi_in hr_hr hu_hu hy_am id_id
ig_ng is_is it_it ja_jp jv_id ka_ge kam_ke kea_cv kk_kz km_kh kn_in ko_kr ky_kg lb_lu lg_ug ln_cd lo_la lt_lt luo_ke
lv_lv mi_nz mk_mk ml_in mn_mn mr_in ms_my mt_mt my_mm nb_no ne_np nl_nl nso_za ny_mw oc_fr om_et or_in pa_in pl_pl
ps_af pt_br ro_ro ru_ru sd_in sk_sk sl_si sn_zw so_so sr_rs sv_se sw_ke ta_in te_in tg_tj th_th tr_tr uk_ua umb_ao
ur_pk uz_uz vi_vn wo_sn xh_za yo_ng yue_hant_hk zu_za
"""
LOCALE_OF_LANGUAGE = {locale.partition("_")[0]: locale for locale in _LOCALES.split()}

URL = "https://huggingface.co/datasets/google/fleurs/resolve/main/data"
_COLUMNS = ("sentence", "file", "raw_text", "text", "letters", "samples", "gender")
_SAMPLE_RATE = 16000
_CYRILLIC = re.compile(r"[\u0400-\u04ff]")
_log = logging.getLogger(__name__)


class Fleurs(KnownDownload):
    name = "FLEURS"
    languages = tuple(LOCALE_OF_LANGUAGE)

    @property
    def _locale(self) -> str:
        return LOCALE_OF_LANGUAGE[str(self.language)]

    @property
    def _language_folder(self) -> Path:
        """In Lhotse's download, in a copy of the Hugging Face repository, or given itself."""
        if self.folder.name == self._locale:
            return self.folder
        candidates = [self.folder / parent / self._locale for parent in (".", "fleurs", "data")]
        return next(filter(Path.is_dir, candidates), candidates[0])

    def tables(self) -> list[Path]:
        return [self._table(split) for split in SPLITS]

    def _table(self, split: str) -> Path:
        published = self._language_folder / f"{split}.tsv"
        by_lhotse = self._language_folder.parent / "metadata" / self._locale / f"{split}.tsv"
        for table in (published, by_lhotse):
            if table.is_file():
                return table
        tables = f"{URL}/{self._locale}/{{{','.join(SPLITS)}}}.tsv"
        command = shlex.join(["curl", "-fL", "--create-dirs", "-o", str(published.with_name("#1.tsv")), tables])
        raise UserError("FLEURS's transcripts are missing", f"Download them with `{command}`", published)

    def how_to_get_audio(self) -> str:
        unpack = shlex.join(["tar", "-xz", "-C", str(self._language_folder)])
        fetch = f"curl -fL {URL}/{self._locale}/audio/$part.tar.gz"
        return f"Download the audio with `for part in {' '.join(SPLITS)}; do {fetch} | {unpack}; done`"

    def rows(self) -> list[Row]:
        return [row for split in SPLITS for row in self._rows_of(split)]

    def _rows_of(self, split: str) -> list[Row]:
        table = self._table(split)
        clips = self._language_folder / "audio" / split
        if not clips.is_dir():
            clips = self._language_folder / split
        rows = []
        lines_by_file: dict[str, int] = {}
        for number, line in numbered_lines(table, self.encoding):
            place = Place(table, number)
            values = [value.strip() for value in line.strip().split("\t")]
            cells = dict(zip(_COLUMNS, values, strict=False))
            if len(values) != len(_COLUMNS) or not re.fullmatch("[0-9]{1,12}", cells["samples"]):
                cause = f"not a row of FLEURS, which has between tabs: {', '.join(_COLUMNS)}"
                raise place.error(cause, "Download the table again")
            audio = clips / cells["file"]
            if (first := lines_by_file.setdefault(audio.stem, number)) != number:
                raise place.error(f"{cells['file']} is already on line {first}", "Remove one of the two rows")
            rows.append(Row(audio.stem, split, audio, int(cells["samples"]) / _SAMPLE_RATE, cells))
        return rows

    def stage(self, links: Path, output_dir: Path) -> Staged:
        rows, skipped = self.usable_rows(part_prefix=f"{self._locale}/")
        if self.language == "sr":
            rows = _in_one_script(rows)
        for split in SPLITS:
            with atomic_text(links / "metadata" / self._locale / f"{split}.tsv") as file:
                for row in rows:
                    if row.split == split:
                        cells = {**row.cells, "text": row.cells["raw_text"] or row.cells["text"]}
                        file.write("\t".join(cells.values()) + "\n")
                        link(links / self._locale / split / f"{row.id}.wav", row.audio)
        return Staged(links, {"languages": self._locale}, skipped, names_speakers=False)


def _in_one_script(rows: list[Row]) -> list[Row]:
    """Serbian has two scripts, and a word in the other one would count as an error."""
    is_cyrillic = [_CYRILLIC.search(row.cells["raw_text"]) is not None for row in rows]
    mostly_cyrillic = 2 * sum(is_cyrillic) >= len(rows)
    serbian = load_language("sr")
    transliterate = serbian.to_cyrillic if mostly_cyrillic else serbian.to_latin
    unified = []
    for row, row_is_cyrillic in zip(rows, is_cyrillic, strict=True):
        if row_is_cyrillic != mostly_cyrillic:
            row = replace(row, cells={**row.cells, "raw_text": transliterate(row.cells["raw_text"])})
        unified.append(row)
    if changed := is_cyrillic.count(not mostly_cyrillic):
        script = "Cyrillic" if mostly_cyrillic else "Latin"
        _log.warning("%d Serbian transcripts are put into the %s script of the others", changed, script)
    return unified
