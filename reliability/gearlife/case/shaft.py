"""Shafts: the description that a shaft file and a case share, and what each adds to it.

Positions run from a shaft's left end. Rotations and angles are as seen from that end.
"""

from math import hypot
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from gearlife.case.schema import AnyCase, FileWarnings, Label, Section, option_spelling
from gearlife.errors import InputError

MAX_STEPS = 50
MAX_SECTIONS = 200
SAME_PLACE_MM = 1e-6
"""Step lengths add up with rounding, so places this close are one."""
LEAST_SPACING_MM = 1.0

FinishName: TypeAlias = Literal["ground", "machined", "cold_drawn", "hot_rolled", "forged"]
CriterionName: TypeAlias = Literal["soderberg", "goodman", "gerber", "asme"]


def _rotation_spelling(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    word = option_spelling(value).replace("_", "")
    return {"cw": "clockwise", "ccw": "counterclockwise", "anticlockwise": "counterclockwise"}.get(word, word)


def _resultant(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value
    if len(value) != 2 or not all(type(part) in (int, float) and abs(part) <= 1e9 for part in value):
        raise InputError("must be one moment, or a list of two for two planes at right angles, each at most 1e9")
    return hypot(*value)


Finish = Annotated[FinishName, BeforeValidator(option_spelling)]
Rotation = Annotated[Literal["clockwise", "counterclockwise"], BeforeValidator(_rotation_spelling)]
Side = Annotated[Literal["left", "right"], AnyCase]
Position = Annotated[float, Field(ge=0, le=MAX_STEPS * 20_000)]
Diameter = Annotated[float, Field(ge=1, le=5000)]
Angle = Annotated[float, Field(ge=-360, le=360)]
Moment = Annotated[float, Field(ge=-1e9, le=1e9)]
Bending = Annotated[Moment, BeforeValidator(_resultant, json_schema_input_type=float | tuple[float, float])]
NotchFactor = Annotated[float, Field(ge=1, le=20)]


def _refuse_no_wall(diameter_mm: float, bore_mm: float) -> None:
    if bore_mm > 0.98 * diameter_mm:
        raise InputError(f"is {bore_mm:g}, which leaves no wall in a diameter of {diameter_mm:g}; lower it", "bore_mm")


class ShaftStep(Section):
    """A length of one diameter. For a pinion cut on the shaft, that is its root diameter."""

    length_mm: float = Field(ge=0.1, le=20_000)
    diameter_mm: Diameter
    bore_mm: float = Field(0.0, ge=0)

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        _refuse_no_wall(self.diameter_mm, self.bore_mm)
        return self


class Bearing(Section):
    """A radial support that lets the shaft tilt."""

    position_mm: Position
    stiffness_n_um: float | None = Field(None, ge=1, le=1e5, description="Radial, in N/um; rigid unless given")


class ShaftBody(Section):
    """A stepped steel shaft on two bearings."""

    steps: tuple[ShaftStep, ...] = Field(min_length=1, max_length=MAX_STEPS, description="From left to right")
    bearings: tuple[Bearing, ...] = Field(min_length=2, max_length=2)
    coupling: Side | None = Field(None, description="The end at which torque enters or leaves a shaft with one gear")

    @model_validator(mode="after")
    def _bearings_hold_it(self) -> Self:
        for number, bearing in enumerate(self.bearings, start=1):
            self.refuse_off_the_end(bearing.position_mm, f"bearings.{number}.position_mm")
        if abs(self.bearings[0].position_mm - self.bearings[1].position_mm) < LEAST_SPACING_MM:
            raise InputError("is where the other bearing is; move one of them", "bearings.2.position_mm")
        return self

    def refuse_off_the_end(self, position_mm: float, key: str) -> None:
        length_mm = sum(step.length_mm for step in self.steps)
        if position_mm > length_mm + SAME_PLACE_MM:
            raise InputError(
                f"is {position_mm:g}, but the steps make a shaft {length_mm:g} mm long; measure from its left end", key
            )

    def step_at(self, position_mm: float) -> ShaftStep:
        """At a shoulder, the weaker of the two."""
        touching, start_mm = [], 0.0
        for step in self.steps:
            if start_mm - SAME_PLACE_MM <= position_mm <= start_mm + step.length_mm + SAME_PLACE_MM:
                touching.append(step)
            start_mm += step.length_mm
        return min(touching, key=lambda step: (step.diameter_mm**4 - step.bore_mm**4) / step.diameter_mm)

    def refuse_unless_it_fits(self, position_mm: float, pitch_diameter_mm: float, key: str) -> None:
        self.refuse_off_the_end(position_mm, key)
        if (seat_mm := self.step_at(position_mm).diameter_mm) > pitch_diameter_mm + 0.01:
            raise InputError(
                f"puts a gear of {pitch_diameter_mm:.5g} mm pitch diameter on a step {seat_mm:g} mm thick; check both, "
                "and give a pinion that is cut on its shaft a step of its root diameter",
                key,
            )


class ShaftGear(Section):
    """An external gear on the shaft of a shaft file."""

    position_mm: Position = Field(description="Of the middle of its face")
    pitch_diameter_mm: float = Field(ge=1, le=30_000, description="The working one")
    pressure_angle_deg: float = Field(20.0, ge=0, le=40, description="Normal, at that diameter")
    helix_angle_deg: float = Field(0.0, ge=0, le=45)
    hand: Side | None = Field(None, description="Of the helix")
    role: Annotated[Literal["driving", "driven"], AnyCase] | None = Field(None, description="Towards its mate")
    mate_angle_deg: Angle | None = Field(None, description="Direction of the mate's axis, clockwise from any one line")


class ShaftLayout(ShaftBody):
    """A shaft with its gears and its torque."""

    torque_nm: float = Field(gt=0, le=1e8, description="Steady, with any service factor")
    rotation: Rotation | None = Field(None, description="Seen from the left end")
    gears: tuple[ShaftGear, ...] = Field(min_length=1, max_length=2)

    @model_validator(mode="after")
    def _gears_pass_the_torque(self) -> Self:
        for number, gear in enumerate(self.gears, start=1):
            self.refuse_unless_it_fits(gear.position_mm, gear.pitch_diameter_mm, f"gears.{number}.position_mm")
        if len(self.gears) == 1:
            return self
        first, second = self.gears
        if abs(first.position_mm - second.position_mm) < LEAST_SPACING_MM:
            raise InputError("is where the other gear is; move one of them", "gears.2.position_mm")
        if first.role is not None and first.role == second.role:
            raise InputError("is the other gear's too; one is driven and the other is driving", "gears.2.role")
        if self.coupling is not None:
            raise InputError("has no place here: all the torque passes from gear to gear; remove it", "coupling")
        return self


class ShaftSection(Section):
    """A place to check: by its size and moments, or by its position on the layout."""

    name: Label = ""
    position_mm: Position | None = None
    diameter_mm: Diameter | None = None
    bore_mm: float | None = Field(None, ge=0)
    torque_nm: Moment | None = None
    bending_nm: Bending | None = Field(None, description="The resultant, or a list of the moments in two planes")
    k_sigma: NotchFactor | None = Field(None, description="Fatigue notch factor in bending; 1 unless given")
    k_tau: NotchFactor | None = Field(None, description="Fatigue notch factor in torsion; 1 unless given")
    finish: Finish | None = Field(None, description="The shaft's unless given")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        for key in ("diameter_mm", "torque_nm", "bending_nm", "bore_mm"):
            if self.position_mm is not None and getattr(self, key) is not None:
                raise InputError("follows from the layout where position_mm is given; keep one of them", key)
            if self.position_mm is None and getattr(self, key) is None and key != "bore_mm":
                raise InputError("is missing; add it, or give the section a position_mm on a layout", key)
        if self.diameter_mm and self.bore_mm:
            _refuse_no_wall(self.diameter_mm, self.bore_mm)
        return self


class Shaft(Section):
    """One rotating steel shaft under a steady torque."""

    schema_version: Literal[1] = 1
    name: Label = "Shaft"
    file_warnings: FileWarnings = ()
    ultimate_strength_mpa: float = Field(ge=200, le=3000)
    yield_strength_mpa: float = Field(ge=100, le=3000)
    finish: Finish
    temperature_c: float = Field(20.0, ge=-60, le=550)
    target_reliability: float = Field(0.99, ge=0.5, lt=1, description="Of the endurance limit, as a fraction")
    criterion: Annotated[CriterionName, AnyCase] = Field(
        "goodman", description="For the failure probability and the least diameter"
    )
    required_safety_factor: float = Field(1.0, ge=1, le=20, description="By that criterion and against yield")
    layout: ShaftLayout | None = None
    sections: tuple[ShaftSection, ...] = Field(
        (), max_length=MAX_SECTIONS, description="A layout's gears, bearings and shoulders unless given"
    )

    @model_validator(mode="after")
    def _can_be_checked(self) -> Self:
        if self.yield_strength_mpa > self.ultimate_strength_mpa:
            raise InputError("is above ultimate_strength_mpa; check whether they are swapped", "yield_strength_mpa")
        if self.layout is None and not self.sections:
            raise InputError("is missing or empty; list the sections to check, or give a layout", "sections")
        for number, section in enumerate(self.sections, start=1):
            if section.position_mm is not None:
                key = f"sections.{number}.position_mm"
                if self.layout is None:
                    raise InputError("needs a layout; add one, or give diameter_mm, torque_nm and bending_nm", key)
                self.layout.refuse_off_the_end(section.position_mm, key)
        return self


class StageShafts(Section):
    """Where a stage's gears sit. From the second stage on, the pinion is on the wheel shaft of the stage before."""

    pinion_shaft: ShaftBody | None = Field(None, description="First stage only")
    wheel_shaft: ShaftBody
    pinion_position_mm: Position = Field(description="Of the middle of the face, on its shaft")
    wheel_position_mm: Position = Field(description="Of the middle of the face, on its shaft")
    pinion_hand: Side | None = Field(None, description="Of the helix; the wheel has the other")
    pinion_rotation: Rotation | None = Field(None, description="First stage only: seen from the left")
    driver: Annotated[Literal["pinion", "wheel"], AnyCase] | None = Field(
        None, description="First stage only: pinion in a reducer, wheel in a step-up gearbox"
    )
    turn_deg: Angle | None = Field(
        None,
        description="Later stages only: how far the line of centres turns from the stage before, clockwise from the "
        "left. 0 puts the three axes in a row, and 180 folds back",
    )
