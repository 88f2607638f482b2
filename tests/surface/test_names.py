"""Rules for names that hold across the three packages."""

import ast
import subprocess
import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

from gearlife.moved import MOVED
from gearlife.result.codes import Code
from tests.surface.describe import CHECKOUT, PACKAGES, source_files


@pytest.fixture(scope="module")
def nodes():
    trees = {file.relative_to(CHECKOUT): ast.parse(file.read_text(encoding="utf-8")) for file in source_files()}
    return [(file, node) for file, tree in trees.items() for node in ast.walk(tree)]


def test_no_two_classes_share_a_name(nodes):
    files = defaultdict(list)
    for file, node in nodes:
        if isinstance(node, ast.ClassDef):
            files[node.name].append(str(file))
    assert "Case" in files
    assert {name: places for name, places in files.items() if len(places) > 1} == {}


def is_bare_text(value):
    if isinstance(value, ast.IfExp):
        return is_bare_text(value.body) or is_bare_text(value.orelse)
    return isinstance(value, ast.JoinedStr) or (isinstance(value, ast.Constant) and isinstance(value.value, str))


def test_no_note_takes_a_bare_string_as_its_code(nodes):
    codes = [(file, node) for file, node in nodes if isinstance(node, ast.keyword) and node.arg == "code"]
    assert codes
    assert [f"{file}:{node.lineno}" for file, node in codes if is_bare_text(node.value)] == []


def test_every_code_is_used(nodes):
    attributes = (node for _, node in nodes if isinstance(node, ast.Attribute))
    used = {node.attr for node in attributes if getattr(node.value, "id", None) == "Code"}
    assert set(Code.__members__) - used == set()


@pytest.mark.parametrize("package", PACKAGES)
def test_each_name_in_a_stub_loads(package):
    module = import_module(package)
    names = [name for name in module.__all__ if name != "__version__"]
    assert names
    assert [getattr(module, name).__name__ for name in names] == names


def test_a_former_module_hides_no_present_one():
    library = CHECKOUT / "reliability/gearlife"
    tops = {module.partition(".")[0] for module in MOVED}
    assert [top for top in tops if any(library.glob(f"{top}.py")) or any(library.glob(f"{top}/*.py"))] == []


def test_a_former_module_has_only_its_moved_names():
    with pytest.raises(ImportError, match="plain_text"):
        from gearlife.fleet.model import plain_text  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import_module("gearlife.fleet.tally")


def test_importing_the_packages_loads_nothing_heavy_and_reaches_former_modules():
    program = """
import sys, gearlife, gearlife.report, gearlife_api, gearlife_workers
assert not {"numpy", "pydantic", "httpx", "rich"} & set(sys.modules)
assert gearlife.errors.InputError is gearlife.InputError
assert gearlife.fleet.model.Fleet is gearlife.Fleet
"""
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)


def test_each_name_in_a_wings_stub_loads():
    root = Path(import_module("gearlife").__file__).parent
    wings = [import_module(".".join(stub.relative_to(root.parent).parts[:-1])) for stub in root.rglob("*/__init__.pyi")]
    assert len(wings) > 8
    assert [(wing.__name__, name) for wing in wings for name in wing.__all__ if not hasattr(wing, name)] == []
