"""Downloads from the Hugging Face hub, into its usual cache. What is there already needs no network."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Collection
from pathlib import Path

from asrkit.base.errors import UserError

# OWNER/MODEL, and perhaps @REVISION.
_NAME = re.compile(r"(?P<repository>\w[\w.-]*/\w[\w.-]*)(@(?P<revision>[\w.-]+))?", re.ASCII)
_log = logging.getLogger(__name__)


def is_hub_name(name: str) -> bool:
    return _NAME.fullmatch(name) is not None


def at_revision(name: str, revision: str) -> str:
    return f"{name.partition('@')[0]}@{revision}"


def _repository_and_revision(name: str) -> tuple[str, str | None]:
    repository, _, revision = name.partition("@")
    return repository, revision or None


def cached_folder(name: str, containing: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    repository, revision = _repository_and_revision(name)
    file = try_to_load_from_cache(repository, containing, revision=revision)
    return Path(file).parent if isinstance(file, str) else None


def download(name: str, choose: Callable[[Collection[str]], list[str]]) -> Path:
    """`choose` picks from the names of the model's files. A download that was cut off goes on from where it was."""
    import huggingface_hub as hub

    repository, revision = _repository_and_revision(name)
    try:
        files = choose(hub.list_repo_files(repository, revision=revision))
        addresses = [hub.hf_hub_url(repository, file, revision=revision) for file in files]
        megabytes = sum(hub.get_hf_file_metadata(address).size or 0 for address in addresses) / 1e6
        _log.info("Downloading %s (%.0f MB) from huggingface.co to %s", name, megabytes, hub.constants.HF_HUB_CACHE)
        return Path(hub.snapshot_download(repository, revision=revision, allow_patterns=files))
    except (UserError, MemoryError):
        raise
    except Exception as error:  # the library's versions use different HTTP clients, each with errors of its own
        reason = str(error).strip().partition("\n")[0][:150]
        cause = f"no folder is called '{name}', and no such model could be downloaded from huggingface.co ({reason})"
        remedy = (
            "Check the name. Without a network, copy the model from another machine's Hugging Face cache to "
            f"{hub.constants.HF_HUB_CACHE}, or give its folder"
        )
        raise UserError(cause, remedy) from None
