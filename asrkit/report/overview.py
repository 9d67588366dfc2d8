"""The list of a test set's tables, each of which has a row for each system or comparison."""

from __future__ import annotations

from asrkit.report import breakdowns, differences, schemes
from asrkit.report.results import Json
from asrkit.report.table import Table


def _present(*tables: Table | None) -> list[Table]:
    return [table for table in tables if table is not None]


def terminal_tables(test_set: Json, significance: Json) -> list[Table]:
    return _present(
        differences.word_table(test_set, significance),
        differences.forgiving_table(test_set, significance),
        differences.string_table(test_set, significance),
        differences.pair_table(test_set, significance),
    )


def all_tables(test_set: Json, significance: Json) -> list[Table]:
    return _present(
        *terminal_tables(test_set, significance),
        *schemes.scheme_tables(test_set, significance),
        differences.control_table(test_set, significance),
        differences.numeral_table(test_set, significance),
        breakdowns.oracle_table(test_set),
        breakdowns.number_table(test_set),
        breakdowns.error_kind_table(test_set, significance),
        breakdowns.part_of_speech_table(test_set),
        breakdowns.wrong_form_table(test_set),
        breakdowns.fact_table(test_set),
        differences.p_value_table(test_set, significance),
        differences.further_p_value_table(test_set),
    )
