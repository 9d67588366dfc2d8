"""The `asrkit` command. Only the chosen command's module is imported, which keeps start-up quick."""

from __future__ import annotations

import argparse
import errno
import importlib
import io
import logging
import os
import sys
from collections.abc import Sequence

from asrkit import __version__
from asrkit.base.errors import UserError, suggest
from asrkit.base.machine import let_idle_threads_sleep
from asrkit.cli.help_text import describe, listing
from asrkit.pipeline.outline import recipe_names

# The module asrkit.cli.commands.<name> has add_arguments(parser) and run(args), which may return an exit status.
COMMAND_GROUPS = {
    "run a whole experiment": {
        "run": "run a recipe, from the recordings and text to the report",
        "prepare": "read and check a speech corpus, and split it into sets",
        "transcribe": "recognise audio files with a trained experiment",
        "align": "time the words of a transcript, or cut a corpus from loose ones",
    },
    "measure any recogniser's output": {
        "score": "count one system's errors on words and numbers",
        "compare": "say whether one system is really better than another",
    },
    "build language models": {
        "lm": "train, mix and measure n-gram language models",
        "classes": "list the number words that a scheme puts in each class",
        "grammar": "check, sample and apply grammars of what may be said",
        "tagger": "train and apply a tagger of part of speech, case and gender",
        "factored": "train and measure language models of words and their tags",
    },
    "use a language model with another recogniser": {
        "decode": "turn a CTC model's scores, such as wav2vec2's, into words",
        "rescore": "choose better among a recogniser's candidate transcripts",
    },
    "convert numbers in text": {
        "verbalize": "write digits out as words",
        "digitize": "write number words as digits",
        "generate": "make random spoken numbers, dates and amounts",
    },
    "install": {
        "setup": "install torch, k2 and Lhotse, which experiments need",
        "doctor": "say what is installed and what is wrong with it",
    },
}
COMMANDS = [name for group in COMMAND_GROUPS.values() for name in group]

# As a shell reports the signals: 128 and the signal's number.
_INTERRUPTED_STATUS = 130
_BROKEN_PIPE_STATUS = 141


class _StderrHandler(logging.Handler):
    """Looks up sys.stderr for each message, because a progress bar replaces it while it is shown."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr, flush=True)


def _parser(command: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="asrkit", usage="%(prog)s [-h] [--version] COMMAND ...")
    describe(
        parser,
        "Speech recognition experiments for Slovene and other inflected languages: does this language model "
        "recognise numbers better than that one, and is the difference real?",
        *(listing(purpose, group) for purpose, group in COMMAND_GROUPS.items()),
        "`asrkit COMMAND --help` explains a command. `asrkit run --help` also describes the recipes, which are "
        f"ready-made experiments: {', '.join(recipe_names())}.",
        examples=["asrkit run demo", "asrkit compare ref.txt old.txt new.txt --lang sl --html report.html"],
    )
    parser.add_argument("--version", action="version", version=f"asrkit {__version__}")
    # argparse cannot group them, so the description lists them instead.
    commands = parser.add_subparsers(
        prog="asrkit", dest="command", metavar="COMMAND", required=True, help=argparse.SUPPRESS
    )
    for name in COMMANDS:
        subparser = commands.add_parser(name)
        if name == command:
            module = importlib.import_module(f"asrkit.cli.commands.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run_command=module.run)
    return parser


def _prepare_output() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    logging.getLogger("asrkit").setLevel(logging.DEBUG)
    # On the root logger, or the first library to log there would add a second handler and double every line.
    root = logging.getLogger()
    if not any(isinstance(handler, _StderrHandler) for handler in root.handlers):
        root.addHandler(_StderrHandler(logging.INFO))


def _explain(error: OSError) -> UserError:
    disk_is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    remedy = "Free some disk space and run the command again" if disk_is_full else "Check the path and its permissions"
    return UserError(error.strerror or str(error), remedy, error.filename)


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        argv = sys.argv[1:]
    arguments = list(argv) or ["--help"]
    command = None if arguments[0].startswith("-") else arguments[0]
    _prepare_output()
    let_idle_threads_sleep()
    try:
        if command is not None and command not in COMMANDS:
            raise UserError(f"unknown command '{command}'", suggest(command, COMMANDS))
        args = _parser(command).parse_args(arguments)
        status = args.run_command(args)
        sys.stdout.flush()
        return status or 0
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE_STATUS
    except KeyboardInterrupt:
        print("asrkit: interrupted", file=sys.stderr)
        return _INTERRUPTED_STATUS
    except MemoryError:
        failure = UserError("out of memory", "Use fewer --jobs, a smaller model or a larger machine")
    except OSError as error:
        failure = _explain(error)
    except UserError as error:
        failure = error
    print(f"asrkit: error: {failure}", file=sys.stderr)
    return 1
