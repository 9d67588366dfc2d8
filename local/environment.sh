# shellcheck shell=bash
# Sourced by run.sh, test.sh and .ci/run, under `set -euo pipefail`. Sets $root and $venv.
# `ensure_environment light|run|test` fills $venv with asrkit alone, with the speech stack, or with the test tools too.
# It keeps to what Bash 3.2 and the tools of macOS can do.
#   ASRKIT_VENV    where the environment lives (default: .venv in the checkout)
#   ASRKIT_PYTHON  the Python to make it from (default: 3.11 or 3.10, which have k2 on PyPI, else a newer one)
#   ASRKIT_SETUP   flags for `asrkit setup`, such as "--no-k2" (default: those that the environment was made with)

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
venv=${ASRKIT_VENV:-$root/.venv}
[[ $venv == /* ]] || venv=$PWD/$venv
# `asrkit setup` adds to the same file.
setup_log=$venv/asrkit-setup.log

fail() {
    echo "asrkit: error: $*" >&2
    exit 1
}

# Prints a Python that can make environments, of the first of the given versions that is there.
find_python() {
    local version candidate
    for version in "$@"; do
        for candidate in "python$version" python3 "/usr/bin/python$version" \
            "${PYENV_ROOT:-${HOME:-}/.pyenv}/versions/$version".*/bin/python; do
            if "$candidate" -c "import ensurepip, sys; assert sys.version.startswith('$version.')" 2>/dev/null; then
                echo "$candidate"
                return
            fi
        done
    done
    return 1
}

newer_pythons=(3.{19..12})

# Prints the Python for a new environment.
choose_python() {
    local python=${ASRKIT_PYTHON:-}
    if [[ -z $python ]]; then
        python=$(find_python 3.11 3.10 "${newer_pythons[@]}") ||
            fail "no Python 3.10 or newer with its venv module. Install one (on Debian and Ubuntu:" \
                "apt install python3-venv), or name one in ASRKIT_PYTHON."
    fi
    "$python" -c 'import ensurepip, sys; assert sys.version_info >= (3, 10)' 2>/dev/null ||
        fail "$python is not a Python 3.10 or newer with its venv module. Name another in ASRKIT_PYTHON."
    echo "$python"
}

# A dot every five seconds, until standard input is closed. `read` gives a status over 128 when its time is up; the
# Bash of macOS gives 1, as at the end of the input, but only after the whole time.
print_dots() {
    local start=$SECONDS
    while read -r -t 5 || (($? > 128 || SECONDS - start >= 5)); do
        printf . >&2
        start=$SECONDS
    done
}

# `shown_step DESCRIPTION COMMAND...` prints one line, and logs the command's output. A failure shows how that ends.
shown_step() {
    local start=$SECONDS lines_before
    printf '  %s ...' "$1" >&2
    echo "== $1" >>"$setup_log"
    lines_before=$(wc -l <"$setup_log")
    shift
    # Descriptor 3 holds the pipe open while the command runs. Nothing is in the background, so Ctrl-C stops both.
    if "$@" </dev/null 3>&1 >>"$setup_log" 2>&1 | print_dots; then
        echo " $((SECONDS - start)) s" >&2
    else
        echo " failed" >&2
        tail -n "+$((lines_before + 1))" "$setup_log" | awk 'NF { print "    " $0 }' | tail -n 15 >&2
        return 1
    fi
}

make_venv() {
    local python
    python=$(choose_python) || exit
    shown_step "Making an environment with $("$python" --version)" "$python" -m venv "$venv" ||
        fail "could not make $venv. All output is in $setup_log. Delete the folder and try again."
}

# pip's advice to upgrade would be the last lines of a failure.
install_asrkit() {
    shown_step "Installing asrkit$1 and its libraries" \
        env PIP_DISABLE_PIP_VERSION_CHECK=1 "$venv/bin/python" -I -m pip install --editable "$root$1" ||
        fail "pip could not install asrkit. All of its output is in $setup_log. Run the command again to resume."
}

# An environment is up to date while its stamp holds this text. Its scripts break when either folder moves.
wanted_stamp() {
    printf '%s\n' "$root" "$venv" "$(<"$root/pyproject.toml")"
}

is_current() {
    [[ -x $venv/bin/python && -x $venv/bin/asrkit && ! -e $venv/asrkit-unfinished ]] &&
        [[ -f $venv/asrkit-$1.stamp && $(<"$venv/asrkit-$1.stamp") == "$(wanted_stamp)" ]]
}

# An environment that the user made is left as it is when it already holds this checkout and the test tools.
is_adoptable() {
    [[ ! -e $venv/asrkit-light.stamp && ! -e $venv/asrkit-run.stamp ]] || return
    [[ ! -e $venv/asrkit-unfinished && -x $venv/bin/asrkit ]] || return
    "$venv/bin/python" -I -c '
import os, sys, asrkit, hypothesis, xdist
assert os.path.samefile(asrkit.__path__[0], sys.argv[1])' "$root/asrkit" 2>/dev/null
}

# pip writes INSTALLER after a package's files, yet takes a package that was cut off before that for complete.
forget_unfinished_packages() {
    local record
    for record in "$venv"/lib/python*/site-packages/*.dist-info; do
        [[ -e $record/INSTALLER ]] || rm -rf -- "$record"
    done
}

set_up_speech_stack() {
    local flags
    read -ra flags <<<"$(cat -- "$venv/asrkit-setup.flags" 2>/dev/null)"
    # Its progress and errors are on standard error. Its last word says what to run next, which is already under way.
    "$venv/bin/asrkit" setup ${flags[@]+"${flags[@]}"} >>"$setup_log"
}

install_environment() {
    local extras="" level
    [[ $1 == test ]] && extras="[dev]"
    mkdir -p -- "$venv"
    # The lock ends with the subshell that runs this function.
    if command -v flock >/dev/null; then
        exec 9>"$venv/asrkit.lock"
        flock -n 9 || { echo "Waiting for another installation into $venv" >&2 && flock 9; }
        is_current "$1" && return
    fi
    # Kept, or the next script would undo a choice such as --no-k2.
    [[ -z ${ASRKIT_SETUP+given} ]] || echo "$ASRKIT_SETUP" >"$venv/asrkit-setup.flags"
    if [[ $1 != run ]] || ! is_current light; then
        echo "Setting up $venv; later runs start at once. Log: $setup_log" >&2
        if is_adoptable; then
            set -- test
        else
            [[ -e $venv/asrkit-unfinished ]] && forget_unfinished_packages
            : >"$venv/asrkit-unfinished"
            "$venv/bin/python" -I -c 'import importlib.metadata as m; m.version("pip")' 2>/dev/null || make_venv
            install_asrkit "$extras"
        fi
    fi
    : >"$venv/asrkit-unfinished"
    [[ $1 == light ]] || set_up_speech_stack
    # Each level includes those before it.
    for level in light run test; do
        wanted_stamp >"$venv/asrkit-$level.stamp"
        [[ $level != "$1" ]] || break
    done
    rm -f -- "$venv/asrkit-unfinished"
}

ensure_environment() {
    is_current "$1" || (install_environment "$1")
}
