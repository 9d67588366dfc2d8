"""Three kinds of chart as standalone SVG. Colours are Okabe and Ito's, which colour-blind readers can tell apart."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import cycle
from typing import NamedTuple

from asrkit.report.table import printable

BLUE = "#0072b2"
VERMILION = "#d55e00"
GREY = "#7a828c"
INK = "#1c2330"
PALETTE = (BLUE, VERMILION, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", INK)
_GRID = "#e4e7ec"
_ROW_HEIGHT = 19
_PLOT_LEFT = 62.0
_PLOT_RIGHT = 500.0
_PLOT_TOP = 12.0
_PLOT_BOTTOM = 250.0
_MOST_DOTS = 40
_MOST_SQUASHING = 10
# Pixels at 12 px. A viewer may lack Helvetica, so these are upper bounds that hold for DejaVu Sans too.
_CHARACTER_WIDTHS = {
    **dict.fromkeys(" .,:;!|'ijl", 4.1),
    **dict.fromkeys("-()[]/frtI", 5.0),
    **dict.fromkeys("abcdeghknopqsuvxyz_0123456789", 7.7),
    **dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZ", 9.5),
}
_WIDEST_CHARACTER = 12.5
_BOLD_WIDENING = 1.2


@dataclass(frozen=True)
class IntervalRow:
    """One that may be off the scale, and would squash the others, gets an arrow and its figures beside the plot."""

    label: str
    value: float
    low: float
    high: float
    colour: str = GREY
    may_be_off_scale: bool = False


@dataclass(frozen=True)
class Series:
    """A point is (x, y) or (x, y, low, high). A `level` is a dashed line for reference, without dots."""

    label: str
    points: Sequence[Sequence[float]]
    level: bool = False


class _Axis:
    """Maps values to pixels, over a range widened to round ticks."""

    def __init__(self, values: Sequence[float], start: float, end: float, *, whole: bool = False) -> None:
        low = min(values)
        high = max(values)
        if high - low < 1e-9 * max(1, abs(high)):
            low -= 1 if low else 0
            high += 1
        rough = max((high - low) / 6, 1 if whole else 0)
        power = 10 ** math.floor(math.log10(rough))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
        self.ticks = [k * step for k in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]
        self._start = start
        self._end = end
        self._decimals = max(0, -math.floor(math.log10(step) + 1e-9))

    def label(self, tick: float) -> str:
        return f"{tick:.{self._decimals}f}".replace("-", "−")

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self._start + share * (self._end - self._start)


def _tag(name: str, text: str | None = None, **attributes: object) -> str:
    opening = name
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else escape(str(value))
        opening += f' {key.replace("_", "-")}="{shown}"'
    return f"<{opening}/>" if text is None else f"<{opening}>{escape(printable(text))}</{name}>"


def _text(x: float, y: float, text: str, anchor: str = "middle", **attributes: object) -> str:
    return _tag("text", text, x=x, y=y + 4, text_anchor=anchor, **attributes)


def _line(x1: float, y1: float, x2: float, y2: float, colour: str, **attributes: object) -> str:
    return _tag("path", None, d=f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", stroke=colour, **attributes)


def _text_width(text: str) -> float:
    return sum(_CHARACTER_WIDTHS.get(character, _WIDEST_CHARACTER) for character in text)


def _document(title: str, footnote: str, drawing: _Drawing) -> str:
    parts, width, height = drawing
    if footnote:
        height += 16
        parts = [*parts, _text(width - 8, height - 10, footnote, "end", fill=GREY, font_style="italic")]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="Helvetica, Arial, sans-serif" font-size="12" '
        f'fill="{INK}">{_tag("title", title)}{"".join(parts)}</svg>'
    )


class _LegendEntry(NamedTuple):
    label: str
    colour: str
    dashes: str = "none"


class _Drawing(NamedTuple):
    parts: list[str]
    width: float
    height: float


def _with_legend(drawing: _Drawing, entries: Sequence[_LegendEntry], left: float) -> _Drawing:
    """The entries go in rows below the drawing, which grows to hold them."""
    parts = list(drawing.parts)
    widths = [32 + _text_width(entry.label) for entry in entries]
    right = max(drawing.width, left + max(widths, default=0))
    x = left
    y = drawing.height + 8
    for entry, width in zip(entries, widths, strict=True):
        if x > left and x + width > right:
            x = left
            y += 18
        parts.append(_line(x, y, x + 16, y, entry.colour, stroke_width=4, stroke_dasharray=entry.dashes))
        parts.append(_text(x + 21, y, entry.label, "start"))
        x += width
    return _Drawing(parts, right, y + 12)


def _rows_frame(labels: Sequence[str], values: Sequence[float], title: str) -> tuple[_Axis, _Drawing]:
    """The axis and the frame of a chart with a row for each label."""
    left = 16 + max(map(_text_width, labels))
    right = left + max(350, _text_width(title))
    bottom = 8.0 + _ROW_HEIGHT * len(labels)
    x = _Axis(values, left, right)
    parts = [_line(x(tick), 4, x(tick), bottom, _GRID) + _text(x(tick), bottom + 10, x.label(tick)) for tick in x.ticks]
    parts += [_text(left - 10, _row_middle(row), label, "end") for row, label in enumerate(labels)]
    parts.append(_text((left + right) / 2, bottom + 30, title))
    return x, _Drawing(parts, right + 30, bottom + 44)


def _row_middle(row: int) -> float:
    return 6 + _ROW_HEIGHT * (row + 0.5)


def _scale_values(rows: Sequence[IntervalRow]) -> list[float]:
    values = [0.0, *(value for row in rows if not row.may_be_off_scale for value in (row.low, row.value, row.high))]
    reach = _MOST_SQUASHING * (max(values) - min(values)) or math.inf
    fitting = [row for row in rows if max(abs(row.low), abs(row.high)) <= reach]
    return values + [value for row in fitting for value in (row.low, row.value, row.high)]


def _figures_if_off_scale(one: IntervalRow, x: _Axis) -> str:
    if x.ticks[0] - 1e-6 <= one.low and one.high <= x.ticks[-1] + 1e-6:
        return ""
    return f"{one.value:+.2f} [{one.low:+.2f}, {one.high:+.2f}]".replace("-", "−")


def _draw_interval(one: IntervalRow, x: _Axis, y: float) -> str:
    if figures := _figures_if_off_scale(one, x):
        edge, arrow, anchor = (x.ticks[0], "←", "start") if one.value < 0 else (x.ticks[-1], "→", "end")
        beside = _text(x(x.ticks[-1]) + 8, y, figures, "start", fill=one.colour)
        return _text(x(edge), y, arrow, anchor, fill=one.colour) + beside
    fill = "#fff" if one.colour == GREY else one.colour
    dot = _tag("circle", None, cx=x(one.value), cy=y, r=4, fill=fill, stroke=one.colour, stroke_width=1.5)
    return _line(x(one.low), y, x(one.high), y, one.colour, stroke_width=2) + dot


def interval_chart(groups: Mapping[str, Sequence[IntervalRow]], axis_title: str, footnote: str) -> str:
    rows: list[str | IntervalRow] = []
    for heading, group in groups.items():
        rows += [heading, *group]
    intervals = [row for row in rows if isinstance(row, IntervalRow)]
    labels = ["" if isinstance(row, str) else row.label for row in rows]
    x, (parts, width, height) = _rows_frame(labels, _scale_values(intervals), axis_title)
    width += max(_text_width(_figures_if_off_scale(one, x)) for one in intervals)
    width = max(width, 12 + _BOLD_WIDENING * max(map(_text_width, groups)))
    parts.append(_line(x(0), 4, x(0), _row_middle(len(rows)) - 8, INK))
    for place, row in enumerate(rows):
        y = _row_middle(place)
        if isinstance(row, str):
            parts.append(_line(0, y, width, y, "#eef1f5", stroke_width=_ROW_HEIGHT - 2))
            parts.append(_text(6, y, row, "start", font_weight="bold"))
        else:
            parts.append(_draw_interval(row, x, y))
    return _document(axis_title, footnote, _Drawing(parts, width, height))


def stacked_bar_chart(bars: Mapping[str, Sequence[float]], kinds: Sequence[str], axis_title: str, footnote: str) -> str:
    x, drawing = _rows_frame(list(bars), [0.0, *(1.08 * sum(bar) for bar in bars.values())], axis_title)
    for row, bar in enumerate(bars.values()):
        y = _row_middle(row)
        total = 0.0
        for share, colour in zip(bar, PALETTE, strict=False):
            drawing.parts.append(_line(x(total), y, x(total + share), y, colour, stroke_width=13))
            total += share
        drawing.parts.append(_text(x(total) + 4, y, f"{total:.1f}", "start", font_size=11))
    entries = [_LegendEntry(kind, colour) for kind, colour in zip(kinds, PALETTE, strict=False)]
    return _document(axis_title, footnote, _with_legend(drawing, entries, left=8))


def _draw_series(series: Series, style: _LegendEntry, x: Callable[[float], float], y: _Axis) -> list[str]:
    spots = [(x(point[0]), y(point[1])) for point in series.points]
    if series.level:
        spots = [(_PLOT_LEFT, spots[0][1]), (_PLOT_RIGHT, spots[0][1])]
    path = " ".join(f"{across:.1f},{up:.1f}" for across, up in spots)
    stroke = {"stroke": style.colour, "stroke_width": 1.8, "stroke_dasharray": style.dashes}
    parts = [_tag("polyline", None, points=path, fill="none", **stroke)]
    if series.level or len(spots) > _MOST_DOTS:
        return parts
    for (across, up), (_, _, *interval) in zip(spots, series.points, strict=True):
        parts.append(_tag("circle", None, cx=across, cy=up, r=3, fill=style.colour))
        if interval:
            parts.append(_line(across, y(interval[0]), across, y(interval[1]), style.colour))
    return parts


def line_chart(
    series: Sequence[Series], x_title: str, y_title: str, footnote: str = "", *, logarithmic: bool = False
) -> str:
    scale = math.log10 if logarithmic else float
    xs = [scale(point[0]) for one in series for point in one.points]
    are_counts = max(xs) > 2 and all(value.is_integer() for value in xs)
    x = _Axis(xs, _PLOT_LEFT, _PLOT_RIGHT, whole=logarithmic or are_counts)
    y = _Axis([value for one in series for point in one.points for value in point[1:]], _PLOT_BOTTOM, _PLOT_TOP)
    parts = []
    for tick in y.ticks:
        parts.append(_line(_PLOT_LEFT, y(tick), _PLOT_RIGHT, y(tick), _GRID))
        parts.append(_text(_PLOT_LEFT - 8, y(tick), y.label(tick), "end"))
    for tick in x.ticks:
        parts.append(_text(x(tick), _PLOT_BOTTOM + 14, f"{10**tick:,.0f}" if logarithmic else x.label(tick)))
    parts.append(_line(_PLOT_LEFT, _PLOT_BOTTOM, _PLOT_RIGHT, _PLOT_BOTTOM, GREY))
    parts.append(_text((_PLOT_LEFT + _PLOT_RIGHT) / 2, _PLOT_BOTTOM + 34, x_title))
    parts.append(_text(-(_PLOT_TOP + _PLOT_BOTTOM) / 2, 12, y_title, transform="rotate(-90)"))
    styles = cycle([(colour, dashes) for dashes in ("none", "7 3") for colour in PALETTE])
    entries = []
    for one in series:
        colour, dashes = (GREY, "3 3") if one.level else next(styles)
        style = _LegendEntry(one.label, colour, dashes)
        parts += _draw_series(one, style, lambda value: x(scale(value)), y)
        if one.label:
            entries.append(style)
    drawing = _Drawing(parts, _PLOT_RIGHT + 40, _PLOT_BOTTOM + 48)
    return _document(f"{y_title} against {x_title}", footnote, _with_legend(drawing, entries, left=_PLOT_LEFT))
