"""Installs the first torch and k2 that work, and then the speech libraries without letting them replace either."""

from __future__ import annotations

import importlib
import logging
import tempfile
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.stack import checks, gpus, probe, pypi
from asrkit.stack.pip import log_path, pip
from asrkit.stack.planning import InstallPlan, SetupRequest, plans
from asrkit.stack.provenance import installed_version
from asrkit.stack.steps import shown_step

_log = logging.getLogger(__name__)


def make_plan(request: SetupRequest) -> InstallPlan:
    """What `install` will try first."""
    return _first_that_works(request, carry_out=False)


def install(request: SetupRequest) -> None:
    """Installs torch and k2, adds what else is missing, and tries the result."""
    plan = _first_that_works(request, carry_out=True)
    if torchaudio := checks.foreign_torchaudio():
        _log.warning("removing torchaudio %s, which was built for another torch", torchaudio)
        pip("uninstall", "--yes", "torchaudio")
    _install_libraries(plan)
    with shown_step("Trying the whole stack"):
        importlib.invalidate_caches()
        if problem := "; ".join(checks.library_problems()) or probe.failure():
            remedy = "Run `asrkit setup --force`, or start again in a new virtual environment"
            raise UserError(f"the stack is installed but does not work: {problem}", remedy)


def _first_that_works(request: SetupRequest, carry_out: bool) -> InstallPlan:
    failures: list[UserError] = []
    for plan in plans(request):
        if isinstance(plan, UserError):
            failures.append(plan)
            continue
        try:
            if carry_out:
                _carry_out(plan, request.force)
        except UserError as error:
            failures.append(error)
            continue
        _mention_shortcomings(plan, request, failures)
        return plan
    raise failures[-1]


def _mention_shortcomings(plan: InstallPlan, request: SetupRequest, failures: list[UserError]) -> None:
    # pip's failures go on with the end of its output, which the log has too.
    reasons = "; ".join(failure.cause.splitlines()[0].rstrip(":") for failure in failures)
    if plan.k2_version is None:
        reason = "as asked" if request.no_k2 else f"since {reasons or 'the package index has none for this machine'}"
        _log.warning("going without k2, %s. %s", reason, checks.WITHOUT_K2)
        return
    if failures:
        _log.info("Passed over a better build: %s", reasons)
    found = gpus.target_gpus()
    if found and plan.build and not request.cuda and not gpus.has_kernels(plan.build.cuda, found.oldest_cuda):
        _log.warning("%s has no kernels for the GPUs; %s installs one that has", plan.build, gpus.setup_command())


def _carry_out(plan: InstallPlan, force: bool) -> None:
    if plan.k2_version is None and installed_version("k2"):
        _log.warning("removing k2 %s", installed_version("k2"))
        pip("uninstall", "--yes", "k2")
    if plan.torch_requirement is None:
        _log.info("Keeping %s", plan)
        return
    _log.info("Installing %s. Log: %s", plan, log_path())
    if plan.k2_version is None:
        _install_torch(plan, force)
    else:
        _install_pair(plan, force)
    with shown_step("Trying torch and k2" if plan.k2_version else "Trying torch"):
        importlib.invalidate_caches()
        problems = checks.k2_problems() if plan.k2_version else checks.torch_problems()
        if problem := "; ".join(problems) or probe.failure(libraries=False):
            raise UserError(f"{plan} does not work: {problem}", "Start again in a new virtual environment")


def _install_pair(plan: InstallPlan, force: bool) -> None:
    with tempfile.TemporaryDirectory(prefix="asrkit-setup-") as folder:
        # k2 is the smaller download and the likelier to fail, so it comes before torch is touched.
        with shown_step("Downloading k2"):
            wheel = _download_k2(plan, Path(folder))
        _install_torch(plan, force)
        with shown_step("Installing k2"):
            # pip would take another Python's k2 for the right one.
            pip("install", "--force-reinstall", "--no-deps", wheel)


def _download_k2(plan: InstallPlan, folder: Path) -> Path:
    if plan.k2_url is None:
        return pypi.download_k2(folder)
    pip("download", "--no-deps", "--dest", folder, plan.k2_url)
    (wheel,) = folder.glob("*.whl")
    return wheel


def _install_torch(plan: InstallPlan, force: bool) -> None:
    # Files without a version on record are left from an interrupted installation.
    is_on_record = bool(installed_version("torch"))
    present = checks.torch_build() if is_on_record else None
    if present and present == plan.build and not force:
        return
    if present:
        _log.warning("replacing the installed %s", present)
    options = list(plan.index_options)
    if is_on_record:
        # pip would take another build of the same version for the right one.
        options.insert(0, "--force-reinstall")
    with shown_step("Downloading and installing torch, the longest step"):
        pip("install", *options, str(plan.torch_requirement))


def _pins() -> list[str]:
    """Requirements that hold the installed torch and k2 in place. Lhotse would otherwise bring in the newest torch."""
    importlib.invalidate_caches()
    pins = [f"{name}=={version}" for name in ("torch", "k2") if (version := installed_version(name))]
    build = checks.torch_build()
    return [*pins, "numpy<2"] if build and build.needs_numpy_1 else pins


def _install_libraries(plan: InstallPlan) -> None:
    if plan.torch_requirement or checks.library_problems():
        with shown_step("Installing Lhotse and the other speech libraries"):
            pip("install", *_pins(), *map(str, checks.requirements()))
    if plan.has_torchaudio and plan.build:
        _install_optional("torchaudio", f"torchaudio=={plan.build.torchaudio_series}.*", *plan.index_options)
    for name in checks.OPTIONAL_LIBRARIES:
        # Only once it is installed does a library tell which torch it needs, so a second attempt may be another one.
        attempted = set()
        while (wanted := checks.unmet_requirement(name)) and wanted not in attempted:
            attempted.add(wanted)
            _install_optional(name, str(wanted))


def _install_optional(name: str, *arguments: str) -> None:
    """It is not compiled from source, which takes long and mostly fails."""
    try:
        with shown_step(f"Installing {name}"):
            pip("install", f"--only-binary={name}", *_pins(), *arguments)
    except UserError:
        needed_for = checks.OPTIONAL_LIBRARIES.get(name)
        loss = f"only {needed_for} needs it" if needed_for else "asrkit works without it"
        _log.warning("no %s could be installed (see %s); %s", name, log_path(), loss)
    importlib.invalidate_caches()
