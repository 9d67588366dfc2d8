"""`asrkit decode`"""

from __future__ import annotations

import argparse
import logging
from pathlib import Path
from typing import TYPE_CHECKING

from asrkit.base.errors import UserError
from asrkit.cli.help_text import describe
from asrkit.cli.lm_options import MODEL_HELP, add_hot_words, add_membership
from asrkit.cli.options import add_encoding, add_jobs, positive_int
from asrkit.cli.setting_flags import add_settings, read_settings, setting_help
from asrkit.cli.transcript_output import add_output, check_output, write_transcript
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.recognition.ctc.defaults import SPELLING_SEARCH
from asrkit.recognition.ctc.settings import USUAL_FRAME_SECONDS
from asrkit.search.settings import SearchSettings, Weights

if TYPE_CHECKING:
    from asrkit.recognition.ctc.decoder import CtcDecoder

_DEFAULT_NBEST = 100
_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Turn a CTC model's stored scores into words, with a language model, a grammar or neither. Needs no torch.",
        "A CTC model, such as wav2vec2, MMS or one of NeMo's, gives each short frame of audio a score for each of its "
        "tokens: letters or pieces of words, and a blank for no output. Save those matrices with NumPy.",
        examples=[
            "asrkit decode test.npz --tokens facebook/wav2vec2-base-960h > best-path.hyp",
            "asrkit decode test.npz --tokens vocab.json --lm lm.arpa --dev-scores dev.npz --dev-text dev.text",
        ],
    )
    add = parser.add_argument
    add(
        "scores",
        type=Path,
        metavar="SCORES",
        help="matrices of frames by tokens: an .npz with one for each id, a folder of ID.npy, or one .npy",
    )
    model = parser.add_mutually_exclusive_group()
    model.add_argument(
        "--lm",
        metavar="MODEL",
        help=f"the language model: {MODEL_HELP}; or a Transformers model that has a language_model folder "
        "(default: none, which gives each frame's best token)",
    )
    model.add_argument("--grammar", metavar="GRAMMAR", help="or a grammar's file or name; see `asrkit grammar --help`")
    add("--lang", metavar="L", help="the language, such as sl, for --digits and --normalize")
    add_jobs(parser)
    add_encoding(parser)
    _add_tokens(parser)
    add_hot_words(parser)
    add_output(parser)
    _add_times_and_lists(parser)
    _add_weights(parser)
    _add_tuning(parser)
    _add_search(parser)


