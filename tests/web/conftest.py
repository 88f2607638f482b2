import pytest

from tests.service import rig
from tests.web.browser import Page, find_chromium, start_chromium


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A `gearlife serve` that needs no key."""
    with rig.serve(tmp_path_factory.mktemp("site")) as server:
        yield server.await_workers(1)


@pytest.fixture(scope="session")
def chromium():
    if not find_chromium():
        pytest.skip("the web page is not tested: chromium and chromedriver are not both on PATH")
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def page(chromium, site, tmp_path):
    """The empty page. The test fails on any console error that it has not taken with `page.console()`."""
    opened = Page(chromium, site.url, tmp_path)
    opened.open()
    yield opened
    errors = opened.console()
    chromium.execute_script("sessionStorage.clear()")
    chromium.get("about:blank")
    assert errors == []
