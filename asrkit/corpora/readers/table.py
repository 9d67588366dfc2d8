"""Tables and JSON lines with an audio file and its text on each row.

That covers NeMo's and ParlaSpeech's manifests, and the metadata files of Hugging Face's audio folders.

- The sets come from a `set` column, from the tables' names (train.tsv, val_manifest.json, test/metadata.csv), or from
  the audio's folders.
- If no audio is where the table says, the ends of its paths are tried in the table's folder, the one above and those
  inside.
- A duration gives the end of a part. That of a whole file is only compared with the audio.
- Times that lie outside a file of just their length are those of the recording that it was cut from, and are not used.

`asrkit.formats.headings` lists the accepted headings.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path, PurePosixPath

from asrkit.base.errors import UserError, some
from asrkit.corpora.audio import SUFFIXES, find_audio, is_file
from asrkit.corpora.corpus import Corpus, Place, Segment, as_id, merge
from asrkit.corpora.layout import (
    as_set_name,
    find_sets,
    is_set_name,
    locate,
    sets_of_folders,
    shared_depth,
    warn_of_unused,
)
from asrkit.corpora.readers.support.audio_rows import is_listing, read_listing
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.detect import detect_format
from asrkit.formats.folders import files_under, format_suffix
from asrkit.formats.tables import heading_key

_SUFFIXES = ("csv", "tsv", "jsonl", "json")
# Words in a file's name that say what it is, and not which set.
_FILLER = re.compile(r"[_-](manifest|metadata|set|split|data|list)$", re.IGNORECASE)
_FILES_TO_SEARCH_BY = 20


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    if not source.is_dir():
        if settings.sets:
            cause = "sets are named, but the corpus is one table"
            raise UserError(cause, "Give the folder of the sets' tables", source)
        return _read_table(source, None, encoding)
    tables = find_tables(source, encoding)
    # A manifest beside tables is most likely made from them.
    preferred = [table for table in tables if not format_suffix(table).startswith("json")] or tables
    sets = find_sets(source, settings, ()) or _sets_by_name(preferred, source) or _sets_by_name(tables, source)
    if sets:
        sets = {name: _table_in(path, encoding) for name, path in sets.items()}
        warn_of_unused(tables, sets)
        return merge({name: _read_table(table, name, encoding) for name, table in sets.items()})
    if len(preferred) > 1 and all(map(_is_metadata, preferred)):
        warn_of_unused(tables, {str(table): table for table in preferred})
        return _read_metadata_files(preferred, source, encoding)
    table = preferred[0] if len(preferred) == 1 else _table_in(source, encoding)
    warn_of_unused(tables, {"": table})
    return _read_table(table, None, encoding)


def find_tables(folder: Path, encoding: str | None) -> list[Path]:
    """The tables in a folder, or else those that describe its subfolders."""
    by_depth = defaultdict(list)
    for path in files_under(folder):
        depth = len(path.relative_to(folder).parts)
        if format_suffix(path) in _SUFFIXES and (depth < 3 or (depth == 3 and _is_metadata(path))):
            by_depth[depth].append(path)
    found = ([path for path in by_depth[depth] if _is_table(path, encoding)] for depth in sorted(by_depth))
    return next(filter(None, found), [])


def _is_table(path: Path, encoding: str | None) -> bool:
    # A set's table must not be passed over for a fault in it. But train_results.json is no table.
    is_meant_as_table = is_set_name(_stem(path)) or _is_metadata(path)
    if is_meant_as_table and (format_suffix(path) != "json" or detect_format(path, encoding).format == "jsonl"):
        return True
    return is_listing(path, encoding)


def _stem(table: Path) -> str:
    return table.name.partition(".")[0]


def _table_in(path: Path, encoding: str | None) -> Path:
    if not path.is_dir():
        return path
    # If none is fit, reading the only one there is will say what is wrong with it.
    tables = find_tables(path, encoding) or [file for file in path.iterdir() if format_suffix(file) in _SUFFIXES]
    if len(tables) != 1:
        remedy = "Give one table, or name the sets' tables train.tsv, dev.tsv and test.tsv, or use --sets (corpus.sets)"
        raise UserError(f"{len(tables)} tables here, and none is named after a set", remedy, path)
    return tables[0]


def _is_metadata(table: Path) -> bool:
    return table.name.lower().startswith("metadata.")


def _sets_by_name(tables: Sequence[Path], source: Path) -> dict[str, Path]:
    """From names such as dev.csv, val.csv and dev_manifest.json, or failing those, an4_dev.json and dev/all.csv."""
    stems = {_stem(table) for table in tables}
    names = {}
    for table in tables:
        stem = _stem(table)
        name = as_set_name(stem if "train" in stems else _FILLER.sub("", stem))
        if name and (name == stem or name not in stems):
            names[table] = name
    if not names:
        names = {table: name for table in tables if (name := _set_in_path(table.relative_to(source)))}
        if len(set(names.values())) < 2:  # one such name may be chance
            return {}
    sets: dict[str, Path] = {}
    for table, name in names.items():
        if sets.setdefault(name, table) != table:
            cause = f"both {sets[name].relative_to(source)} and {table.relative_to(source)} could be set '{name}'"
            raise UserError(cause, "Choose with --sets (in a recipe: corpus.sets)", source)
    return sets


def _set_in_path(table: Path) -> str | None:
    """From the nearest folder that is named like a set, or else from a word of the file's name."""
    for word in [*reversed(table.parent.parts), *re.split(r"[_.-]", table.name)]:
        if name := as_set_name(word):
            return name
    return None


