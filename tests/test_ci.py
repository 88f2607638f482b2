"""What CI runs, and which tests it lets skip."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[1]
WORKFLOW = ROOT / ".github/workflows/ci.yml"
SWITCH = "GEARLIFE_TESTS_SKIP_NOTHING"
TESTS = """
import pytest

def test_fetched(shared):
    assert shared.is_dir()

def test_program():
    pytest.skip("not installed")

@pytest.mark.skip
def test_marked():
    pass

@pytest.mark.xfail(strict=True)
def test_not_reproduced():
    assert False
"""


def test_the_workflow_follows_githubs_schema():
    checker = Path(sys.executable).with_name("check-jsonschema")
    check = subprocess.run([checker, "--builtin-schema", "vendor.github-workflows", WORKFLOW], capture_output=True)
    assert check.returncode == 0, check.stdout


def test_the_workflow_only_calls_the_script_and_the_script_forbids_skips():
    (job,) = yaml.safe_load(WORKFLOW.read_text())["jobs"].values()
    assert [step.get("run") or step["uses"].partition("@")[0] for step in job["steps"]] == [
        "actions/checkout",
        ".ci/run",
    ]
    assert os.access(ROOT / ".ci/run", os.X_OK)
    assert f"export {SWITCH}=1" in (ROOT / ".ci/run").read_text().splitlines()


@pytest.mark.parametrize(
    ("switch", "folder", "fetched", "others"),
    [
        ("", "shared", "skipped", "skipped"),
        ("1", "elsewhere", "skipped", "failed"),
        ("1", "shared", "failed", "failed"),
        ("1", "shared/loads", "passed", "failed"),
    ],
)
def test_in_ci_only_tests_of_fetched_files_skip_and_only_without_their_folder(
    tmp_path, switch, folder, fetched, others
):
    (tmp_path / folder).mkdir(parents=True)
    (tests := tmp_path / "clone/tests").mkdir(parents=True)
    shutil.copy(ROOT / "tests/conftest.py", tests)
    (tests / "test_some.py").write_text(TESTS)
    (tests / "test_module.py").write_text("import pytest\npytest.importorskip('not_installed')")
    command = [sys.executable, "-m", "pytest", "--continue-on-collection-errors", "--junit-xml=report.xml"]
    variables = os.environ | {SWITCH: switch, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    done = subprocess.run(command, cwd=tests, env=variables, capture_output=True, text=True)

    outcomes = {test.get("name"): outcome_of(test) for test in ElementTree.parse(tests / "report.xml").iter("testcase")}
    expected = dict.fromkeys(["test_program", "test_marked", "test_module"], others)
    assert outcomes == expected | {"test_fetched": fetched, "test_not_reproduced": "skipped"}, done.stdout
    assert done.returncode == (others == "failed")


def outcome_of(test):
    tags = {child.tag for child in test}
    return "failed" if tags & {"failure", "error"} else "skipped" if "skipped" in tags else "passed"
