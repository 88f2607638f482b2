"""Fleets of planetary gearboxes, from the table to the spares."""

import io

import pytest
import yaml
from openpyxl import load_workbook

from gearlife import InputError, load_fleet, parse_fleet, screen
from gearlife.analyses.fleet.combine import combine
from gearlife.analyses.fleet.evaluate import evaluate
from gearlife.analyses.fleet.partial import FleetChunk, FleetPartial
from gearlife.analyses.fleet.plan import plan, work
from gearlife.case.keys import with_keys
from gearlife.io.fleet.export import ranking_xlsx
from gearlife.result import fleet_words
from tests.builders import WITH_IDLER, case_dict, planetary_dict

ROUGH = planetary_dict(**{"analysis.tolerance": 0.5, "load.torque_nm": 4500})
PINS = {"pin_error_um": {"min": -60, "max": 60}, "pin_stiffness_n_per_um": 2000}


def fleet_from(folder, table, template=ROUGH):
    (folder / "fleet.csv").write_text(table)
    (folder / "case.yaml").write_text(yaml.safe_dump(template))
    return load_fleet(folder / "fleet.csv", folder / "case.yaml")


def test_cells_take_the_units_of_the_new_keys(tmp_path):
    keys = ("ring.surface_hardness_hb", "load_sharing.pin_error_um", "load_sharing.pin_stiffness_n_per_um")
    table = (
        f"id,{','.join(f'stages.1.{key}' for key in keys)}\nA,280-320 HBW,±30 µm,900 N/µm\nB,280-320 HV,,\nC,,,9 µm\n"
    )
    fleet = fleet_from(tmp_path, table)
    assert list(fleet.gearboxes[0].set.values()) == [{"min": 280, "max": 320}, {"min": -30, "max": 30}, 900]
    assert "give it as stages.1.ring.surface_hardness_hv" in fleet.rejected[0].message
    assert "this key is in N/um" in fleet.rejected[1].message


def test_one_form_of_hardness_or_of_load_sharing_replaces_the_other():
    values = {"stages.1.ring.surface_hardness_hv": 300, "stages.1.load_sharing.factor": 1.2}
    stage = with_keys(planetary_dict(**{"1.load_sharing": PINS}), values)["stages"][0]
    assert stage["load_sharing"] == {"factor": 1.2}
    assert "surface_hardness_hb" not in stage["ring"]


def test_spares_count_planets_in_sets_and_the_steps_pass_as_json(tmp_path):
    table = "id,hours,stages.1.planets,stages.1.pinion.case_depth_mm,CHD [mm],Hardness HB\n"
    fleet = fleet_from(tmp_path, table + "A,100,,,1.1,300\nB,900,,,1.2,310\nC,100,4,,0.9,290\nD,100,,0.5,1,280\n")
    partials = []
    while chunks := plan(fleet, partials):
        sent = (FleetChunk.model_validate_json(chunk.model_dump_json()) for chunk in chunks)
        partials += [FleetPartial.model_validate_json(evaluate(fleet, chunk).to_bytes()) for chunk in sent]
    result = combine(fleet, partials)

    assert result == screen(fleet, workers=1)
    spares = {fleet_words.part(spare): spare for spare in result.expected_failures.spares}
    assert set(spares) == {"sun", "ring", "set of 3 planets", "set of 4 planets"}
    assert sum(spare.total for spare in spares.values()) == pytest.approx(result.expected_failures.total)
    rows = list(load_workbook(io.BytesIO(ranking_xlsx(result)))["Spares"].values)
    assert (rows[0][-1], sorted(row[-1] for row in rows[1:])) == ("gears_in_one_spare", [1, 1, 3, 4])
    assert "stage 1 has no pinion" in result.rejected[0].message
    hints = " ".join(note.message for note in result.warnings if note.code == "label_like_key")
    assert "stages.1.ring.surface_hardness_hb" in hints
    assert "pinion" not in hints


def test_a_key_of_other_gearboxes_stays_a_label_and_a_shortened_one_is_named(tmp_path):
    fleet = fleet_from(
        tmp_path, "id,Rig.No,yield_strength_mpa,Planets\nA,1,900,3\n", case_dict(analysis__tolerance=0.5)
    )
    assert "label_like_key" not in {note.code for note in screen(fleet, workers=1).warnings}
    with pytest.raises(InputError, match=r"stages\.1\.sun\.case_depth_mm"):
        fleet_from(tmp_path, "id,sun.case_depth_mm\nA,1\n")


def test_work_goes_by_the_meshes_that_are_rated():
    cases = (
        case_dict(),
        case_dict(stage__idler=WITH_IDLER["idler"]),
        ROUGH,
        planetary_dict(**{"1.load_sharing": PINS}),
    )
    works = [work(parse_fleet({"templates": {"t": case}, "gearboxes": [{"id": "A"}]})) for case in cases]
    assert [each / works[0] for each in works] == pytest.approx([1, 2, 2, 6])
