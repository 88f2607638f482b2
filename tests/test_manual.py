"""The manual, as a newcomer follows it: from a wheel, away from the checkout, with a service running."""

import os
import re
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

import gearlife
from tests.service import rig

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
SLOW_PAGES = ("advice.md", "deep-contact.md", "fleet.md", "standards.md", "tutorial.md")
BLOCK = re.compile(r"^```(sh|python|output)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A new environment that holds the wheel, and borrows this one's dependencies but not its link to the checkout."""
    home = tmp_path_factory.mktemp("installed")

    def run(*arguments):
        subprocess.run([sys.executable, "-m", *arguments], cwd=ROOT, check=True, capture_output=True)

    run("hatchling", "build", "--target", "wheel", "--directory", home)
    run("venv", "--without-pip", home)
    wheel = next(home.glob("*.whl"))
    run("uv", "pip", "install", "--offline", "--no-deps", "--compile-bytecode", "--python", home / "bin/python", wheel)
    (next(home.glob("lib/*/site-packages")) / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return home


@pytest.fixture(scope="module")
def environment(installed):
    """That of a shell in which `gearlife serve` is up, on a free port."""
    port = rig.free_port()
    variables = rig.environment(url=f"http://127.0.0.1:{port}", data_dir=installed / "data")
    variables["PATH"] = f"{installed / 'bin'}{os.pathsep}{variables['PATH']}"
    serve = [installed / "bin/gearlife", "serve", "--port", port, "--workers", 1]
    with rig.Program(serve, installed / "serve.log", env=variables, cwd=installed):
        yield variables


def test_the_wheel_holds_every_source_file(installed):
    packed = set(zipfile.ZipFile(next(installed.glob("*.whl"))).namelist())
    for folder in (ROOT / "reliability", ROOT / "workers", ROOT / "api"):
        sources = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
        assert {str(path.relative_to(folder)) for path in sources} <= packed
    where = [installed / "bin/python", "-c", "import gearlife; print(gearlife.__file__)"]
    assert subprocess.run(where, cwd=installed, capture_output=True, text=True).stdout.startswith(str(installed))


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] if page.name in SLOW_PAGES else [])
        for page in PAGES
        if BLOCK.search(page.read_text())
    ],
)
def test_the_commands_run_and_print_what_the_page_shows(page, environment, tmp_path):
    printed = ""
    for language, code in BLOCK.findall(page.read_text()):
        if language == "output":
            assert set(code.splitlines()) <= {line.strip() for line in printed.splitlines()}, printed
            continue
        code = re.sub(r"^gearlife serve\b.*", "gearlife jobs > /dev/null", code, flags=re.MULTILINE)
        code = code.replace("http://127.0.0.1:8000", environment["GEARLIFE_URL"])
        command = ["bash", "-euo", "pipefail", "-c", code] if language == "sh" else ["python", "-c", code]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        printed = done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_public_name_exists_and_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert all(getattr(gearlife, name) is not None for name in gearlife.__all__)
    assert [name for name in gearlife.__all__ if not re.search(rf"\b{name}\b", manual)] == []
