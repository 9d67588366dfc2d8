"""`--download`, from git repositories and a web server on this machine."""

import gzip
import io
import shutil
import subprocess
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from asrkit.base.resources import RECIPES
from asrkit.base.textio import read_text
from asrkit.cli.main import main
from asrkit.corpora.lhotse_recipes import fleurs, voxpopuli
from asrkit.corpora.public.sources import REPOSITORIES
from asrkit.pipeline import run as pipeline
from tests.public_data.test_speech_sets import HSB, write_hsb

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")
WMT = "WMT22_UnsupVeryLowResMT_Data"
TEXTS = ("train.hsb-de.hsb.gz", "train2021.hsb-de.hsb.gz", "train_dsb_hsb_62564.hsb.gz")


def commit(folder):
    git = ["git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for command in ("init --quiet", "config uploadpack.allowFilter true", "add .", "commit -q --no-gpg-sign -m Add"):
        subprocess.run([*git, *command.split()], check=True, capture_output=True)
    return subprocess.check_output([*git, "rev-parse", "--short", "HEAD"], text=True).strip()


@pytest.fixture(autouse=True)
def site(tmp_path, clones, monkeypatch):
    """Serves `files`. Every repository's address leads to `clones`, so that no test can reach the real one."""
    site = SimpleNamespace(files={}, asked=[], resumes=True, hangs_up=False)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            content = site.files.get(self.path)
            if content is None:
                return self.send_error(404)
            start = int(self.headers.get("Range", "bytes=0-")[6:-1]) if site.resumes else 0
            site.asked.append((self.path, start))
            self.send_response(206 if start else 200)
            self.send_header("Content-Length", str(len(content) - start))
            self.end_headers()
            self.wfile.write(content[start : 100 if site.hangs_up and ".tar" in self.path else None])

        def log_message(self, *arguments):
            pass

    for name, repository in REPOSITORIES.items():
        monkeypatch.setitem(REPOSITORIES, name, repository._replace(address=(clones.sources / name).as_uri()))
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        for module in (fleurs, voxpopuli):
            monkeypatch.setattr(module, "URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield site
        server.shutdown()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives the recipe that would be run, and all that was printed."""
    monkeypatch.chdir(tmp_path)
    recipes = []
    monkeypatch.setattr(pipeline, "require_stack", lambda: None)
    monkeypatch.setattr(pipeline, "run", lambda recipe, *arguments, **options: recipes.append(recipe))

    def run(*arguments, status=0):
        recipes.clear()
        found = main(["run", *map(str, arguments), "--download", "--stop-stage", "0"])
        printed = capsys.readouterr()
        assert found == status, printed.err
        return next(iter(recipes), None), printed.out + printed.err

    return run


@pytest.fixture
def sorbian(clones):
    """Both repositories have moved on since their pinned commits."""
    write_hsb(clones)
    speech = HSB.partition("/")[0]
    clones.write(f"{speech}/large-model.bin")
    for name in TEXTS:
        clones.write(f"{WMT}/{name}").write_bytes(gzip.compress(b"Pinned.\n"))
    for name in (speech, WMT):
        REPOSITORIES[name] = REPOSITORIES[name]._replace(commit=commit(clones.sources / name))
    (clones.sources / WMT / TEXTS[0]).write_bytes(gzip.compress(b"Later.\n"))
    commit(clones.sources / WMT)


def test_hsb_is_fetched_once_at_its_pinned_commits(run, sorbian, clones, tmp_path):
    recipe, printed = run("hsb")
    assert printed.index("roughly 300 MB. Licence: MIT; CC0") < printed.index("made data/hsb")
    assert recipe.corpus.source == tmp_path / "data/hsb" and recipe.corpus.format == "kaldi"
    assert len(list((recipe.corpus.source / "audio").iterdir())) == 19
    assert [read_text(path) for path in recipe.text] == ["Pinned.\n"]
    assert not list(tmp_path.glob("data/sources/*/large-model.bin"))
    shutil.rmtree(clones.sources)
    again, printed = run("hsb")
    assert again == recipe and "to fetch" not in printed


def test_a_dry_run_only_names_the_size_and_licence(run, tmp_path):
    recipe, printed = run("hsb", "--dry-run")
    assert "Licence: none stated" in printed and recipe is None and not (tmp_path / "data").exists()


def test_a_failed_download_goes_on_without_what_it_has(run, sorbian, clones, tmp_path):
    pinned = REPOSITORIES[WMT]
    REPOSITORIES[WMT] = pinned._replace(commit="0000000")
    assert "could not fetch" in run("hsb", status=1)[1]
    assert not (tmp_path / "data/sources" / WMT).exists()
    REPOSITORIES[WMT] = pinned
    shutil.rmtree(clones.sources / HSB.partition("/")[0])
    (tmp_path / f"data/sources/.partial-{WMT}/.git/index.lock").touch()
    recipe, printed = run("hsb")
    assert recipe.text[0].is_file() and "300 MB" not in printed


def test_an_own_recipe_takes_the_data_of_what_it_includes_but_keeps_its_own(run, sorbian, write, tmp_path):
    own = write("own.yaml", "include: hsb\ntext: mine.txt\n")
    recipe, printed = run(own, "--download-dir", "else where")
    assert (recipe.corpus.source, recipe.text) == (tmp_path / "else where/hsb", (tmp_path / "mine.txt",))
    assert WMT not in printed


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["bnsi"], 1, "licensed"),
        (["demo"], 0, "nothing to fetch"),
        (["voxpopuli", "--set", "language=ru"], 1, "no speech in 'ru'"),
        (["fleurs", "--set", "language=cs", "--dry-run"], 0, "slovparl is not fetched, since it is not in 'cs'"),
    ],
)
def test_what_cannot_be_fetched_is_explained(run, arguments, status, message):
    assert message in run(*arguments, status=status)[1]


@pytest.mark.parametrize(
    ("content", "message"),
    [("corpus: hbs", "yaml:1: no data set is called 'hbs'"), ("\ntexts: suk", "yaml:2: unknown key"), ("", "no data")],
)
def test_a_wrong_file_is_refused(run, write, content, message):
    write("download.yaml", content)
    assert message in run(write("recipe.yaml", "include: demo"), status=1)[1]


def test_every_shipped_file_can_be_read(run):
    for file in RECIPES.glob("*/download.yaml"):
        if "by_hand" not in file.read_text():
            assert "Licence" in run(file.parent.name, "--dry-run")[1]


def archive(files, mode="w:gz"):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode=mode) as tar:
        for name, data in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
    return content.getvalue()


@pytest.fixture
def published_fleurs(site, tmp_path):
    pytest.importorskip("lhotse")
    from tests.corpora.mock_downloads import write_fleurs

    write_fleurs(tmp_path / "mock", "cs_cz")
    for split in ("train", "dev", "test"):
        site.files[f"/cs_cz/{split}.tsv"] = (tmp_path / f"mock/fleurs/metadata/cs_cz/{split}.tsv").read_bytes()
        audio = {f"{split}/{file.name}": file.read_bytes() for file in tmp_path.glob(f"mock/fleurs/cs_cz/{split}/*")}
        site.files[f"/cs_cz/audio/{split}.tar.gz"] = archive(audio)


@pytest.mark.parametrize("resumes", [True, False])
def test_fleurs_survives_a_broken_connection(run, site, published_fleurs, resumes):
    site.hangs_up = True
    assert "ended after 100 of" in run("fleurs", "--set", "language=cs", status=1)[1]
    site.hangs_up = False
    site.resumes = resumes
    recipe, _ = run("fleurs", "--set", "language=cs")
    usable, skipped = fleurs.Fleurs(recipe.corpus.source, "cs", None).usable_rows()
    assert (len(usable), skipped) == (32, [])
    assert (("/cs_cz/audio/train.tar.gz", 100) in site.asked) == resumes
    assert not list(recipe.corpus.source.glob("**/[!.]*.tar.gz"))


@pytest.mark.parametrize("content", [b"<html>Log in</html>", archive({"../../outside": b"x"})])
def test_a_bad_archive_is_refused(run, site, published_fleurs, tmp_path, content):
    site.files["/cs_cz/audio/train.tar.gz"] = content
    assert "archive is damaged" in run("fleurs", "--set", "language=cs", status=1)[1]
    assert not (tmp_path / "data/outside").exists()


def test_a_second_language_of_voxpopuli_needs_only_its_table(run, site, tmp_path):
    pytest.importorskip("lhotse")
    from tests.corpora.mock_downloads import write_voxpopuli

    audio = tmp_path / "mock/raw_audios"
    for language in ("cs", "sk"):
        write_voxpopuli(tmp_path / "mock", language)
        site.files[f"/annotations/asr/asr_{language}.tsv.gz"] = (tmp_path / f"mock/asr_{language}.tsv.gz").read_bytes()
    for year in range(2009, 2021):
        sessions = {str(file.relative_to(audio)): file.read_bytes() for file in audio.glob(f"original/{year}/*")}
        site.files[f"/audios/original_{year}.tar"] = archive(sessions, "w")
    run("voxpopuli", "--set", "language=cs")
    site.asked.clear()
    recipe, _ = run("voxpopuli", "--set", "language=sk")
    assert {path for path, _ in site.asked} == {"/annotations/asr/asr_sk.tsv.gz"}
    assert len(voxpopuli.VoxPopuli(recipe.corpus.source, "sk", None).usable_rows()[0]) == 32
