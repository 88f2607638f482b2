"""A model of a later release, with more fields, opens an earlier pickle."""

import pickle

import pytest
from pydantic import Field, create_model

from gearlife.case.schema import Section
from gearlife.result.parts import Record


@pytest.mark.parametrize("base", [Section, Record])
def test_fields_that_a_pickle_lacks_take_their_defaults(base, monkeypatch):
    def release(**fields):
        model = create_model("Pickled", __base__=base, __module__=__name__, **fields)
        monkeypatch.setitem(globals(), "Pickled", model)
        return model

    earlier = release(teeth=(int, ...), shift=(float, 0.0))
    stored = pickle.dumps([earlier(teeth=21), earlier(teeth=67, shift=0.3)])
    later = release(
        planets=(int, 3), teeth=(int, ...), shift=(float, 0.5), notes=(list[str], Field(default_factory=list))
    )
    first, second = pickle.loads(stored)
    assert first.model_dump_json() == '{"planets":3,"teeth":21,"shift":0.0,"notes":[]}'
    assert second == later(teeth=67, shift=0.3)
    assert (first.model_fields_set, second.model_fields_set) == ({"teeth"}, {"teeth", "shift"})
    assert first.notes is not second.notes
