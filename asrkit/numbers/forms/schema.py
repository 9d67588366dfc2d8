"""What a language's two files hold. A `str` of several words is a list, split at spaces; `_` joins a phrase.

`context` and `doubt` are in the lexicon file, and all else in the language file. A field with a default may be left
out. docs/numbers.md explains the notation of words and tables.
"""

from __future__ import annotations

from typing import Any, Literal

from asrkit.base.settings import Settings

Case = Literal["nom", "gen", "dat", "acc", "loc", "ins"]
Gender = Literal["m", "a", "f", "n"]
Table = str | dict[str, str]
WordsByValue = dict[int | str, Table]
# What stands between the halves of a decimal: the word for "whole", the conjunction, both, or the mark's name.
Link = Literal["whole", "and", "whole and", "comma"]

# The patterns that a language file need not give, with their options and model-written weights.
DEFAULT_PATTERNS: dict[str, dict[Any, float]] = {
    "conjunction": {False: 1},
    "integer": {"cardinal": 94, "scaled": 3, "hundreds": 2, "digits": 1},
    "decimal": {"decimal": 8, "fraction": 2},
    "decimal_digits": {"number": 9, "digits": 1},
    "money": {"decimal": 4, "cents": 3, "without_cents": 2, "figures": 1},
    "digit_groups": {"as_written": 5, "digits": 3, "regrouped": 2},
    "time": {"figures": 8, "dial": 2},
}


class Compounds(Settings):
    declined: Literal["all", "tens_and_units", "last"]
    """Which words of a long cardinal take the case."""
    ordinal: Literal["all", "tens_and_units", "last"]
    """Which words of a long ordinal are ordinals."""
    cardinals_joined_below: int = 0
    """The part of a cardinal below this value is written as one word."""
    ordinals_joined: bool = False
    """Whether a long ordinal is one word."""
    hyphens: bool = False
    """Whether the words of one number may have a hyphen between them: twenty-five."""
    and_before_last: bool = False
    """сто и пет, сто двадесет и пет."""
    hundreds_multiply: bool = False
    """Whether a number before the word for 100 multiplies it: pět set."""


class Combining(Settings):
    """The form that starts a compound word: pěti-letý, двух-тысячный."""

    apart: bool = False
    """Whether it is the plain cardinal, which stays a word of its own: ten-year, two thousandth."""
    case: Case = "acc"
    """The case that it is made from."""
    link: str = ""
    """The vowel that it gets after a consonant."""
    forms: WordsByValue = {}
    """Those that are not made so."""
    in_ordinals: bool = False
    """Whether it also starts the ordinal of so many thousands."""
    plain_before: str = ""
    """Second parts that take the plain cardinal: dva-krat."""
    unlinked_before: str = ""
    """Second parts that take no link: pet-postotni."""
    before_consonant: dict[int, str] = {}
    """Forms that replace the usual ones before a consonant: дво-річний."""
    suffixes: str = ""
    """Beginnings of what is no second part but changes the numeral's stem (7-erica), so that the digits stay."""


class Collectives(Settings):
    """Numerals for groups and for nouns without a singular: dwoje dzieci, одни сутки."""

    forms: WordsByValue = {}
    highest: int = 0
    """Larger ones are understood and never written."""
    nouns: dict[str, str] = {}
    """Word forms that call for them, by the cases in which they do."""
    of_persons: str = ""
    """The cases in which 2 to 4 before the genitive plural of persons are collective: двое мужчин."""


class Agreement(Settings):
    """A counted noun after a numeral in the nominative or accusative, as `number` or `case.number`."""

    decided_by: Literal["whole_number", "last_two_digits", "last_digit", "last_digit_but_one"]
    """What makes a number one, two, few (3 and 4) or many. With the last, 21 is many while 22 is two."""
    two: str
    few: str
    many: str = "gen.pl"
    fraction: str = "gen.sg"
    """After a decimal."""
    personal_plural: bool = False
    """Whether larger numerals have a second nominative, which persons follow in their own: piati muži."""
    undeclined: float = 0.0
    """How often numerals above one keep their basic form where a case is due."""


class Words(Settings):
    """In the lists here, the first is said and all are understood."""

    conjunction: str
    """One word: and."""
    minus: str
    plus: str
    times: str
    """Read for the sign in 3 x 4."""
    half: str
    """As in "half a million"."""
    and_a_half: str
    one_and_a_half: str = ""
    """Where that is one word: полтора."""
    article: str = ""
    """What may stand for "one" before a hundred, a scale or a unit: a."""
    after_fraction: str = ""
    """Between a fraction and its unit: of a."""
    zero_digit: str = ""
    """For a zero among other digits, if that is not the cardinal: oh."""
    double: str = ""
    """Before a digit that comes twice in a telephone number."""