def _add_tokens(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the CTC model's tokens").add_argument
    add(
        "--tokens",
        required=True,
        metavar="FILE",
        help="their list: vocab.json (with any added_tokens.json beside it), tokens.txt or SentencePiece's .vocab; "
        "or the model's folder, or its name on the Hugging Face hub",
    )
    add(
        "--lexicon",
        metavar="FILE",
        help="if the tokens are speech sounds, lines of 'word token token ...' (default: the tokens spell the words)",
    )
    add(
        "--blank",
        metavar="TOKEN",
        help="the blank token; or first or last, for a column that the list lacks (default: recognised)",
    )
    add("--word-boundary", metavar="TOKEN", help="the token between words, or none (default: recognised)")
    add("--optional-boundary", action="store_true", help="the model may leave the word boundary out")
    add("--vocab-language", metavar="CODE", help="which language to take from a vocab.json of many, such as slv")
    add(
        "--ignore-case",
        action="store_true",
        help="match tokens and words whatever their letter case; the output is in lower case, or in capitals if the "
        "language model is (default: only if their cases differ)",
    )


def _add_times_and_lists(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("word times and other candidates").add_argument
    add(
        "--frame-seconds",
        type=float,
        metavar="X",
        help=f"the length of a frame, from which word times follow (default: {USUAL_FRAME_SECONDS})",
    )
    add(
        "--nbest-file",
        type=Path,
        metavar="FILE",
        help="write each recording's best candidate transcripts (its N-best list) there, for `asrkit rescore`",
    )
    add("--nbest", type=positive_int, metavar="N", help=f"candidates in each list (default: {_DEFAULT_NBEST})")


def _add_weights(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "weights",
        "How much the language model counts against the CTC model. Where unknown words are spelled, and neither "
        "--lm-weight nor --insertion-penalty is given, both follow from how sure the scores are. In a model with word "
        "classes, such as those of number words, alpha is how much it counts which word of a class was said; at 0 only "
        "the sound decides that.",
    )
    add_settings(group, Weights)
    parser.set_defaults(lm_weight=None, insertion_penalty=None)
    add_membership(group)


def _add_tuning(parser: argparse.ArgumentParser) -> None:
    description = "Choose the weights first, on a dev set: other recordings, whose transcripts you have."
    add = parser.add_argument_group("tuning", description).add_argument
    add("--dev-scores", type=Path, metavar="SCORES", help="the dev set's scores (default: no tuning)")
    add("--dev-text", metavar="FILE", help="its transcripts, as lines of 'id word word ...'")
    add("--normalize", action="store_true", help="in --dev-text, spell out numbers and drop case and punctuation")
    add("--tune-alpha", action="store_true", help="tune --alpha too")


def _add_search(parser: argparse.ArgumentParser) -> None:
    description = "A path is a partial transcript. Wider beams keep more paths, which is slower and misses less."
    add = parser.add_argument_group("search", description).add_argument
    fields = SearchSettings.model_fields
    add("--beam", metavar="X", help=setting_help(fields["beam"]))
    add(
        "--lattice-beam",
        metavar="X",
        help="paths this close to the best are kept for N-best lists, confidences and tuning "
        f"(default: {fields['lattice_beam'].default})",
    )
    add(
        "--token-beam",
        metavar="X",
        help="a token is not tried if it is this many times the LM weight below the frame's best "
        f"(default: {SPELLING_SEARCH.token_beam} where unknown words are spelled, and otherwise all are tried)",
    )
    add("--max-active", metavar="N", help="about the most paths kept at a frame (default: 1200)")
    add(
        "--spell-unknown",
        action=argparse.BooleanOptionalAction,
        help="spell out words that the language model lacks (default: on, without --lexicon)",
    )


def _check_flags(args: argparse.Namespace) -> None:
    if args.spell_unknown and args.lexicon:
        raise UserError("with a lexicon, no other words can be spelled", "Leave out --spell-unknown")
    if (args.dev_scores is None) != (args.dev_text is None):
        raise UserError("tuning needs both --dev-scores and --dev-text", "Give both, or neither")
    if args.dev_scores is None and (args.tune_alpha or args.normalize):
        raise UserError(
            "--tune-alpha and --normalize have no effect without a dev set", "Add --dev-scores and --dev-text"
        )
    if args.nbest and args.nbest_file is None:
        raise UserError("the N-best lists have no file to go to", "Add --nbest-file FILE")


def _tune(decoder: CtcDecoder, args: argparse.Namespace) -> None:
    from asrkit.formats.ctc.score_files import ScoreFiles
    from asrkit.text.normalizer import Normalizer, TextSettings

    texts = {segment: " ".join(words) for segment, words in read_kaldi_text(args.dev_text, args.encoding).items()}
    if args.normalize:
        normalizer = Normalizer(TextSettings(language=args.lang))
        texts = {segment: normalizer.transcript(text) for segment, text in texts.items()}
    wer = decoder.tune(ScoreFiles(args.dev_scores), texts, tune_alpha=args.tune_alpha, jobs=args.jobs)
    changed = decoder.weights.model_dump(exclude_defaults=True)
    shown = {"lm_weight": decoder.weights.lm_weight, "insertion_penalty": decoder.weights.insertion_penalty, **changed}
    flags = " ".join(f"--{name.replace('_', '-')} {value:g}" for name, value in shown.items())
    _log.info("dev WER %.2f %%. To use these weights without tuning: %s", 100 * wer, flags)


def run(args: argparse.Namespace) -> None:
    from asrkit.formats.ctc.score_files import ScoreFiles
    from asrkit.recognition.ctc.decoder import CtcDecoder
    from asrkit.search.nbest import NBestLists, write_nbest

    _check_flags(args)
    scores = ScoreFiles(args.scores)
    check_output(scores, args)
    decoder = CtcDecoder(
        args.tokens,
        args.lm,
        grammar=args.grammar,
        lexicon=args.lexicon,
        blank=args.blank,
        word_boundary=args.word_boundary,
        optional_boundary=args.optional_boundary,
        vocab_language=args.vocab_language,
        ignore_case=args.ignore_case,
        frame_seconds=USUAL_FRAME_SECONDS if args.frame_seconds is None else args.frame_seconds,
        language=args.lang,
        membership=args.membership,
        weights=read_settings(args, Weights),
        search=read_settings(args, SearchSettings),
        encoding=args.encoding,
        hot_words=args.hot_words,
        hot_word_boost=args.hot_word_boost,
    )
    nbest = (args.nbest or _DEFAULT_NBEST) if args.nbest_file else 0
    # Made before the tuning, so that faults in the flags and the first scores show at once.
    results = decoder.decode_all(scores, digits=args.digits, nbest=nbest, jobs=args.jobs)
    if args.dev_scores is not None:
        _tune(decoder, args)
    if args.format != "text" and args.frame_seconds is None:
        _log.info("times are for frames of %g s; give --frame-seconds for others", USUAL_FRAME_SECONDS)
    lists = {}
    for segment, decoded in results:
        write_transcript(segment, decoded.words, args)
        lists[segment] = decoded.nbest
    if args.nbest_file:
        write_nbest(args.nbest_file, NBestLists.from_entries(lists, decoder.weights))
