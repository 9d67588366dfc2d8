"""Random spoken numbers, dates and amounts, to enrich the text of a language model."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import count as count_from
from itertools import islice

from asrkit.base.errors import UserError, suggest
from asrkit.numbers.forms.language import load_language
from asrkit.numbers.pattern_counts import counted_weights, main_patterns
from asrkit.numbers.readings.amounts import amounts
from asrkit.numbers.readings.calendar import calendar
from asrkit.numbers.readings.lattice import Part
from asrkit.numbers.settings import NumberSettings

# The values of each kind unless an interval is given: numbers, years for a date, hours for a time.
DEFAULT_INTERVALS = {
    "cardinal": (0, 999_999),
    "ordinal": (1, 100),
    "decimal": (0, 99),
    "amount": (1, 99_999),
    "date": (1900, 2050),
    "year": (1900, 2050),
    "time": (0, 23),
}
_DECIMAL_AMOUNTS = 0.15


class _Phrases:
    """One method for each kind. It returns the written and the spoken form of a value."""

    def __init__(
        self, language: str, settings: NumberSettings, seed: int, case: str | None, units: Sequence[str], vary: bool
    ) -> None:
        self._language = words = load_language(language)
        self._amounts = amounts(language)
        self._calendar = calendar(language)
        self._chosen = main_patterns(words, settings)
        weights = words.data.patterns | counted_weights(words, settings)
        self._drawn = {name: weights[name] for name in weights if vary and getattr(settings, name, None) is None}
        self._case = case
        self.random = random.Random(seed)
        for symbol in units:
            if symbol not in words.units:
                raise UserError(f"no unit '{symbol}' in {words.data.name}", suggest(symbol, words.units))
        self._units = list(units) or [symbols.split()[0] for symbols in words.data.units]

    def draw_patterns(self) -> None:
        for name, weights in self._drawn.items():
            self._chosen[name] = self.random.choices(list(weights), list(weights.values()))[0]

    def _say(self, readings: Part, usual_case: str = "nom", negative: bool = False) -> str:
        sign = f"{self._language.minus} " if negative else ""
        return sign + readings.say(self._case or usual_case, self._chosen)

    def cardinal(self, value: int) -> tuple[str, str]:
        return str(value), self._say(self._amounts.cardinal(value))

    def ordinal(self, value: int) -> tuple[str, str]:
        spoken = self._say(self._amounts.ordinal(value))
        marks = self._language.data.ordinal_marks
        return f"{value}{'.' if marks.hyphen else spoken[-2:]}", spoken

    def _fraction(self) -> str:
        places = self.random.choice((1, 1, 1, 2, 2, 3))
        return f"{self.random.randrange(10 ** (places - 1)) * 10 + self.random.randint(1, 9):0{places}}"

    def decimal(self, value: int) -> tuple[str, str]:
        fraction = self._fraction()
        spoken = self._say(self._amounts.decimal(abs(value), fraction), negative=value < 0)
        return f"{value}{self._language.data.written.decimal}{fraction}", spoken

    def amount(self, value: int, whole: bool = False) -> tuple[str, str]:
        symbol = self.random.choice(self._units)
        unit = self._language.units[symbol]
        if whole or self.random.random() >= _DECIMAL_AMOUNTS:
            return f"{value} {symbol}", self._say(self._amounts.counted(abs(value), unit), negative=value < 0)
        fraction = self._fraction()
        spoken = self._say(self._amounts.price(abs(value), fraction, unit), negative=value < 0)
        return f"{value}{self._language.data.written.decimal}{fraction} {symbol}", spoken

    def year(self, value: int) -> tuple[str, str]:
        return str(value), self._say(self._calendar.year(str(value)))

    def date(self, year: int) -> tuple[str, str]:
        first_day = date(year, 1, 1).toordinal()
        last_day = date(year, 12, 31).toordinal()
        day = date.fromordinal(self.random.randint(first_day, last_day))
        month_first = self._language.data.date.month_first
        written = f"{day.month}/{day.day}/{year}" if month_first else f"{day.day}. {day.month}. {year}"
        return written, self._say(self._calendar.date(day.day, day.month, str(year)), "gen")

    def time(self, hour: int) -> tuple[str, str]:
        minutes = f"{self.random.randrange(60):02}"
        return f"{hour}:{minutes}", self._say(self._calendar.time(hour, minutes))


def _random_value(generator: random.Random, low: int, high: int, by_length: bool) -> int:
    """With `by_length`, each count of digits is equally likely, since small numbers are the common ones."""
    if by_length and low >= 0:
        digits = generator.randint(len(str(low)), len(str(high)))
        low = max(low, 10 ** (digits - 1) if digits > 1 else 0)
        high = min(high, 10**digits - 1)
    return generator.randint(low, high)


def generate(
    language: str,
    kinds: Sequence[str] = tuple(DEFAULT_INTERVALS),
    count: int | None = 20,
    *,
    low: int | None = None,
    high: int | None = None,
    seed: int = 0,
    case: str | None = None,
    units: Sequence[str] = (),
    settings: NumberSettings | None = None,
    minor_patterns: bool = True,
) -> Iterator[tuple[str, str]]:
    """Written and spoken forms: `count` random ones or, if it is None, every value from `low` to `high` in order."""
    settings = settings or NumberSettings()
    words = load_language(language)
    phrases = _Phrases(language, settings, seed, case, units, minor_patterns)
    intervals = {kind: _interval(kind, low, high, words.limit) for kind in kinds}

    def random_values() -> Iterator[tuple[str, int]]:
        for _ in count_from():
            kind = phrases.random.choice(kinds)
            yield kind, _random_value(phrases.random, *intervals[kind], by_length=high is None and kind != "time")

    every = ((kind, value) for kind, (first, last) in intervals.items() for value in range(first, last + 1))
    for kind, value in every if count is None else islice(random_values(), count):
        phrases.draw_patterns()
        make: Callable[[int], tuple[str, str]] = getattr(phrases, kind)
        written, spoken = phrases.amount(value, whole=True) if kind == "amount" and count is None else make(value)
        yield written, words.to_cyrillic(spoken) if settings.script != "latin" else spoken


def _interval(kind: str, low: int | None, high: int | None, limit: int) -> tuple[int, int]:
    if kind not in DEFAULT_INTERVALS:
        raise UserError(f"unknown kind '{kind}'", suggest(kind, DEFAULT_INTERVALS))
    bounds = {"ordinal": (0, limit - 1), "date": (1, 9999), "year": (1, 9999), "time": (0, 24)}
    lowest, highest = bounds.get(kind, (1 - limit, limit - 1))
    usual_low, usual_high = DEFAULT_INTERVALS[kind]
    if low is not None:
        first = low
    elif high is None or high >= usual_low:
        first = usual_low
    else:
        first = max(min(0, high), lowest)
    if high is not None:
        last = high
    elif first <= usual_high:
        last = usual_high
    else:
        last = min(10 * first, highest)
    if not lowest <= first <= last <= highest:
        cause = f"no {kind} can be made from {first} to {last}"
        raise UserError(
            cause, f"Keep --min below --max and both within {lowest} to {highest}, or choose another --kind"
        )
    return first, last
