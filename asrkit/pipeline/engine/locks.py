"""A lock that ends with its owner, also on file systems that have no `flock`, such as Lustre by default.

There a lock is a lease that its owner renews, and that of a killed process runs out in 3 minutes. filelock's own
fallback from `flock` is not used: it never takes over the lock of a job that was killed on another node.
"""

from __future__ import annotations

import errno
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_log = logging.getLogger(__name__)
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP)
_RENEWAL_SECONDS = 5.0
# Well above the minute for which NFS may show a file as it was.
_EXPIRY_SECONDS = 180.0


class Taken(Exception):
    """A living process holds the lock."""


@contextmanager
def locked(path: Path, *, wait: bool) -> Iterator[None]:
    """Without `wait`, raises `Taken` instead of waiting."""
    import fcntl

    with path.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            has_flock = True
        except BlockingIOError:
            raise Taken from None
        except OSError as error:
            if error.errno not in _NO_FLOCK:
                raise
            has_flock = False
        if has_flock:
            yield
            return
    with _leased(path.with_name(f"{path.name}.lease"), wait):
        yield


@contextmanager
def _leased(path: Path, wait: bool) -> Iterator[None]:
    from filelock import SoftFileLease, Timeout

    lease = SoftFileLease(
        path, lease_duration=_EXPIRY_SECONDS, heartbeat_interval=_RENEWAL_SECONDS, poll_interval=_RENEWAL_SECONDS / 5
    )
    renewals: set[int] = set()
    while True:
        with suppress(Timeout):
            lease.acquire(timeout=_RENEWAL_SECONDS if renewals else 0)
            break
        if not renewals:
            _log.info("waiting for the owner of %s; if it has died, this takes %.0f s", path, _EXPIRY_SECONDS)
        with suppress(FileNotFoundError):
            renewals.add(path.stat().st_mtime_ns)
        # Only a living owner renews its lease.
        if len(renewals) > 1 and not wait:
            raise Taken
    try:
        yield
    finally:
        with suppress(OSError):  # the lease then runs out
            lease.release()
