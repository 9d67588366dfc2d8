"""How often speakers used each pattern: counted by `align`, and taken as weights by `verbalize` and `generate`.

Chaloupka (2016, 2017) names such counts as the next step of his converter.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated

from pydantic import Field, TypeAdapter, ValidationError

from asrkit.base.errors import UserError, suggest
from asrkit.base.storage import read_json, write_json
from asrkit.numbers.forms.language import Language
from asrkit.numbers.readings.lattice import Option, Reading
from asrkit.numbers.settings import NumberSettings

# By pattern, and then by option. A switch has the options "true" and "false".
PatternCounts = dict[str, dict[str, float]]
PatternWeights = dict[str, dict[Option, float]]

_FORMAT = ("pattern counts", 1)
_COUNTS = TypeAdapter(dict[str, dict[str, Annotated[float, Field(ge=0, le=1e12)]]])
_YEAR_KINDS = ("year", "date")
# The language's own weights count as this many numbers, so that a few counts rule nothing out.
_PRIOR_COUNT = 2.0


def _name(option: Option) -> str:
    return str(option).lower()


def count_patterns(kind: str, readings: Sequence[Reading]) -> PatternCounts:
    """Of one spoken number, given all the readings that have its words. They share one count for each pattern.

    Any 1991 can be read as a year or as an amount. It counts only for the `kind` that its sentence shows.
    """
    weights: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for reading in readings:
        for pattern, option in reading.patterns:
            weights[pattern][_name(option)] += reading.weight
    weights.pop("integer" if kind in _YEAR_KINDS else "year_style", None)
    return {
        pattern: {option: weight / sum(options.values()) for option, weight in options.items()}
        for pattern, options in weights.items()
    }


def summed(counts: Iterable[PatternCounts]) -> PatternCounts:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for each in counts:
        for pattern, options in each.items():
            totals[pattern].update(options)
    return {
        pattern: {option: round(count, 2) for option, count in totals[pattern].most_common()}
        for pattern in sorted(totals)
    }


def write_pattern_counts(path: Path, language: str, counts: PatternCounts) -> None:
    write_json(path, *_FORMAT, {"language": language, "patterns": counts})


def counted_weights(language: Language, settings: NumberSettings) -> PatternWeights:
    """Only of the patterns that `settings.pattern_counts` has counts for."""
    path = settings.pattern_counts
    if path is None:
        return {}
    stored = read_json(path, *_FORMAT)
    if stored.get("language") != language.code:
        cause = f"these patterns were counted in '{stored.get('language')}', and not in '{language.code}'"
        raise UserError(cause, "Give the counts of this language", path)
    try:
        counts = _COUNTS.validate_python(stored.get("patterns"))
    except ValidationError as error:
        place = ".".join(map(str, ("patterns", *error.errors()[0]["loc"])))
        raise UserError(f"{place} is wrong", "Give each option of a pattern a count of 0 or more", path) from None
    weights = {}
    for pattern, options in counts.items():
        if pattern not in language.patterns:
            raise UserError(
                f"{language.data.name} has no pattern '{pattern}'", suggest(pattern, language.patterns), path
            )
        own = language.patterns[pattern]
        names = list(map(_name, own))
        if unknown := next((option for option in options if option not in names), None):
            raise UserError(f"{language.data.name} has no {pattern} '{unknown}'", suggest(unknown, names), path)
        prior = _PRIOR_COUNT / sum(own.values())
        weights[pattern] = {option: options.get(_name(option), 0.0) + prior * own[option] for option in own}
    return weights


def main_patterns(language: Language, settings: NumberSettings) -> dict[str, Option]:
    """The options that the settings name, or else those that were counted most, or else the language's heaviest."""
    named = {name: option for name, option in settings if name in language.patterns and option is not None}
    counted = {name: max(own, key=own.__getitem__) for name, own in counted_weights(language, settings).items()}
    return language.resolve(settings).model_dump(include=set(language.patterns)) | counted | named


def with_main_patterns(language: Language, settings: NumberSettings) -> NumberSettings:
    main = main_patterns(language, settings)
    return settings.model_copy(update={name: main[name] for name in main if name in NumberSettings.model_fields})