class Decimal(Settings):
    whole: Table = ""
    """The word for "whole", which the number before it counts: dve celi pet."""
    whole_after_zero: str = ""
    """Its form after zero, if that is irregular."""
    comma: str
    """The name of the separator, and its synonyms."""
    with_places: Link = "and"
    """The usual link when the last place is named."""
    without_places: Link
    other_links: list[Link] = []
    """Further links without places, besides the word for "whole" and the separator's name: три и пять."""
    places: str = ""
    """Tenths, hundredths and so on."""
    gender: Gender | None = "f"
    """Of the number before the word for "whole"; null for the form used in counting."""
    declines: bool = False
    """Whether a decimal with named places takes the sentence's case."""
    starts_with_mark: bool = False
    """Whether 0.9 without its zero is "point nine", and not "nine tenths"."""


class OrdinalMarks(Settings):
    dot: bool = True
    """Whether 5. can be an ordinal."""
    suffix: bool = False
    """Whether ordinals are usually written as 5-й."""
    hyphen: bool = True
    """Whether that ending has a hyphen, unlike in 5th."""
    unmarked: bool = False
    """Whether a plain 5 can be an ordinal: в 5 классе."""
    cardinal_suffixes: str = ""
    """Written endings that are tried on the cardinal first: 5-ти."""
    adverb: str = ""
    """The ending that turns an ordinal into "for the third time": 3-ič."""
    after_labels: bool = False
    """Whether an ordinal usually follows a label and agrees with it, even before a capital: u članku 5. Zakona."""
    ordinal_decades: bool = True
    """Whether "the thirties" is an ordinal."""
    article: str = ""
    """Said before the ordinal of a ruler or a day, though not written: the."""


class Article(Settings):
    """A definite article that is an ending, which digits lose. Every variant of a form but the first has it."""

    bare_before: str
    """Nouns before which an ordinal has none: class, century, time."""
    bare_after: str
    """Determiners that leave the numeral without it."""
    endings: str
    """Those of an adjective that has it, and so takes it from the numeral after it."""
    cardinal_after: str
    """Words after which a small cardinal with a noun has it: between."""
    superlative: str
    """The beginning of an adjective before which it has it too."""


class Date(Settings):
    months: str
    """The twelve names."""
    month_first: bool = False
    """Whether the month may come before the day, and does in 5/6/2020."""
    before_month: str = ""
    """Said between a day and its month: of."""
    other_months: str = ""
    """Further names that are recognised, and abbreviations."""
    day_gender: Gender = "m"
    month_agrees: bool = True
    """Whether the month takes the case of the day, or stays in the genitive."""
    ordinal_month_case: Case | None = None
    """Of a month said as an ordinal, if it does not agree with the day."""
    today: str = ""
    """A clause of only these words and a date names the day, in the nominative."""


class Year(Settings):
    noun: str
    """The word for "year"."""
    abbreviations: dict[str, Literal["sg", "pl"]] = {}
    """Of that word, with the number of each."""
    seasons: str = ""
    """Parts of a year, after which four digits without a counted noun are a year in the genitive."""
    bare: bool = False
    """Whether four digits from 1500 to 2100 are a year wherever no unit follows."""
    decade_ending: str = ""
    """As written in 1990s."""
    decades: WordsByValue = {}
    """The word that is then said last, by its value: nineties, hundreds."""
    prepositions: dict[Case, str]
    """After these, four digits without a counted noun are a year in this case."""


class Time(Settings):
    hour: Literal["cardinal", "ordinal"] = "cardinal"
    gender: Gender = "f"
    """Of the hour."""
    joiner: str = ""
    """Said between the hour and the minutes."""
    full_hour: str = ""
    """Said for the minutes of 14:00."""
    dial: dict[int | Literal["any"], list[str]] = {}
    """Phrases by their minutes. They hold {hour} or {next} of twelve, and the minutes {past} or {to} it."""
    cues: str
    """Words before 14.30 that make it a time. The first means "at"."""
    ordinal_before: str = ""
    """Forms of the word for "hour" before which the hour is an ordinal."""
    prepositions: dict[Case, str] = {}
    """Where a time takes another case than the preposition's usual one."""
    parts_of_day: str
    """Words that make a plain number before them an hour."""
    halves_of_day: str = ""
    """What may touch a time, and then replaces `full_hour`: 5pm."""
    race_cues: str
    """Beginnings of words after which 45:12 is a length of time."""


