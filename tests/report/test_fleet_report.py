"""The report on a fleet."""

import pytest

from gearlife import fleet_report, parse_fleet, screen
from gearlife.report.plots.fleet import ranking_figure, riskiest_figure
from gearlife.result import fleet_words
from tests.builders import case_dict
from tests.report.reading import HOSTILE, Page

IDS = [HOSTILE, r"$\frac{$", "齿轮箱", "007", "Привод-" + "9" * 100]
BAD = {"id": f"{HOSTILE}!", "set": {"stages.1.pinion.teeth": 2}}


def screened(gearboxes, **more):
    return screen(parse_fleet({"templates": {HOSTILE: case_dict()}, "gearboxes": gearboxes} | more), workers=1)


@pytest.fixture(scope="module")
def result():
    gearboxes = [{"id": name, "hours": 3000 * age, "labels": {HOSTILE: HOSTILE}} for age, name in enumerate(IDS)]
    return screened([*gearboxes, BAD], name=HOSTILE, by=[HOSTILE])


@pytest.mark.filterwarnings("error")
def test_it_has_the_ranking_the_spares_and_the_rejected_rows_as_text(result):
    page = Page(fleet_report(result))
    page.assert_self_contained()
    assert page.texts["h1"] == HOSTILE
    assert fleet_words.headline(result) in page.prose
    assert len(page.all("img")) == 2
    assert [(row[0], row[1], row[3], row[-1]) for row in page.rows["ranking"][1:]] == [
        (str(gearbox.rank), gearbox.id, fleet_words.risk(gearbox), HOSTILE) for gearbox in result.gearboxes
    ]
    spares = result.expected_failures.spares
    assert [(row[0], row[-1]) for row in page.rows["spares"][1:3]] == [(each.gear, str(each.stock)) for each in spares]
    assert page.rows["spares"][-1][:2] == [HOSTILE, "5"]
    assert page.rows["rejected"][1] == ["6", BAD["id"], result.rejected[0].message]


def test_a_bar_is_as_long_as_the_risk_and_the_whole_ranking_covers_every_failure(result):
    (axes,) = riskiest_figure(result.gearboxes).axes
    for row, gearbox in enumerate(result.gearboxes):
        bars = [bar for bar in axes.patches if round(bar.get_center()[1]) == row]
        assert sum(bar.get_width() for bar in bars) == pytest.approx(gearbox.risk, rel=0.01)
    labels = {
        gearbox.id: label.get_text() for gearbox, label in zip(result.gearboxes, axes.get_yticklabels(), strict=True)
    }
    assert (labels["007"], labels["齿轮箱"][:5]) == ("007", "rank ")
    shares = ranking_figure(result.gearboxes).axes[1].lines[0].get_ydata()
    assert shares[[0, -1]] == pytest.approx([100 * result.gearboxes[0].risk / result.expected_failures.total, 100])


def test_ten_thousand_gearboxes_are_all_listed_and_all_but_the_top_folded(result):
    many = [
        result.gearboxes[index // 2000].model_copy(update={"id": f"T{index}", "rank": index + 1, "labels": {}})
        for index in range(10_000)
    ]
    html = fleet_report(result.model_copy(update={"gearboxes": many, "screened": len(many)}))
    assert [cell.partition("<")[0] for cell in html.split('class="text label">T')[1:]] == [
        str(i) for i in range(10_000)
    ]
    assert html.partition("<details")[0].count('class="text label">T') == 50
    assert len(html) < 4e6


def test_a_fleet_of_one_with_no_risk_and_a_fleet_of_none():
    idle = Page(fleet_report(screened([{"id": "idle", "set": {"load.severity": 0.01}}])))
    idle.assert_self_contained()
    assert "No gearbox has a risk of 10⁻⁹ or more" in idle.prose
    none = Page(fleet_report(screened([BAD])))
    none.assert_self_contained()
    assert "No gearbox could be screened." in none.prose
    assert "Expected failures" not in none.prose
