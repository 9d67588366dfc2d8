"""How numbers are written: the marks between their digits, Roman numerals and telephone numbers."""

from __future__ import annotations

import re
import unicodedata
from functools import cache

from asrkit.numbers.forms.language import load_language

SPACE = "[ \u00a0\u202f\u2009]"
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
# C, D and M are left out: CD, DC and MM are far more often something else. Typists often use the Cyrillic Х and І.
ROMAN_LETTERS = "IVXLХІ"

_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_ROMAN_VALUES = {_TENS[value // 10] + _UNITS[value % 10]: value for value in range(1, 90)}
_LATIN = str.maketrans("ХІ", "XI")
# It starts with a country's code or with the zero of an area's.
_TELEPHONE = r"(?:(?<=\+)[0-9]{1,3}|0[0-9]{1,3})(?:[ \u00a0/-][0-9]{1,4}){2,5}"
_FEWEST_TELEPHONE_DIGITS = 7
_DAY = "(?P<day>3[01]|[12][0-9]|0?[1-9])"
_MONTH = "(?P<month>1[0-2]|0?[1-9])"
_YEAR = "(?P<year>[12][0-9]{3})"


def roman_value(letters: str) -> int | None:
    return _ROMAN_VALUES.get(letters.translate(_LATIN))


def vulgar_fraction(sign: str) -> tuple[int, int]:
    above, below = unicodedata.normalize("NFKC", sign).split("⁄")
    return int(above), int(below)


def only_digits(text: str) -> str:
    return text if text.isdecimal() else re.sub("[^0-9]", "", text)


class Notation:
    """`number` has the groups `whole`, `point` and `fraction`, and each of `dates` has `day`, `month` and `year`."""

    def __init__(self, code: str) -> None:
        data = load_language(code).data
        if data.written.decimal == ".":
            marks = rf"{SPACE}|[,'’]"
            foreign = ""
            points = r"\."
        else:
            # Texts with a decimal comma still borrow 2.5 and 1,000,000.
            marks = rf"{SPACE}|[.'’]"
            foreign = "|(?:,[0-9]{3}){2,6}"
            points = ".,"
        grouped = rf"[1-9][0-9]{{0,2}}(?:(?P<mark>{marks})[0-9]{{3}}(?:(?P=mark)[0-9]{{3}}){{0,5}}{foreign})"
        self.number = rf"(?P<whole>{grouped}|[0-9]+)(?![0-9])(?:(?P<point>[{points}])(?P<fraction>[0-9]+))?"
        first, second = (_MONTH, _DAY) if data.date.month_first else (_DAY, _MONTH)
        self.dates = [
            rf"{first}(?P<mark>[/-]){second}(?P=mark){_YEAR}",
            rf"{_DAY}(?P<mark>[/-]){_MONTH}(?P=mark){_YEAR}",
            rf"{_DAY}\.{SPACE}?{_MONTH}\.{SPACE}?{_YEAR}",
            rf"(?=..\...){_DAY}\.{_MONTH}\.(?P<year>[0-9][0-9])",
            rf"{first}/{second}/(?P<year>[0-9][0-9])" if data.date.month_first else "(?!)",
            rf"{_YEAR}-(?=..-..){_MONTH}-{_DAY}",
        ]
        self.short_date = rf"{_DAY}\.(?P<space>{SPACE}?){_MONTH}\." if data.written.decimal == "," else "(?!)"
        self._telephone = re.compile(rf"(?:{data.written.telephone or '(?!)'}|{_TELEPHONE})(?!\w|[.,][0-9])")

    def telephone(self, text: str, start: int) -> re.Match[str] | None:
        found = self._telephone.match(text, start)
        return found if found and len(only_digits(found[0])) >= _FEWEST_TELEPHONE_DIGITS else None


def whole_and_fraction(number: re.Match[str]) -> tuple[str, str]:
    """The digits on each side of the decimal mark, for a match of `Notation.number`."""
    whole = only_digits(number["whole"])
    fraction = number["fraction"] or ""
    if fraction == "000" and number["point"] == "," and len(whole) <= 3 and whole[0] != "0":
        # Nobody measures to three zeros, so this is the English 150,000.
        return whole + fraction, ""
    return whole, fraction


notation = cache(Notation)
