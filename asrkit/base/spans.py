"""Stretches of time, as their start and end in seconds."""

from __future__ import annotations

from collections.abc import Sequence


def shared_seconds(first: Sequence[tuple[float, float]], second: Sequence[tuple[float, float]]) -> float:
    """The time that both cover."""
    return covered_seconds(first) + covered_seconds(second) - covered_seconds([*first, *second])


def covered_seconds(spans: Sequence[tuple[float, float]]) -> float:
    seconds = 0.0
    covered_until = 0.0
    for start, end in sorted(spans):
        seconds += max(0.0, end - max(start, covered_until))
        covered_until = max(covered_until, end)
    return seconds
