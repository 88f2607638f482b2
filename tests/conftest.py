import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("quick")

FETCHED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of fetched files beside the checkout. Only tests of those files themselves may ask for it."""
    if not (FETCHED / "loads").is_dir():
        pytest.skip("the fetched public files are not beside this checkout")
    return FETCHED


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    report = yield
    has_nothing_to_read = "shared" in item.fixturenames and not FETCHED.exists()
    return report if has_nothing_to_read else _failed_if_skipped(report)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _failed_if_skipped((yield))


def _failed_if_skipped(report):
    # pytest reports an expected failure as a kind of skip.
    if os.environ.get("GEARLIFE_TESTS_SKIP_NOTHING") and report.skipped and not hasattr(report, "wasxfail"):
        *_, reason = report.longrepr
        report.outcome, report.longrepr = "failed", f"GEARLIFE_TESTS_SKIP_NOTHING forbids this. {reason}"
    return report
