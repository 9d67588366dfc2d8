"""A `Plan` goes in, and steps come out. Each stage's `steps(plan)` lists its own; read `features.py` first.

Steps import heavy libraries only when they run, so that a run with nothing to do starts at once.
"""

from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import acoustic, data, decoding, features, language_models, reporting, rescoring
from asrkit.pipeline.stages.ctc import data as ctc_data
from asrkit.pipeline.stages.ctc import no_lm
from asrkit.pipeline.stages.ctc import scores as ctc_scores

_STAGES = (data, features, language_models, acoustic, decoding, rescoring, reporting)
# An outside CTC model has no stage 3.
_CTC_STAGES = (ctc_data, ctc_scores, language_models, None, no_lm, rescoring, reporting)


def plan_steps(plan: Plan, last_stage: int) -> list[Step]:
    stages = _STAGES if plan.recipe.ctc is None else _CTC_STAGES
    return [step for stage in stages[: last_stage + 1] if stage is not None for step in stage.steps(plan)]
