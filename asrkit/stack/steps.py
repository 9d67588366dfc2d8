"""One line on standard error for each step of an installation. local/environment.sh prints its steps alike."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_SECONDS_A_DOT = 5.0


def _show(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)


@contextmanager
def shown_step(description: str) -> Iterator[None]:
    """The line grows by dots while the step lasts, so nothing else should be printed meanwhile."""
    has_ended = threading.Event()

    def add_dots() -> None:
        while not has_ended.wait(_SECONDS_A_DOT):
            _show(".")

    start = time.monotonic()
    dots = threading.Thread(target=add_dots, daemon=True)
    _show(f"  {description} ...")
    dots.start()
    outcome = "failed"
    try:
        yield
        outcome = f"{time.monotonic() - start:.0f} s"
    finally:
        has_ended.set()
        dots.join()
        _show(f" {outcome}\n")
