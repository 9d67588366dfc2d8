"""The converter's switches between main and minor patterns."""

from pathlib import Path
from typing import Annotated, Literal

from asrkit.base.settings import Neutral, Settings

UnitOrder = Literal["spaced", "and", "joined", "inverted"]
YearStyle = Literal["cardinal", "hundreds", "ordinal", "pairs", "short"]


class NumberSettings(Settings):
    """How numbers are read. A pattern left unset is the language's main one."""

    ambiguous: Literal["guess", "keep"] = "guess"
    """Whether a number whose form the context leaves in doubt gets its likeliest form or stays in digits."""
    unit_order: UnitOrder | None = None
    """21 to 99: spaced (dvacet pět), and (dvadeset i pet), joined (dvadsaťpäť) or inverted (petindvajset)."""
    place_names: bool | None = None
    """Whether a decimal ends with the name of its last place, such as hundredths."""
    leading_zero: bool | None = None
    """Whether the zero of 0,25 is said. Without it, the place is always named."""
    year_style: YearStyle | None = None
    """Years as a cardinal, an ordinal, in hundreds (devatenáct set), in pairs (twenty ten) or short (dva deset)."""
    month_names: bool | None = None
    """Whether the month of 14. 4. 2017 is read by its name or as an ordinal."""
    script: Literal["latin", "cyrillic"] | None = None
    """The script of Serbian number words. Unset, it follows each line, and is Cyrillic for a line without letters."""
    pattern_counts: Annotated[Path | None, Neutral(None)] = None
    """How often speakers used each pattern, from `asrkit align`. The counts replace the language's own weights."""
