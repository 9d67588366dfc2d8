"""What the words before a numeral say about its case."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

import numpy as np

from asrkit.numbers.forms.inflection import CASES, SLOTS
from asrkit.numbers.forms.language import VOWELS, Language
from asrkit.numbers.verbalize.context.surroundings import (
    DASHES,
    LIKELY_YEARS,
    Surroundings,
    Tokens,
    clause,
    is_likely_year,
    may_be_listed_together,
    token_at,
)
from asrkit.numbers.verbalize.context.verbs import Verb, Verbs

# Priors over nom, gen, dat, acc, loc and ins, by what comes before.
OPENING = np.array([0.70, 0.04, 0.02, 0.20, 0.01, 0.02])
_NO_VERB = np.array([0.50, 0.06, 0.03, 0.38, 0.01, 0.03])
_AFTER_VERB = {
    None: np.array([0.36, 0.05, 0.04, 0.50, 0.01, 0.04]),
    "nom": np.array([0.72, 0.04, 0.02, 0.19, 0.01, 0.02]),
    "acc": np.array([0.14, 0.04, 0.03, 0.76, 0.01, 0.02]),
}
_NEGATED = np.array([0.25, 0.60, 0.02, 0.12, 0.01, 0.02])
_ONLY = {case: np.array([float(case == other) for other in CASES]) for case in CASES}
_BY_RANK = (0.62, 0.30, 0.10)
_AGAINST_PREPOSITION = 0.006
_WEAK_GOVERNOR = 1.5
_NEW_PHRASE = 0.6
_MISTAKEN_ADJECTIVE = 0.1

# How often a numeral after a noun is that noun's genitive, and no part of the clause in its own right.
_AFTER_GENITIVE_NOUN = 0.8
_AFTER_NOUN = 0.6
_AFTER_UNKNOWN_WORD = 0.4
_AFTER_FINISHED_PHRASE = 0.3
_AFTER_NAME = 0.1

_LONGEST_NOUN_ENDING = 3
_SIGNS = ("-", "−", "+")
_PLURAL = np.array([slot.number == "pl" for slot in SLOTS])
_GENITIVE_PLURAL = _PLURAL & np.array([slot.case == "gen" for slot in SLOTS])
_NOT_SINGULAR = np.array([slot.number != "sg" for slot in SLOTS])
_SINGULAR_IN = {case: np.array([slot.case == case and slot.number == "sg" for slot in SLOTS]) for case in CASES}
_NEUTER_SUBJECT = np.array([slot == ("nom", "n", "sg") for slot in SLOTS])
_NOM = CASES.index("nom")
_ACC = CASES.index("acc")
_LIKELY = 0.5


class Anchor(NamedTuple):
    """The nearest word on the left that is no modifier of the numeral."""

    word: str  # empty if there is none
    position: int
    adjectives: Sequence[str]
    in_range: bool  # whether a first number and a dash or "to" come between
    range_case: str | None  # the case that the dash of a range asks for


class Government(NamedTuple):
    prior: np.ndarray
    anchor: Anchor
    kind: str  # preposition, governor, noun or clause
    # A noun before a measure or a bare number mostly names it (speed 100 km/h) and asks for no genitive.
    measure_prior: np.ndarray


def ranked(cases: Sequence[str]) -> np.ndarray:
    weights = dict(zip(cases, _BY_RANK, strict=False))
    return np.array([weights.get(case, _AGAINST_PREPOSITION) for case in CASES])


class Governors:
    def __init__(self, language: Language, tokens: Tokens, verbs: Verbs) -> None:
        self._language = language
        self._tokens = tokens
        self._verbs = verbs
        context = language.data.context
        words = language.folded_set
        self._prepositions = {word: ranked(cases) for word, cases in tokens.prepositions.items()}
        self._verbal_nouns = tuple(words(context.verbal_noun_endings))
        self._genitive_nouns = tokens.morphology.noun_forms(context.genitive_nouns)
        self._genitive_stems = words(context.genitive_stems)
        noun_cells = (cell for name in context.nouns for cell in language.declensions[name].distinct_cells)
        self._noun_endings = {language.fold(cell[1:]) for cell in noun_cells if cell[0] == "-"}
        self._scales = language.folded_forms(*language.scales.values())
        units = [phrase[0] for phrase in language.units.values()]
        self._adverbials = words(context.adverbials) | language.folded_forms(*language.months, language.year, *units)
        self._measures = self._adverbials | tokens.symbols | self._scales
        self._locatives = words(context.locatives)
        self._negation = words(context.negation)
        self._approximators = words(context.approximators)
        self._goals = words(context.goals)
        self._between = words(language.data.range.between)

    def anchor(self, left: Sequence[str], value: int | None = None) -> Anchor:
        """Looks back past adjectives, words such as "about", and the earlier numbers of a range or a list.

        `value` is that of a cardinal, which only some adjectives can belong to.
        """
        range_case = self._language.data.range.plain_case
        adjectives: list[str] = []
        position = 0
        in_range = False
        after_dash = False
        while position < len(left):
            token = left[position]
            if earlier := self._earlier_number(left, position, value):
                if range_case and token in self._prepositions:
                    break
                after_dash = after_dash or token in DASHES
                in_range = in_range or token not in self._tokens.coordinators
                position = earlier
            elif token in self._scales and value and token_at(left, position + 1)[:1].isdecimal():
                # The 320 of "14 thousand 320" goes on with the same number.
                position += 1
            elif token not in self._tokens.transparent and not (position and token in _SIGNS):
                if not self._modifies(token, value):
                    break
                adjectives.append(token)
            position += 1
        word = token_at(left, position)
        dash_governs = after_dash and word not in self._between
        return Anchor(word, position, adjectives, in_range, range_case if dash_governs else None)

    def _earlier_number(self, left: Sequence[str], link: int, value: int | None) -> int | None:
        """The position of the number that the token at `link` joins to this one."""
        if left[link] not in self._tokens.links and left[link] != ",":
            return None
        position = link + 1
        is_dot_of_roman = token_at(left, position) == "." and token_at(left, position + 1).isalpha()
        if token_at(left, position) in self._tokens.symbols or (is_dot_of_roman and value is None):
            position += 1
        number = token_at(left, position)
        earlier = self._tokens.value_of(number) if number else None
        if earlier is None or (value and left[link] == "," and not may_be_listed_together(earlier, value)):
            return None
        # A count does not go on from a year: in 2018, 5 people.
        if value is not None and value not in LIKELY_YEARS and is_likely_year(number) and left[link] not in DASHES:
            return None
        return position

    def _modifies(self, token: str, value: int | None) -> bool:
        """Whether a word before a numeral is an adjective that can belong to it."""
        if not self._tokens.is_content_word(token) or token in self._verbs.frames or self._verbs.of(token):
            return False
        analysis = self._tokens.analyse(token)
        if analysis.kind != "adjective" or (token.endswith(self._verbal_nouns) and not analysis.listed):
            return False
        count_class = "one" if value is None else self._language.count_class(value)
        if count_class == "one":
            return True
        slots = _PLURAL if count_class == "many" else _NOT_SINGULAR
        return bool(analysis.adjective[slots].max() > _LIKELY)

    def of_ordinal(self, around: Surroundings) -> Government:
        return self._government(around, None)

    def of_cardinal(self, value: int, around: Surroundings) -> Government:
        government = self._government(around, value)
        prior = government.prior
        measure_prior = government.measure_prior
        if self._is_approximate(government.anchor, around):
            prior = ranked(["acc", "gen"])
            measure_prior = prior
        elif self._is_start_of_change(government.anchor, around.right):
            prior = ranked(["gen"])
            measure_prior = prior
        if self._language.count_class(value) != "one":
            prior = self._mostly_undeclined(prior)
            measure_prior = self._mostly_undeclined(measure_prior)
        return Government(prior, government.anchor, government.kind, measure_prior)

    def of_measure(self, value: int, around: Surroundings) -> np.ndarray:
        """The prior of a number whose noun shows no case, such as a unit's symbol."""
        government = self.of_cardinal(value, around)
        noun = government.anchor.word
        # "The counting of 90 % of the votes" has an object, while "a pressure of 760 mm" only names the measure.
        rest = clause([token for token in around.right[:4] if token != "." and token not in self._measures])
        has_object = bool(rest) and self._tokens.is_content_word(rest[0]) and self._is_plural_genitive(rest[0])
        takes_genitive = noun in self._genitive_nouns or (has_object and self.wants_genitive(noun))
        return government.prior if takes_genitive else government.measure_prior

    def _is_plural_genitive(self, word: str) -> bool:
        analysis = self._tokens.analyse(word)
        return bool(max(analysis.noun[_GENITIVE_PLURAL].max(), analysis.adjective[_GENITIVE_PLURAL].max()) > _LIKELY)

    def _government(self, around: Surroundings, value: int | None) -> Government:
        anchor = self.anchor(around.left, value)
        if anchor.range_case:
            prior = ranked([anchor.range_case])
            return Government(prior, anchor, "preposition", prior)
        if anchor.word in self._prepositions:
            prior = self._after_preposition(anchor, around, value)
            return Government(prior, anchor, "preposition", self._prepositions[anchor.word])
        rest = around.left[anchor.position :]
        if (governed := self._after_governor(rest, value, is_adjacent=anchor.position == 0)) is not None:
            return Government(governed, anchor, "governor", governed)
        in_clause = self._in_clause(rest, around.right)
        if self._tokens.is_content_word(anchor.word) and not self._verbs.of(anchor.word):
            share = self._genitive_share(anchor, around, value)
            return Government(share * _ONLY["gen"] + (1 - share) * in_clause, anchor, "noun", in_clause)
        prior = in_clause
        if not all(self._tokens.analyse(word).listed for word in anchor.adjectives):
            prior = prior + _MISTAKEN_ADJECTIVE * _ONLY["gen"]
        return Government(prior, anchor, "clause", in_clause)

    def _after_preposition(self, anchor: Anchor, around: Surroundings, value: int | None) -> np.ndarray:
        cases = self._tokens.prepositions[anchor.word]
        # After larger numbers, the noun's ending tells the two cases apart, except in "6 of the 8".
        if value in (None, 1) or token_at(around.right, 0) in self._tokens.partitives:
            is_place = anchor.word in self._locatives
            if (is_place or cases[:2] in (["loc", "acc"], ["ins", "acc"])) and self._after_motion(around):
                return ranked(["acc", *(case for case in cases if case != "acc")])
            if is_place:
                return ranked(["loc", *(case for case in cases if case != "loc")])
        return self._prepositions[anchor.word]

    def _after_motion(self, around: Surroundings) -> bool:
        verb = self._verbs.main(around)
        return verb is not None and verb.is_motion

    def _after_governor(self, left: Sequence[str], value: int | None, is_adjacent: bool) -> np.ndarray | None:
        """The prior after a word that names a case, or after a negated verb. None if there is neither."""
        word = token_at(left, 0)
        verb = self._verbs.of(word) if word else None
        frame = verb.frame if verb else self._verbs.frames.get(word)
        if frame in ("gen", "dat", "ins") or (frame == "nom" and not verb):
            return _NO_VERB + _WEAK_GOVERNOR * _ONLY[frame]
        # Whatever follows "not" is a verb, unless the lexicon knows better.
        is_transitive = self._tokens.is_content_word(word) and not self._tokens.analyse(word).listed and frame != "nom"
        negation_governs = (self._language.data.context.negated_objects and is_adjacent) or value == 1
        if is_transitive and negation_governs and token_at(left, 1) in self._negation:
            return _NEGATED
        return None

    def _in_clause(self, left: Sequence[str], right: Sequence[str]) -> np.ndarray:
        """The prior of a numeral that depends on the verb."""
        word = token_at(left, 0)
        if word.isalpha() and word in self._tokens.coordinators and (shared := self._shared_preposition(left[1:])):
            return self._prepositions[shared] + _NEW_PHRASE * _NO_VERB
        if verb := self._verbs.nearest(left):
            return self._after_verb(verb, is_adjacent=not any(map(self._is_nominal, clause(left)[:3])))
        if not word[:1].isalpha():
            return OPENING
        if verb := self._verbs.nearest(right):
            return (_NO_VERB + self._after_verb(verb, is_adjacent=False)) / 2
        return _AFTER_VERB["nom"] if self._verbs.of(word) else _NO_VERB

    def _is_nominal(self, token: str) -> bool:
        return self._tokens.is_content_word(token) and not self._verbs.of(token)

    @staticmethod
    def _after_verb(verb: Verb, is_adjacent: bool) -> np.ndarray:
        if verb.frame is None and verb.subjectless:
            return _AFTER_VERB["acc"]
        if verb.frame is None or verb.frame in _AFTER_VERB:
            return _AFTER_VERB[verb.frame]
        return _AFTER_VERB[None] + (_WEAK_GOVERNOR if is_adjacent else _LIKELY) * _ONLY[verb.frame]

    def _shared_preposition(self, left: Sequence[str]) -> str | None:
        """In "with 2 friends and 3 dogs", the second number may continue the first one's phrase."""
        for number, word in pairwise(clause(left[:5])):
            if word in self._prepositions and self._tokens.value_of(number) is not None and not is_likely_year(number):
                return word
        return None

    def _genitive_share(self, anchor: Anchor, around: Surroundings, value: int | None) -> float:
        noun = anchor.word
        analysis = self._tokens.analyse(noun)
        wants_genitive = self.wants_genitive(noun)
        if not wants_genitive and noun in self._tokens.names_before(around):
            return _AFTER_NAME
        before = clause(around.left[anchor.position + 1 :])
        has_preposition = self.has_preposition(before)
        if value is None:
            is_noun = analysis.listed or wants_genitive or has_preposition
            return _AFTER_GENITIVE_NOUN if is_noun else _AFTER_UNKNOWN_WORD
        if noun in self._adverbials or (analysis.kind == "adjective" and not wants_genitive):
            return _AFTER_NAME
        if self._needs_numeral(noun, before, has_preposition) and not noun.endswith(self._verbal_nouns):
            return _AFTER_FINISHED_PHRASE
        if wants_genitive:
            return _AFTER_GENITIVE_NOUN
        # A length of time belongs to the verb, and "only" or "at least" starts a phrase.
        is_apart = token_at(around.left, 0) in self._tokens.transparent or token_at(around.right, 0) in self._adverbials
        # After an auxiliary comes the subject, and then what the verb needs: je vlada 5 milijonov namenila.
        awaits_verb = bool(self._verbs.among(before)) and self._verbs.nearest(before) is None
        may_be_subject = awaits_verb and analysis.noun[_SINGULAR_IN["nom"]].max() > _LIKELY
        # Verbs and adverbs mostly end with a vowel.
        is_noun = analysis.listed or (analysis.kind == "noun" and noun[-1] not in VOWELS)
        if has_preposition or is_apart or may_be_subject or not is_noun:
            return _AFTER_UNKNOWN_WORD
        return _AFTER_NOUN

    def wants_genitive(self, noun: str) -> bool:
        return self._is_genitive_noun(noun) or noun.endswith(self._verbal_nouns)

    def _is_genitive_noun(self, word: str) -> bool:
        cuts = range(max(len(word) - _LONGEST_NOUN_ENDING, 1), len(word) + 1)
        has_stem = any(word[:cut] in self._genitive_stems and word[cut:] in self._noun_endings for cut in cuts)
        return has_stem or word in self._genitive_nouns

    def has_preposition(self, before: Sequence[str]) -> bool:
        """Whether a noun that has these words before it, the nearest first, is the object of a preposition."""
        for word in before[:4]:
            if word in self._prepositions:
                return True
            if not self._is_nominal(word) and self._tokens.value_of(word) is None:
                break
        return False

    def _needs_numeral(self, noun: str, before: Sequence[str], has_preposition: bool) -> bool:
        """Whether the verb before a noun still lacks the subject or object that the numeral would be."""
        verb = self._verbs.nearest(before)
        if verb is None:
            return False
        if has_preposition:
            preposition = next(index for index, word in enumerate(before) if word in self._prepositions)
            between = takewhile(lambda word: not self._is_main_verb(word), before[preposition + 1 :])
            lacks_noun = not any(map(self._is_nominal, between)) or not self._is_genitive_noun(noun)
            return lacks_noun and (verb.frame == "acc" or verb.agreement == "n")
        # A neuter verb without a neuter noun has an amount for its subject: wzięło udział 300 osób.
        nouns = (self._tokens.analyse(word).noun for word in (noun, *before) if self._is_nominal(word))
        if verb.agreement == "n" and all(fit[_NEUTER_SUBJECT].max() < _LIKELY for fit in nouns):
            return True
        return self._looks_like_subject(noun) and verb.frame == "acc"

    def _is_main_verb(self, word: str) -> bool:
        verb = self._verbs.of(word)
        return verb is not None and not verb.is_auxiliary

    def _looks_like_subject(self, word: str) -> bool:
        """A noun that can be a nominative and cannot be an accusative."""
        noun = self._tokens.analyse(word).noun
        return bool(noun[_SINGULAR_IN["nom"]].max() > _LIKELY > noun[_SINGULAR_IN["acc"]].max())

    def _is_approximate(self, anchor: Anchor, around: Surroundings) -> bool:
        """In "up to 8 years" and "from 5 to 10 per cent", the prepositions only say how much."""
        if anchor.word not in self._approximators:
            return False
        right = [token for token in around.right if token not in _SIGNS]
        range_end = self._language.data.range.end
        opens_range = range_end in right[: 2 if token_at(right, 0) == "%" else 1]
        if opens_range:
            right = right[right.index(range_end) + 2 :]
        counted = token_at(right, 0)
        if counted not in self._tokens.symbols and not self._tokens.is_content_word(counted):
            return False
        if opens_range or anchor.in_range:
            return True
        if anchor.word != range_end:
            return False
        before = token_at(around.left, anchor.position + 1)
        verb = self._verbs.of(before) if before else None
        return counted in self._measures or (verb is not None and not verb.is_motion)

    def _is_start_of_change(self, anchor: Anchor, right: Sequence[str]) -> bool:
        """In "s 4 na 5", the preposition means "from"."""
        if "gen" not in self._tokens.prepositions.get(anchor.word, ())[:2]:
            return False
        return any(
            word in self._goals and self._tokens.value_of(after) is not None for word, after in pairwise(right[:4])
        )

    def _mostly_undeclined(self, prior: np.ndarray) -> np.ndarray:
        share = self._language.data.agreement.undeclined
        if not share:
            return prior
        basic_case = "acc" if prior[_ACC] > prior[_NOM] else "nom"
        return prior * (1 - share) + share * _ONLY[basic_case]