class Range(Settings):
    plain: str
    """Read for the dash; an empty word keeps the dash."""
    plain_case: Case | None = None
    """The case that it asks for, if any."""
    start: str
    """The words for "from"."""
    end: str
    """Read for the dash after one of the `start` prepositions."""
    other_links: str = ""
    """Further words that are understood for the dash."""
    between: str
    """After these, the dash is read as the conjunction."""


class Score(Settings):
    joiner: str = ""
    """Said for the colon of 3:1."""
    case: Case = "nom"
    """With `gender`, the form of the second number."""
    gender: Gender | None = None
    cues: str
    """Beginnings of words after which 21:19 is a score."""


class SecondSpelling(Settings):
    """An orthography that some writers keep to, such as the Belarusian taraškievica."""

    signs: str
    """A regular expression that finds it in a line."""
    ignored: str
    """A regular expression for the letters that it adds, which are dropped before a word is looked up."""
    changes: str
    """`usual=second` pairs, for the number words."""


class Written(Settings):
    """How numbers are written for people to read."""

    decimal: Literal[",", "."] = ","
    """The decimal mark. With a point, a comma separates thousands."""
    thousands: str = " "
    """The separator that `digitize` writes."""
    percent: str
    """The sign, with any space before it."""
    time: str = ":"
    """Between the hour and the minutes."""
    currency_first: bool = False
    """Whether a currency's sign is written before its number: $5."""
    telephone: str = ""
    """A regular expression for telephone numbers that start with neither a plus nor a zero."""
    percent_words: str = ""
    """Other words for the unit %. `unit_synonyms` can hold them too."""


class Doubt(Settings):
    """Where a number word may be something else, and stays a word."""

    homographs: str = ""
    """Numbers only before a noun that agrees with them."""
    second_means_other: bool = False
    """Whether "second" is also another frequent word, and counts only before a month or a ranked noun."""
    before_other: str = ""
    """Beginnings of words after which it always does: some, every."""
    zero_means_nothing: bool = False
    """Whether zero is also "nothing", and counts only before a unit and among digits."""
    one_is_article: bool = False
    """Whether "one" is often just "a", and counts only before a measure or after a counting word."""
    verbs: str = ""
    """Number words that are also verbs."""
    before_verbs: str = ""
    """After these, a word among the `verbs` is no number unless it counts a noun: začal pět."""
    vague: str
    """Words that make a round number after them inexact: several, tens of."""
    counting_words: str
    """Words that show "one" to be a count: only, at least."""
    tallies: str
    """Words that close a count of votes: one against."""
    idioms: str
    """Phrases of two or three words. A hyphen stands for an ending."""


class Context(Settings):
    """What the words around a number say about its form. A language without cases needs little of it."""

    governors: dict[str, str]
    """Prepositions, by the cases they take, the likeliest first."""
    weak_governors: dict[str, str] = {}
    """Words that make a case likelier. An entry that ends with a hyphen is the beginning of a verb."""
    genitive_nouns: str = ""
    """Nouns that mostly have a genitive after them. Each list of nouns has dictionary forms of `nouns`."""
    genitive_stems: str = ""
    """Stems of more such nouns, which need not be listed: groups, actions, and what a thing has."""
    ranked_nouns: str
    """Nouns that are numbered more often than counted: century, floor."""
    rate_nouns: str = ""
    """Nouns before which a percentage is an adjective: discount, growth."""
    verbs: str = ""
    """Frequent forms that look like nouns or adjectives."""
    other: str = ""
    """The stem of "other", where that is not the word for "second"."""
    motion: str = ""
    """Verbs after which a preposition of two cases takes the accusative."""
    approximators: str = ""
    """Prepositions that leave an amount in its basic form: up to, from ... to."""
    objects: str = ""
    """Pronouns, the reflexive among them, which show that a verb has its object."""
    subjects: str = ""
    """Words which show that a clause has its subject, or can have none."""
    subjectless_endings: str = ""
    """Of verbs that have no noun for a subject: infinitives, first and second persons."""
    finite_endings: str = ""
    """What else a verb can end with, if its beginning is listed."""
    passive_endings: str = ""
    """Of passive participles."""
    negated_objects: bool = False
    """Whether every object of a negated verb is in the genitive."""
    rulers: dict[Literal["m", "f"], str]
    """Names that a Roman numeral can follow, as `name/stem` where the stem differs."""
    titles: str
    """Beginnings of rulers' titles."""
    alternations: str = ""
    """`written=regular` pairs for endings that change the stem's last consonant: rundzie for rund-ie."""
    verbal_noun_endings: str = ""
    """Of nouns whose object is in the genitive."""
    adverbials: str = ""
    """Nouns that mostly say when or how, and govern nothing. Units, months and "year" are among them already."""
    genitive_of_persons: str = ""
    """Prepositions that take the genitive when the noun is a person."""
    locatives: str = ""
    """Prepositions that more often take the locative before "one" or an ordinal."""
    negation: str = ""
    """Words that put the object of the verb after them in the genitive."""
    copulas: str = ""
    """Verbs that put "one of" in the instrumental."""
    demonstratives: str = ""
    """Subjects that leave it in the nominative all the same: this."""
    becoming: str = ""
    """Beginnings of the copulas that take the instrumental even then."""
    goals: str = ""
    """Before a second number, these show that the preposition means "from": s 4 na 5."""
    participle_endings: dict[Literal["m", "f", "n", "pl"], str] = {}
    """Of past participles, by the subject that they agree with."""
    transparent: str
    """Words that may stand between a preposition and its numeral, or a numeral and its noun."""
    clitics: str = ""
    """Short words that may stand between a numeral and its noun."""
    alternatives: str
    """Words that link two numerals with one noun."""
    partitives: str = ""
    """The "of" in "one of them"."""
    function_words: str
    """Other frequent words that are no noun or adjective."""
    verb_endings: str
    """Endings that show an unlisted word to be a verb."""
    labels: str
    """Nouns that a number follows as a name: page 2."""
    roman_labels: str = ""
    """Nouns after which a Roman numeral is a cardinal: World War II."""
    versions: str
    """Beginnings of words after which 2.0 is a version."""
    adjectives: dict[str, str]
    """Stems and stem endings (`-sk`) by declension."""
    nouns: dict[str, str]
    """The same for nouns. A first number is the declension's share among nouns not listed."""


