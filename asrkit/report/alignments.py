"""Every system's alignments in a form small enough to put in one page.

A segment is one string of tab-separated fields: its id, its speaker, its reference, the number of each system's
output, and the distinct outputs. An output lists only its errors, separated by spaces: `S3:word`, `D3` or `I3:word`,
where 3 is the place in the reference, counted from 0. The letter is in lower case for a numeral error. Where
alternatives gave an output a reference of its own, that follows after two spaces.
"""

from __future__ import annotations

from asrkit.scoring.evaluation import Evaluation, Output
from asrkit.scoring.matching.alignment import GAP, Words
from asrkit.scoring.tags import NUMERAL_TYPES
from asrkit.scoring.tally import COLUMNS, kinds_of_error, numeral_types


def _pack_output(evaluation: Evaluation, output: Output, has_numeral_error: bool, usual_reference: Words) -> str:
    reference, hypothesis, edits = output
    if has_numeral_error:
        ref_types, hyp_types = (numeral_types(words, evaluation.numerals, evaluation.tags) for words in output[:2])
    errors = []
    ahead = 0  # of the hypothesis over the reference
    for i, j in edits:
        if i == GAP:
            error = f"I{j - ahead}:{hypothesis[j]}"
            ahead += 1
        elif j == GAP:
            error = f"D{i}"
            ahead -= 1
        else:
            error = f"S{i}:{hypothesis[j]}"
        is_numeral = has_numeral_error and (hyp_types[j] if i == GAP else ref_types[i])
        errors.append(error[0].lower() + error[1:] if is_numeral else error)
    return " ".join(errors) + ("" if reference == usual_reference else "  " + " ".join(reference))


def pack_alignments(evaluation: Evaluation) -> list[str]:
    numeral_errors = [column for kind in NUMERAL_TYPES for column in kinds_of_error(kind)]
    flagged = evaluation.counts[:, [COLUMNS[name] for name in numeral_errors]].any(axis=1).tolist()
    packed = []
    for segment, info, chosen in zip(evaluation.ids, evaluation.segments, evaluation.chosen.T.tolist(), strict=True):
        first = chosen[0]
        reference = evaluation.outputs[first].reference
        outputs = (
            _pack_output(evaluation, evaluation.outputs[place], flagged[place], reference)
            for place in range(first, max(chosen) + 1)
        )
        numbers = " ".join(str(place - first) for place in chosen)
        packed.append("\t".join([segment, info.speaker, " ".join(reference), numbers, *outputs]))
    return packed