def _read_metadata_files(tables: Sequence[Path], source: Path, encoding: str | None) -> Corpus:
    """Subfolders that are not sets, each with its own metadata."""
    names = ["-".join(table.parent.relative_to(source).parts) for table in tables]
    if len(set(names)) < len(names):
        raise UserError(f"a folder has several of {some(tables)}", "Keep one metadata file in each", source)
    return merge({as_id(name): _read_table(table, None, encoding) for name, table in zip(names, tables, strict=True)})


def _read_table(table: Path, set_name: str | None, encoding: str | None) -> Corpus:
    listing = read_listing(table, encoding)
    clips = listing.segments
    corpus = Corpus(files=[table], notes=[f"{table}: {note}" for note in listing.notes], readings=[listing.describe()])
    files = {clip.recording: PurePosixPath(clip.recording.replace("\\", "/")) for clip in clips}
    paths = _locate_all(files, table, corpus)
    recordings = _recording_names(files, paths)
    rows_per_file = Counter(clip.recording for clip in clips)
    timed_files = {clip.recording for clip in clips if clip.start is not None}
    folder_sets = {}
    if set_name is None and not any(clip.set for clip in clips):
        folder_sets = _sets_of_files(files)

    names_starts = heading_key(listing.columns.get("start", "")) == "start"
    for clip in clips:
        place = Place(table, clip.line)
        recording = recordings[clip.recording]
        corpus.add_audio(recording, paths[clip.recording], place)
        start = clip.start or 0.0
        end = clip.end
        # NeMo leaves out an offset of 0. In a file that no row cuts, a duration only describes the audio.
        if end is None and clip.duration and clip.recording in timed_files:
            end = start + clip.duration
        is_part = clip.recording in timed_files and (rows_per_file[clip.recording] > 1 or names_starts)
        segment = Segment(
            as_id(clip.id) or (corpus.timed_id(recording, start) if is_part else recording),
            recording,
            clip.text,
            place,
            set_name or _named_set(clip.set, place) or folder_sets.get(clip.recording),
            start=start,
            end=end,
            speaker=clip.speaker or None,
            gender=clip.gender,
            condition=clip.condition,
            stated_duration=clip.duration if end is None else None,
        )
        corpus.segments.append(segment)
    return corpus


def _named_set(written: str, place: Place) -> str | None:
    name = as_set_name(written.lower())
    if written and name is None:
        raise place.error(f"'{written[:40]}' is not a set", "Use train, dev, test, or a name like test_news")
    return name


def _sets_of_files(files: dict[str, PurePosixPath]) -> dict[str, str]:
    """The folders that all files share, such as /home/test/, tell nothing."""
    shared = shared_depth(file.parent.parts for file in files.values())
    return sets_of_folders({written: file.parent.parts[shared:] for written, file in files.items()})


def _recording_names(files: dict[str, PurePosixPath], paths: dict[str, Path]) -> dict[str, str]:
    """The file's name without its suffix, or its whole path where that name recurs."""
    stems = {}
    for written, file in files.items():
        lacks_suffix = file.name == paths[written].stem
        stems[written] = file.name if lacks_suffix else file.stem
    uses = Counter(stems.values())
    names = {}
    for written, stem in stems.items():
        whole_path = "-".join(files[written].parts).lstrip("/-")
        names[written] = as_id(stem if uses[stem] == 1 else whole_path)
    return names


def _locate_all(files: dict[str, PurePosixPath], table: Path, corpus: Corpus) -> dict[str, Path]:
    paths = {written: _with_suffix(locate(written, [table.parent, Path.cwd()])) for written in files}
    if not paths or any(map(is_file, paths.values())):
        return paths
    moved = _find_moved(files.values(), table)
    if moved is None:
        return paths
    folder, dropped = moved
    corpus.notes.append(f"{table}: the audio is not where it says, and is taken from {folder}")
    return {written: _with_suffix(folder.joinpath(*file.parts[dropped:])) for written, file in files.items()}


def _with_suffix(path: Path) -> Path:
    return path if path.suffix.lower() in SUFFIXES or is_file(path) else find_audio(path)


def _find_moved(files: Collection[PurePosixPath], table: Path) -> tuple[Path, int] | None:
    """Manifests often keep the paths of another machine. Gives the folder that takes the place of their first parts."""
    # Another set's folder may hold other audio under the same names.
    subfolders = [path for path in sorted(table.parent.glob("*/")) if not as_set_name(path.name)]
    shared = shared_depth(file.parent.parts for file in files)
    sample = list(files)[:_FILES_TO_SEARCH_BY]
    for dropped in range(shared + 1):
        tails = [file.parts[dropped:] for file in sample]
        for folders in ([table.parent], [table.parent.parent], subfolders):
            fitting = [folder for folder in folders if _holds_most(folder, tails)]
            if len(fitting) == 1:
                return fitting[0], dropped
    return None


def _holds_most(folder: Path, tails: Sequence[tuple[str, ...]]) -> bool:
    found = sum(is_file(_with_suffix(folder.joinpath(*tail))) for tail in tails)
    return 2 * found >= len(tails)
