"""An experiment's dev and test sets stay as they are from one run to the next, and a change is never silent."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from asrkit.base.errors import UserError
from asrkit.corpora.layout import set_role
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.pipeline.config.recipe import Recipe
from asrkit.pipeline.engine.experiment import Experiment

_log = logging.getLogger(__name__)


def with_remembered_draw(recipe: Recipe, experiment: Experiment) -> Recipe:
    if "draw" in recipe.corpus.model_fields_set or not experiment.exists():
        return recipe
    # Releases without this setting shuffled.
    draw = experiment.stored_settings()["corpus"].get("draw", "shuffle")
    return recipe.model_copy(update={"corpus": recipe.corpus.model_copy(update={"draw": draw})})


def _references(experiment: Experiment) -> dict[str, Counter[tuple[str, ...]]]:
    """The transcripts of each dev and test set. Ids do not count, since those of synthetic speech hold times."""
    found = {}
    for path in sorted(experiment.root.glob("data/*/text")):
        if set_role(path.parent.name) != "train":
            with suppress(UserError):  # stage 0 mends a damaged file
                found[path.parent.name] = Counter(map(tuple, read_kaldi_text(path).values()))
    return found


@contextmanager
def mentioning_changed_references(experiment: Experiment) -> Iterator[None]:
    before = _references(experiment)
    try:
        yield
    finally:
        after = _references(experiment) if before else {}
        for name, old in before.items():
            if (new := after.get(name, Counter())) != old:
                _log.warning(
                    "the reference of %s has changed: %d of its %d transcripts stay, and %d are new. "
                    "Error rates on it cannot be compared with those of earlier runs",
                    name,
                    (old & new).total(),
                    old.total(),
                    (new - old).total(),
                )