class LanguageFile(Settings):
    name: str
    """In English, for messages."""
    cyrillic: str = ""
    """`latin=cyrillic` pairs, for a language with both scripts."""
    second_spelling: SecondSpelling | None = None
    patterns: dict[str, dict[Any, float]]
    """Each pattern's options with their weights; docs/numbers.md lists them. The heaviest is the main one."""
    compounds: Compounds
    agreement: Agreement
    declensions: dict[str, Table]
    """Tables of endings, by the names that words refer to."""
    cardinals: WordsByValue
    """0 to 19, the tens and the hundreds. Also each scale that is said without "one"."""
    counting: WordsByValue = {}
    """Forms for a number that counts nothing, where they differ from the masculine."""
    in_compounds: WordsByValue = {}
    """Forms for the last word of a longer number, where they differ."""
    standalone: dict[str, dict[str, str]] = {}
    """Forms that replace others when no noun follows: eden for en."""
    before_noun: dict[str, str] = {}
    """Forms that replace others before a noun in the same case: se sto lidmi."""
    inverted_units: str = ""
    """1 to 9 with their "and", where units come before tens: petin."""
    scales: WordsByValue
    """Thousand, million and so on."""
    ordinals: WordsByValue
    """0 to 19, the tens, the hundreds and the scales."""
    fractions: WordsByValue
    """The denominators from 2 to 10."""
    fraction_synonyms: dict[int, str] = {}
    combining: Combining
    synonyms: dict[int, str] = {}
    """Cardinals that are understood and never written."""
    ordinal_synonyms: dict[int, str] = {}
    other_numerals: dict[int, str] = {}
    """Multiplicative numerals and the like, which are never converted."""
    collectives: Collectives = Collectives()
    pronominal: dict[Literal["cardinal", "ordinal"], int] = {}
    """The numerals that scoring counts as pronominal."""
    words: Words
    decimal: Decimal
    ordinal_marks: OrdinalMarks = OrdinalMarks()
    article: Article | None = None
    date: Date
    year: Year
    time: Time
    range: Range
    score: Score
    scale_abbreviations: dict[int, str]
    money_scale_abbreviations: dict[int, str] = {}
    """Those that `verbalize` reads only after a currency's sign: $5m."""
    units: dict[str, str]
    """Each unit's words, by its symbols. It must have %, h and min."""
    unit_synonyms: dict[str, str] = {}
    """Other names that people say, by a symbol of the unit, with commas between them."""
    cents: dict[str, str] = {}
    """The hundredth of a currency, or of a unit that is said like one (meter osemdeset), by their symbols."""
    unit_adjectives: dict[str, str]
    """For 10-km. A symbol that is also a written ending, as in 5-м, must be left out."""
    noun_abbreviations: dict[str, str]
    """Of nouns that follow an ordinal: 19. stol."""
    acronyms: dict[Gender, str] = {}
    """Those that follow an ordinal, by gender: 1. SNL."""
    written: Written
    abbreviations: str
    """Words whose dot does not end a sentence."""
    context: Context
    doubt: Doubt
