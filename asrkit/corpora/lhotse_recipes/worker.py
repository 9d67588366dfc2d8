"""The process in which a Lhotse function runs: `python -m ...worker REQUEST.json OUTCOME.json`.

It is a process of its own because it is cut off from the network for good, and because the functions print, log on the
root logger and fork.
"""

from __future__ import annotations

import inspect
import json
import logging
import sys
import traceback
from collections.abc import Callable
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from asrkit.base.errors import UserError, suggest
from asrkit.corpora.corpus import Skipped

# `sox_path` names a program to run.
_NOT_FOR_USERS = ("output_dir", "num_jobs", "sox_path")
_NETWORK_EVENTS = ("urllib.Request", "socket.getaddrinfo", "socket.gethostbyname", "socket.connect")
_MOST_WARNINGS = 10
_MOST_ERROR_CHARACTERS = 300


class Request(BaseModel):
    function: str
    corpus: str
    arguments: dict[str, Any]
    output_dir: str
    jobs: int
    names_speakers: bool
    out: str


class Outcome(BaseModel):
    parts: list[str] = []
    skipped: list[Skipped] = []
    warnings: list[str] = []
    cause: str = ""  # of a failure
    remedy: str = ""


class _NetworkUse(BaseException):
    """Not an Exception, which a function might catch and go on without its data."""


def _refuse_network(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _NETWORK_EVENTS:
        return
    address = arguments[1] if event == "socket.connect" else arguments[0]
    # Worker processes talk through sockets that are files, whose address is no tuple.
    if event != "socket.connect" or isinstance(address, tuple):
        raise _NetworkUse(address)


def _function_called(name: str) -> Callable[..., Any]:
    import lhotse.recipes

    functions = {key: value for key, value in vars(lhotse.recipes).items() if key.startswith("prepare_")}
    if name not in functions:
        corpora = [key.removeprefix("prepare_") for key in functions]
        raise UserError(f"lhotse.recipes has no function {name}", suggest(name.removeprefix("prepare_"), corpora))
    return functions[name]


def _arguments(function: Callable[..., Any], request: Request) -> dict[str, Any]:
    parameters = inspect.signature(function).parameters
    allowed = [name for name in parameters if name not in _NOT_FOR_USERS]
    for name in request.arguments:
        if name not in allowed:
            cause = f"corpus.lhotse.arguments: '{name}' cannot be given to {request.function}"
            raise UserError(cause, suggest(name, allowed))
    corpus_parameter = "corpus_dir" if "corpus_dir" in parameters else allowed[0]
    ours = {
        corpus_parameter: Path(request.corpus),
        "output_dir": Path(request.output_dir),
        "num_jobs": request.jobs,
        "absolute_paths": True,
    }
    arguments = {name: value for name, value in ours.items() if name in parameters} | request.arguments
    for name, parameter in parameters.items():
        if parameter.default is parameter.empty and name not in arguments:
            remedy = f"Set corpus.lhotse.arguments.{name}; in a path, {{corpus}} stands for the corpus's folder"
            raise UserError(f"Lhotse's {request.function} also needs '{name}'", remedy)
    return arguments


def _call(function: Callable[..., Any], arguments: dict[str, Any], name: str) -> Any:
    try:
        return function(**arguments)
    except _NetworkUse as use:
        cause = f"Lhotse's {name} wants to download from {use}, which a step of a run may not do"
        command = f"lhotse prepare {name.removeprefix('prepare_').replace('_', '-')} CORPUS MANIFESTS"
        remedy = f"Run `{command}`, which does, and use --corpus MANIFESTS --set corpus.lhotse=null"
        raise UserError(cause, remedy) from None
    except ImportError as error:
        cause = f"Lhotse's {name} needs another package: {_in_one_line(error)}"
        raise UserError(cause, f"Install it with `{sys.executable} -m pip install`") from None
    except Exception as error:  # mostly an AssertionError, often without a word of explanation
        traceback.print_exc()
        statement = traceback.extract_tb(error.__traceback__)[-1].line
        cause = f"Lhotse's {name} failed with {type(error).__name__}: {_in_one_line(error) or statement}"
        remedy = "Check that the corpus is whole and lies as `lhotse download` leaves it; the step's log has more"
        raise UserError(cause, remedy) from None


def _in_one_line(error: Exception) -> str:
    return " ".join(str(error).split())[:_MOST_ERROR_CHARACTERS]


def _work(request: Request) -> Outcome:
    from asrkit.corpora.lhotse_recipes.returned import Repairs, parts_in, write_part

    function = _function_called(request.function)
    repairs = Repairs()
    repairs.watch()
    parts = parts_in(_call(function, _arguments(function, request), request.function))
    if not parts:
        cause = f"Lhotse's {request.function} found no recordings with transcripts"
        raise UserError(cause, "Check the path and corpus.lhotse.arguments")
    for part in parts:
        kept = [item for item in part.supervisions if not repairs.cut_words_from(item)]
        write_part(
            part._replace(supervisions=kept), Path(request.out), Path(request.output_dir), request.names_speakers
        )
    return Outcome(parts=[part.name for part in parts], skipped=repairs.skipped(parts))


def main(request_file: str, outcome_file: str) -> None:
    sys.addaudithook(_refuse_network)
    warnings = BufferingHandler(capacity=sys.maxsize)
    warnings.setLevel(logging.WARNING)
    logging.getLogger().addHandler(warnings)
    request = Request.model_validate(json.loads(Path(request_file).read_text(encoding="utf-8")))
    try:
        outcome = _work(request)
    except UserError as error:
        outcome = Outcome(cause=error.cause, remedy=error.remedy)
    messages = list(dict.fromkeys(record.getMessage() for record in warnings.buffer))
    print(*messages, sep="\n")
    outcome.warnings = messages[:_MOST_WARNINGS]
    if len(messages) > _MOST_WARNINGS:
        outcome.warnings.append(f"{len(messages) - _MOST_WARNINGS:,} more warnings are in the step's log")
    Path(outcome_file).write_text(json.dumps(outcome.model_dump()), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
