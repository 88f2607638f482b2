"""The base of inputs and answers, which users keep in pickles from one release to the next."""

from typing import Any

from pydantic import BaseModel, ConfigDict


class LastingModel(BaseModel):
    """A field that is newer than a pickle takes its default, and counts as not stated. pydantic leaves it missing."""

    model_config = ConfigDict(defer_build=True)

    def __setstate__(self, state: dict[Any, Any]) -> None:
        values = state["__dict__"]
        if type(self).model_fields.keys() - values.keys():
            state = state | {"__dict__": self.model_construct(**values).__dict__}
        super().__setstate__(state)
