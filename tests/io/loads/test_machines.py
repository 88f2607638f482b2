"""Exports that hold several machines. All inputs are invented."""

import pytest

from gearlife.errors import InputError
from gearlife.io.loads import reader, resolve_load, resolve_loads

HEADER = "Kone,Time [s],Torque [Nm],Speed [rpm]\n"


def export(names, *, in_blocks=False, steps=20):
    rows = [(place, second) for second in range(steps) for place in range(len(names))]
    rows = sorted(rows) if in_blocks else rows
    return HEADER + "".join(f"{names[place]},{second},{400 * (place + 1) + second % 5},900\n" for place, second in rows)


@pytest.mark.parametrize("names", [("North", "South"), (7, 8)])
@pytest.mark.parametrize("in_blocks", [False, True])
def test_pooled_machines_are_named_and_where_takes_one(read, names, in_blocks):
    text = export(names, in_blocks=in_blocks)
    assert f"set where to 'Kone={names[0]}'" in read(text).summary.warnings[0].message
    for where in (f"kone = {names[1]}".lower(), {"Kone": names[1]}, [f"1={names[1]}", "Speed=900.0"]):
        summary = read(text, where=where).summary
        assert (summary.mean_torque_nm, summary.hours * 3600, summary.warnings) == (802, pytest.approx(20), ())
        assert summary.files[0].column_uses[0].in_words() == "selection (20 of 40 rows)"


def test_a_second_machine_far_down(read, monkeypatch):
    monkeypatch.setattr("gearlife.io.files.text_table._FAR_IN_CELLS", 1000)
    text = export("AB", in_blocks=True, steps=5000)
    assert read(text).summary.warnings[0].code == "load_machines_pooled"
    assert read(text, where="Kone=B").summary.mean_torque_nm == pytest.approx(802)


@pytest.mark.parametrize("heading", ["Kone", "Turbine state"])
def test_a_state_is_no_machine(read, heading):
    rows = "".join(f"{'run' if second % 10 < 7 else 'derated'},{second},{400 + second},900\n" for second in range(200))
    assert read(HEADER.replace("Kone", heading) + rows).summary.warnings == ()


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("Kone=C", "holds 'A', 'B'"),
        ("Kone=A; Kone=C", "no row in which 'Kone' is 'C'"),
        ("Kne=A", "did you mean 'Kone'"),
        ("A", "a column and a value"),
    ],
)
def test_a_faulty_where(read, where, words):
    with pytest.raises(InputError, match=words) as caught:
        read(export("AB"), where=where)
    assert caught.value.key == "where"


def test_one_reading_serves_every_machine(tmp_path, monkeypatch):
    (tmp_path / "farm.csv").write_text(export("AB") + "C,0,,\nC,1,,\n")
    loads = [{"file": {"path": "farm.csv", "where": {"Kone": name}}} for name in "ABC"]
    alone = [resolve_load(load, tmp_path) for load in loads[:2]]
    opened, open_source = [], reader.open_source
    monkeypatch.setattr(reader, "open_source", lambda *given: opened.append(given) or open_source(*given))
    *together, empty = resolve_loads(loads, tmp_path)
    assert (together, len(opened)) == (alone, 1)
    assert "no row that can be used where 'Kone' is 'C'" in empty.message
