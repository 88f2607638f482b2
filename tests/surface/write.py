"""Writes this version's public surface and pickles, which every later version must honour.

Run `python -m tests.surface.write` once for each release. It describes the gearlife that is first on the path, and
never writes over the files of a released version.
"""

import json
import pickle
import pkgutil
import runpy
import tempfile
import zipfile
from contextlib import chdir
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel

import gearlife
from gearlife.examples import example_text
from gearlife_api.client import Job
from gearlife_workers.settings import Settings
from tests.builders import case_dict
from tests.surface import describe

RELEASED = Path(__file__).resolve().with_name("released")

_INVENTED_FILES = {
    "load.csv": "time_s,torque_nm,speed_rpm\n0,2000,500\n1,2400,480\n2,,500\n3,1500,510\n4,2600,450\n5,2100,500\n",
    "fleet.csv": "id,hours,site,load.file\nA,1000,North,load.csv\nB,3000,South,\nC,many,South,\n",
    "lab.csv": "depth_mm,A HV,B HV\n0.1,720,740\n0.3,705,730\n0.6,660,690\n0.9,580,620\n1.2,490,520\n1.6,390,420\n"
    "2.2,341,362\n3.0,339,358\n",
}


def _note_codes():
    if gearlife.__version__ != "0.1.0":
        return sorted(pkgutil.resolve_name("gearlife.result.codes:Code"))
    # That release had no catalogue. Its codes are those of the first catalogue that its source spells or composes.
    catalogue = runpy.run_path(RELEASED.parents[2] / "reliability/gearlife/result/codes.py")["Code"]
    source = "".join(file.read_text(encoding="utf-8") for file in describe.source_files())
    return sorted(code for code in catalogue if f'"{code}"' in source or code in ("contact_limit", "bending_limit"))


def _surface():
    names = describe.public_names()
    definitions = {home: describe.definition(pkgutil.resolve_name(home)) for home in names.values()}
    return {"names": names, "definitions": definitions, **describe.interfaces(), "codes": _note_codes()}


def _one_entry_a_line(surface):
    def section(entries):
        if isinstance(entries, list):
            return json.dumps(entries, indent=1)
        return "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(entries[key])}" for key in sorted(entries)) + "\n}"

    return "{\n" + ",\n".join(f'"{name}": {section(entries)}' for name, entries in surface.items()) + "\n}\n"


def _objects():
    """One of each public input and answer, from files in the current folder."""
    for name, text in (_INVENTED_FILES | {f"{name}.yaml": example_text(name) for name in ("roller", "shaft")}).items():
        Path(name).write_text(text, encoding="utf-8")
    case = gearlife.parse_case(case_dict(analysis__samples=256))
    contact, shaft = gearlife.load_contact("roller.yaml"), gearlife.load_shaft("shaft.yaml")
    fleet = gearlife.load_fleet("fleet.csv", case, by=["site"])
    job = {"id": "1", "kind": "assessment", "name": case.name, "status": "queued", "progress": 0, "seed": 1}
    job |= {"version": gearlife.__version__, "created_at": datetime(2026, 1, 1, tzinfo=UTC)}
    return [
        *(case, gearlife.assess(case), gearlife.rate(case), gearlife.advise(case)),
        gearlife.sweep(case, "life_hours", [1000, 2000]),
        gearlife.compare(case, sweep="torque", points=2),
        *(contact, gearlife.rate_contact(contact), gearlife.subsurface_stress(contact, 0, [0.1, 0.3])),
        *(shaft, gearlife.check_shaft(shaft)),
        *(fleet, gearlife.screen(fleet, workers=1)),
        gearlife.read_spectrum("load.csv"),
        gearlife.survey_traverses("lab.csv"),
        gearlife.InputError("is wrong", "life_hours", "case.yaml", (gearlife.InputError("is missing", "load"),)),
        Job(**job, error=None, started_at=None, finished_at=None),
        Settings.model_construct(data_dir=Path("data")),
    ]


def main():
    surface = _surface()
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        objects = _objects()
    with (RELEASED / f"{gearlife.__version__}.json").open("x", encoding="utf-8") as file:
        file.write(_one_entry_a_line(surface))
    with zipfile.ZipFile(RELEASED / f"{gearlife.__version__}.zip", "x", zipfile.ZIP_DEFLATED) as archive:
        definitions = {home: pkgutil.resolve_name(home) for home in sorted(surface["definitions"])}
        callables = {home: thing for home, thing in definitions.items() if callable(thing)}
        archive.writestr("definitions.pickle", pickle.dumps(callables))
        for thing in objects:
            archive.writestr(f"{type(thing).__name__}.pickle", pickle.dumps(thing))
            if isinstance(thing, BaseModel):
                archive.writestr(f"{type(thing).__name__}.json", thing.model_dump_json())


if __name__ == "__main__":
    main()
