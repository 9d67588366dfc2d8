"""Stage 1: features, in shards that run side by side, and each set as Lhotse cuts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.acoustic.features.kinds import kind_of
from asrkit.acoustic.settings import FeatureSettings
from asrkit.corpora.manifests import read_plain_manifest
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan


def _shard_names(plan: Plan, set_name: str) -> list[str]:
    shards = plan.recipe.feature_shards if set_name.startswith("train") else (plan.recipe.feature_shards + 1) // 2
    return [f"features/{set_name}/{shard + 1}-of-{shards}" for shard in range(shards)]


def feature_folders(plan: Plan, *set_names: str) -> list[Path]:
    return [plan.root / name for set_name in set_names for name in _shard_names(plan, set_name)]


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    device = recipe.device if kind_of(recipe.features).runs_on_device else "cpu"
    for set_name in plan.sets:
        data = plan.root / "data" / set_name
        names = _shard_names(plan, set_name)
        for shard, name in enumerate(names):
            yield ExtractFeatures(
                name=name,
                device=device,
                settings=recipe.features,
                data=data,
                perturb=set_name.startswith("train"),
                shard=shard,
                shards=len(names),
            )
        if recipe.write_cuts:
            name = f"cuts/{set_name}"
            yield WriteCuts(name=name, data=data, features=feature_folders(plan, set_name), place=str(plan.root / name))


@dataclass(frozen=True, kw_only=True)
class ExtractFeatures(Step):
    stage = 1
    kind = "features"

    settings: FeatureSettings
    data: Path
    perturb: bool
    shard: int
    shards: int

    def indirect_inputs(self) -> list[Path]:
        """The audio, and an encoder, which is thus downloaded before any job is started."""
        recordings = read_plain_manifest(self.data, "recordings")
        sources = [source for recording in recordings for source in recording["sources"]]
        audio = [Path(source["source"]) for source in sources if source["type"] == "file"]
        return [*audio, *kind_of(self.settings).files()]

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.acoustic.features.extraction import extract_features

        extract_features(
            self.settings,
            self.data,
            output,
            perturb=self.perturb,
            shard=self.shard,
            shards=self.shards,
            device=self.device,
        )


@dataclass(frozen=True, kw_only=True)
class WriteCuts(Step):
    stage = 1
    kind = "features"

    data: Path
    features: list[Path]
    place: str  # text, since the cuts name their own folder and must follow it when it is moved

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.acoustic.features.cuts import write_cuts

        write_cuts(self.data, self.features, output, self.place)
