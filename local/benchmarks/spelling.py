"""Does spelling out unknown words help a grapheme HMM? One decoded system without and with it, each tuned on dev.

python local/benchmarks/spelling.py exp/slovparl baseline-3gram
"""

from __future__ import annotations

import time
from pathlib import Path

from support.measuring import argument_parser, print_results
from support.speed_curves import Sample

from asrkit.recognition.decoded_system import DecodedSystem
from asrkit.search.decoder import Decoder
from asrkit.search.settings import Weights
from asrkit.search.tuning import tune


def result_row(decoder: Decoder, weights: Weights, test: Sample) -> dict[str, object]:
    hypotheses = {}
    spelled = 0
    in_reference = 0
    start = time.process_time()
    for segment, found in decoder.decode_all(test.scores, weights):
        hypotheses[segment] = found.words
        spelled += len(found.spelled)
        in_reference += sum(word in test.references[segment] for word in found.spelled)
    seconds = time.process_time() - start
    cost = f"weight {weights.spelling_weight:g}, penalty {weights.spelling_penalty:g}"
    return {
        "spelling": cost if decoder.spells_unknown else "off",
        "WER %": f"{test.wer(hypotheses):.2f}",
        "words spelled": spelled,
        "in the reference": in_reference,
        "times real time": round(test.seconds / seconds),
    }


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("system")
    parser.add_argument("--dev", default="dev_news")
    parser.add_argument("--tests", nargs="+", default=["test_news", "test"])
    parser.add_argument("--minutes", type=float, default=60, help="of each set, at most")
    arguments = parser.parse_args()
    experiment = arguments.experiment
    system = DecodedSystem.read(experiment / "decode" / arguments.system)

    def sample(name: str) -> Sample:
        scores = experiment / "scores" / Path(system.acoustic).name / name
        return Sample.draw(scores, experiment / "data" / name / "text", arguments.minutes)

    dev = sample(arguments.dev)
    rows = []
    for spell in (False, True):
        search = system.search.model_copy(update={"spell_unknown": spell})
        decoder = system.model_copy(update={"search": search}).decoder(system.folders(experiment), "cpu")
        weights = tune(decoder, dev.scores, dev.references, start=system.tuned[arguments.dev].weights).weights
        for name in arguments.tests:
            test = sample(name)
            rows.append({"set": f"{name}, {test}", **result_row(decoder, weights, test)})
    print_results(f"Spelling unknown words: {arguments.system}, tuned on {arguments.dev}", rows, arguments.json)


if __name__ == "__main__":
    main()
