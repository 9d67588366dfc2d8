"""Digits to words and back in twelve Slavic languages and English.

Lines of text go in and come out, changed only at their numbers. `forms` spells a number in a given case and gender
from the tables in `languages`, and `readings` holds every way to say a written number. `verbalize` chooses among them
from the sentence, and `digitize` reads number words. Read `forms/speller.py` first, then `readings/lattice.py`.
"""

from asrkit.numbers.digitize.digitizer import readable_numbers
from asrkit.numbers.digitize.finding import find_numbers
from asrkit.numbers.digitize.number_spans import NumberSpan
from asrkit.numbers.forms.inflection import Slot
from asrkit.numbers.forms.language import LANGUAGES, abbreviations
from asrkit.numbers.forms.numerals import NumeralForm, cardinal, numeral_forms, ordinal
from asrkit.numbers.forms.parsing import Numeral, numeral
from asrkit.numbers.readings.lattice import Reading
from asrkit.numbers.readings.written import is_reading, readings
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.learning import ContextModel, learn_context
from asrkit.numbers.verbalize.verbalizer import Verbalizer

__all__ = [
    "LANGUAGES",
    "ContextModel",
    "NumberSettings",
    "NumberSpan",
    "Numeral",
    "NumeralForm",
    "Reading",
    "Slot",
    "Verbalizer",
    "abbreviations",
    "cardinal",
    "find_numbers",
    "is_reading",
    "learn_context",
    "numeral",
    "numeral_forms",
    "ordinal",
    "readable_numbers",
    "readings",
]
