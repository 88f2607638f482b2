"""What a program that was written against a release would miss today. Each function yields one line for each loss."""

import pkgutil

from tests.surface.describe import definition

_BY_POSITION = ("positional_only", "positional_or_keyword", "var_positional")


def _found(path):
    try:
        return pkgutil.resolve_name(path)
    except (ImportError, AttributeError):
        return None


def lost_names(release):
    for path, home in release["names"].items():
        if _found(path) is None:
            yield f"{path} is gone"
        elif _found(path) is not _found(home):
            yield f"{path} is not {home}"
    for home, members in release["definitions"].items():
        if (thing := _found(home)) is not None:
            yield from (f"{home} {loss}" for loss in lost_members(members, definition(thing)))


def lost_members(old, new):
    for name, parameters in old.items():
        if name not in new:
            yield f"{name} is gone"
        elif (parameters is None) != (new[name] is None):
            yield f"{name} changed between an attribute and a method"
        elif parameters is not None:
            yield from (f"{name}: {loss}" for loss in _lost_parameters(parameters, new[name]))


def _lost_parameters(old, new):
    def keyed(parameters):
        # No caller writes the name of *args or **options.
        return {kind if kind.startswith("var") else name: (at, kind) for at, (name, kind, _) in enumerate(parameters)}

    today = keyed(new)
    for name, (position, kind) in keyed(old).items():
        if name not in today:
            yield f"{name} is gone"
        elif today[name][1] not in (kind, "positional_or_keyword"):
            yield f"{name} became {today[name][1]}"
        elif kind in _BY_POSITION and today[name][0] != position:
            yield f"{name} changed its position"
    was_required = {name for name, _, required in old if required}
    yield from (f"{name} became required" for name, _, required in new if required and name not in was_required)


def lost_interfaces(old, new, now_nullable=()):
    """`now_nullable` names the fields of answers, as `Object.field`, that may have turned nullable."""
    yield from (f"{name} is gone" for name in old["environment"] if name not in new["environment"])
    for side in ("inputs", "answers"):
        comparison = _ShapeComparison(old["objects"], new["objects"], side == "answers", now_nullable)
        losses = []
        for name, shape in old[side].items():
            losses += comparison.shapes(name, shape, new[side][name]) if name in new[side] else [f"{name} is gone"]
        yield from dict.fromkeys(losses)


def _kind(form):
    return form if isinstance(form, str) else next(iter(form))


def _holds(forms, form):
    wider = ["any", "number"] if form == "integer" else ["any"]
    if _kind(form) == "is" and isinstance(form["is"], str):
        wider.append("string")
    return any(each in forms for each in (form, *wider))


class _ShapeComparison:
    def __init__(self, old_objects, new_objects, is_answer, now_nullable):
        self.old_objects, self.new_objects = old_objects, new_objects
        self.is_answer, self.now_nullable = is_answer, now_nullable
        self.compared = {}

    def shapes(self, place, old, new):
        losses = []
        if self.is_answer and _holds(new, "null") and not _holds(old, "null") and place not in self.now_nullable:
            losses.append(f"{place} became nullable")
        for form in old:
            kind = _kind(form)
            alike = [each for each in new if isinstance(each, dict) and kind in each]
            if kind in ("items", "values", "object") and alike and isinstance(form, dict):
                # One of today's forms must stand for the old one. The nearest gives the clearest message.
                losses += min((self._inside(place, kind, form[kind], each[kind]) for each in alike), key=len)
            elif not _holds(new, form):
                losses.append(f"{place} lost {form}")
        return losses

    def _inside(self, place, kind, old, new):
        if kind != "object":
            return self.shapes(place, old, new)
        if (old, new) not in self.compared:
            self.compared[old, new] = list(self._objects(old.rstrip("'"), self.old_objects[old], self.new_objects[new]))
        return self.compared[old, new]

    def _objects(self, name, old, new):
        for field, shape in old["fields"].items():
            if field in new["fields"]:
                yield from self.shapes(f"{name}.{field}", shape, new["fields"][field])
            else:
                yield f"{name}.{field} is gone"
        if not self.is_answer:
            yield from (f"{name}.{field} became required" for field in new["required"] if field not in old["required"])


def lost_codes(released, in_use, retired):
    yield from (f"{code} is neither in Code nor in RETIRED" for code in sorted(set(released) - in_use - retired))
    yield from (f"{code} is retired, and may not be used again" for code in sorted(in_use & retired))
