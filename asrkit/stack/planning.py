"""Which torch and k2 to install: the sources in the order to try them, each of which gives a plan or refuses."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from asrkit.base.errors import UserError
from asrkit.stack import checks, gpus, probe, pypi, torch_index, wheel_page
from asrkit.stack.checks import Build
from asrkit.stack.provenance import installed_version

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SetupRequest:
    """The flags of `asrkit setup`."""

    source: str | None = None
    torch: str | None = None
    cuda: str | None = None
    wheel_page: str | None = None
    torch_index: str | None = None
    force: bool = False
    no_k2: bool = False


@dataclass(frozen=True)
class InstallPlan:
    torch_requirement: str | None  # None to keep what is installed
    build: Build | None = None  # None where pip chooses it
    k2_version: str | None = None  # None for a stack without k2
    k2_url: str | None = None  # None for the wheel on PyPI
    index_options: tuple[str, ...] = ()
    has_torchaudio: bool = False

    def __str__(self) -> str:
        if self.k2_version is None:
            return str(self.build or self.torch_requirement)
        if self.torch_requirement is None:
            return f"k2 {self.k2_version} with {self.build}"
        return f"k2 {self.k2_version} from {self.k2_url or 'the package index'}, with {self.build}"


# None if the source has nothing to say about this machine.
_Source = Callable[[SetupRequest], InstallPlan | None]


def _installed_pair(request: SetupRequest) -> InstallPlan | None:
    if request.force or checks.k2_problems() or probe.failure(libraries=False):
        return None
    return InstallPlan(None, checks.torch_build(), installed_version("k2"))


def _pypi_pair(request: SetupRequest) -> InstallPlan | None:
    if not pypi.is_available():
        return None
    return InstallPlan(f"torch=={pypi.BUILD.torch}", pypi.BUILD, pypi.K2_VERSION, has_torchaudio=pypi.has_torchaudio())


def _wanted(request: SetupRequest) -> wheel_page.Wanted:
    installed = checks.torch_build()
    if request.cuda is not None:
        # It may be meant for other machines, so this one's GPUs have no say.
        cuda = None if request.cuda == "none" else request.cuda
        return wheel_page.Wanted(cuda, torch=request.torch, installed=installed)
    found = gpus.target_gpus()
    return wheel_page.Wanted(
        newest_cuda=found.newest_cuda if found else None,
        oldest_cuda=found.oldest_cuda if found else None,
        torch=request.torch,
        installed=installed,
        # Whoever has PyPI's stack and asks for the page wants a newer one.
        keeps_installed=installed != pypi.BUILD,
    )


def _page_pair(request: SetupRequest) -> InstallPlan:
    if request.cuda is None and (found := gpus.target_gpus()) and found.is_guessed:
        _log.info("Taking CUDA %s at most for this cluster's GPU nodes; --cuda changes that", found.newest_cuda)
    wanted = _wanted(request)
    wheel = wheel_page.choose(request.wheel_page or wheel_page.default_page(wanted.newest_cuda), wanted)
    return InstallPlan(
        torch_requirement=torch_index.requirement(wheel.build),
        build=wheel.build,
        k2_version=str(wheel.version),
        k2_url=wheel.url,
        index_options=torch_index.pip_options(wheel.build.cuda, request.torch_index),
        has_torchaudio=True,
    )


def _installed_torch(request: SetupRequest) -> InstallPlan | None:
    if request.force or request.torch or request.cuda or checks.torch_problems():
        return None
    if probe.failure(libraries=False, k2=False):
        return None
    return InstallPlan(None, checks.torch_build())


def _suited_torch(request: SetupRequest) -> InstallPlan | None:
    """Without a GPU, the CPU build spares gigabytes of CUDA's libraries."""
    cuda = torch_index.flavour_for(_wanted(request).newest_cuda)
    options = () if request.source == "pypi" else torch_index.pip_options(cuda, request.torch_index)
    build = torch_index.newest_build(cuda, request.torch, options)
    return InstallPlan(torch_index.requirement(build), build, index_options=options) if build else None


def _plain_torch(request: SetupRequest) -> InstallPlan:
    return InstallPlan(f"torch=={request.torch}.*" if request.torch else f"torch>={checks.OLDEST_TORCH}")


_WITHOUT_K2: list[_Source] = [_installed_torch, _suited_torch, _plain_torch]


def _sources(request: SetupRequest) -> list[_Source]:
    names_a_mirror = request.wheel_page or request.torch_index
    if request.source == "pypi" and (names_a_mirror or request.cuda or (request.torch and not request.no_k2)):
        cause = f"PyPI has one build of k2 only, for {pypi.BUILD}"
        raise UserError(cause, "Drop --source pypi, or drop --torch, --cuda, --wheel-page and --torch-index")
    if request.no_k2:
        if request.source == "k2":
            raise UserError("--no-k2 contradicts --source k2", "Drop one of them")
        return _WITHOUT_K2
    if request.source == "pypi":
        return [_pypi_pair, *_WITHOUT_K2]
    if request.source == "k2" or request.torch or request.cuda:
        return [_page_pair]  # whoever names a build wants no other
    if names_a_mirror or _gpus_are_too_new(request):
        return [_page_pair, _installed_pair, _pypi_pair, *_WITHOUT_K2]
    return [_installed_pair, _pypi_pair, _page_pair, *_WITHOUT_K2]


def _gpus_are_too_new(request: SetupRequest) -> bool:
    """For the k2 that is installed, or else for PyPI's."""
    build = pypi.BUILD if request.force or checks.k2_problems() else checks.k2_build()
    found = gpus.target_gpus()
    if build is None or found is None:
        return False
    # Someone has chosen a build for the CPU, perhaps on purpose.
    return build.cuda is not None and not gpus.has_kernels(build.cuda, found.oldest_cuda)


def plans(request: SetupRequest) -> Iterator[InstallPlan | UserError]:
    """The best first. Each source is asked only when the one before it has failed."""
    for source in _sources(request):
        try:
            if plan := source(request):
                yield plan
        except UserError as error:
            yield error
