"""The base of every typed settings section."""

from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict

Section = TypeVar("Section", bound="Settings")


@dataclass(frozen=True)
class Neutral:
    """Marks a setting that was added after a release, with the value at which it gives that release's result.

    Write `noise: Annotated[float, Neutral(0.0)] = 0.0`. At that value the setting is no part of a fingerprint, so an
    upgrade redoes nothing. The default may be another value.
    """

    value: Any


class Settings(BaseModel):
    """Unknown keys are refused. A field's docstring is its entry in the config reference."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, allow_inf_nan=False)

    def narrowed_to(self, section: type[Section]) -> Section:
        """Only the settings of a base class, so that the others stay out of a step's fingerprint."""
        return section(**{name: getattr(self, name) for name in section.model_fields})

    def over(self: Section, defaults: Section) -> Section:
        """These settings, with other defaults for those that were not given."""
        return defaults.model_copy(update={name: getattr(self, name) for name in self.model_fields_set})

    def without_neutral(self) -> dict[str, Any]:
        """Like `model_dump`, less the settings that are at their `Neutral` value."""
        return {
            name: _without_neutral(getattr(self, name))
            for name, field in type(self).model_fields.items()
            if Neutral(getattr(self, name)) not in field.metadata
        }


def _without_neutral(value: Any) -> Any:
    if isinstance(value, Settings):
        return value.without_neutral()
    if isinstance(value, dict):
        return {key: _without_neutral(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_neutral(item) for item in value]
    return value
