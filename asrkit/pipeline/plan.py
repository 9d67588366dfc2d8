"""What the stages need to agree on: the experiment's sets, its paths and the user's input files."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from asrkit.base.errors import UserError, suggest
from asrkit.formats.folders import prose_files
from asrkit.pipeline.config.recipe import SEED_LIMIT, Recipe
from asrkit.text.settings import Digits, TextSettings

# Far apart, so that experiments with the seeds 0, 1 and 2 have no run in common.
_SEED_STRIDE = 1_000_003


def existing(path: Path, setting: str) -> Path:
    if not path.exists():
        raise UserError("no such file or folder", f"Correct {setting}", path)
    return path


@dataclass(frozen=True)
class Run:
    """One training and tuning of every system. Runs share the data, the features and the language models."""

    number: int  # from 1
    seed: int

    def own(self, name: str) -> str:
        """Where this run keeps an output. The first run's places are those of an experiment with only one."""
        return name if self.number == 1 else f"runs/{self.number}/{name}"


@dataclass(frozen=True)
class Plan:
    recipe: Recipe
    root: Path
    sets: tuple[str, ...] = ()  # known once stage 0 has run

    @property
    def runs(self) -> list[Run]:
        seeds = ((self.recipe.seed + earlier * _SEED_STRIDE) % SEED_LIMIT for earlier in range(self.recipe.runs))
        return [Run(number, seed) for number, seed in enumerate(seeds, 1)]

    def training_run(self, run: Run) -> Run:
        """The run whose acoustic models and scores `run` decodes with. All share an outside CTC model."""
        return run if self.recipe.ctc is None else self.runs[0]

    def sets_of(self, role: str) -> list[str]:
        return sorted(name for name in self.sets if name.startswith(role))

    def test_sets(self, system: str) -> list[str]:
        """A set that a system names may be absent, as those of an optional second corpus are."""
        wanted = self.recipe.systems[system].sets
        extra = self.recipe.corpus.extra
        for name in wanted:
            if name not in self.sets_of("test") and not (extra and name == f"test_{extra.name}"):
                raise UserError(
                    f"systems.{system}.sets: no test set is called '{name}'", suggest(name, self.sets_of("test"))
                )
        return [name for name in self.sets_of("test") if name in wanted or not wanted]

    @property
    def systems(self) -> list[str]:
        return [name for name in self.recipe.systems if self.test_sets(name)]

    def systems_on(self, test_set: str) -> list[str]:
        return [name for name in self.recipe.systems if test_set in self.test_sets(name)]

    def baseline(self, system: str, test_set: str) -> str | None:
        """What a system is tested against on a set. The set's first system has nothing, and is the others' default."""
        first, *others = self.systems_on(test_set)
        if system == first:
            return None
        named = self.recipe.systems[system].baseline
        return named if named in others else first

    def dev_set(self, test_set: str) -> str:
        twin = "dev" + test_set.removeprefix("test")
        return twin if twin in self.sets else "dev"

    def decoded_sets(self, system: str) -> list[str]:
        """The dev sets first."""
        tests = self.test_sets(system)
        return [*dict.fromkeys(map(self.dev_set, tests)), *tests]

    def reference(self, set_name: str) -> Path:
        return self.root / "data" / set_name / "text"

    def text_settings(self, digits: Digits | None = None) -> TextSettings:
        recipe = self.recipe
        return TextSettings(
            language=recipe.language,
            digits=digits or recipe.digits,
            numbers=recipe.numbers,
            context_model=existing(recipe.number_model, "number_model") if recipe.number_model else None,
        )

    @property
    def lexicon(self) -> Path | None:
        path = self.recipe.lexicon
        corpus = self.recipe.corpus.source
        if path is None:
            return None
        return existing(corpus / path if corpus is not None else path.absolute(), "lexicon, or --corpus")


def text_files(path: Path) -> list[Path]:
    """The files that one --text stands for."""
    if not existing(path, "--text").is_dir():
        if not path.is_file():
            raise UserError("a pipe can be read only once", "Save the text to a file and give that to --text", path)
        return [path]
    return prose_files(path)
