"""`asrkit setup`"""

import argparse
import re

from asrkit.cli.help_text import describe


def _torch_version(text: str) -> str:
    if not re.fullmatch(r"[0-9]+(\.[0-9]+){0,2}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a version such as 2.4 or 2.4.1")
    return text


def _cuda_version(text: str) -> str:
    if not re.fullmatch(r"[0-9]+\.[0-9]+|none", text):
        raise argparse.ArgumentTypeError(f"'{text}' is neither a version such as 12.4 nor 'none'")
    return text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Install what recipes and `asrkit transcribe` need into this Python's environment: torch for neural networks, "
        "k2 for training and searching with graphs, Lhotse for corpora and Transformers for pretrained models. They "
        "take up to 6 GB. A build of k2 works with only one of torch, so the two are chosen together. Where no k2 can "
        "be had, asrkit trains without it. The text and scoring commands need none of this.",
        "pip's output goes to asrkit-setup.log in the environment's folder.",
        examples=["asrkit setup", "asrkit setup --cuda 12.4 --dry-run"],
    )
    parser.add_argument(
        "--source",
        choices=("pypi", "k2"),
        help="pypi asks no site but your package index, and goes without k2 if that has none; k2 insists on k2's own "
        "page of builds (default: the first that works of the installed k2, PyPI's, the page's, and none)",
    )
    parser.add_argument("--no-k2", action="store_true", help="install torch alone, and remove any k2")
    parser.add_argument("--force", action="store_true", help="install torch and k2 again even if they work")
    parser.add_argument("--dry-run", action="store_true", help="only say what would be installed")
    add = parser.add_argument_group(
        "other builds", "Without --no-k2, --torch and --cuda imply --source k2."
    ).add_argument
    add(
        "--torch",
        type=_torch_version,
        metavar="VERSION",
        help="the version of torch, such as 2.4 (default: the installed one, or the newest)",
    )
    add(
        "--cuda",
        type=_cuda_version,
        metavar="VERSION",
        help="the newest CUDA that the GPUs' driver runs, or none for a CPU build (default: to suit the GPUs)",
    )
    add("--wheel-page", metavar="URL", help="a mirror of k2's page, or an HTML file, to try first")
    add("--torch-index", metavar="URL", help="a mirror of PyTorch's package index (default: PyTorch's own)")


def run(args: argparse.Namespace) -> None:
    from asrkit.stack.install import install, make_plan
    from asrkit.stack.planning import SetupRequest

    request = SetupRequest(
        source=args.source,
        torch=args.torch,
        cuda=args.cuda,
        wheel_page=args.wheel_page,
        torch_index=args.torch_index,
        force=args.force,
        no_k2=args.no_k2,
    )
    if args.dry_run:
        plan = make_plan(request)
        print(
            f"Would install {plan}." if plan.torch_requirement else f"Would keep {plan}, and add any missing library."
        )
        return
    install(request)
    print("The speech stack works. Try it with `asrkit run demo`.")
