"""Four invented gearboxes whose failure probabilities are known from a separate implementation of the method.

The top drive, the excavator and the tractor imitate the field cases of Lebedev and Syzrantsev (2024), who publish no
inputs. Their gears and loads were chosen so that the observed failure leads. They test the code and validate nothing.
"""

# The main shaft of a wind turbine: 331 ten-minute means in classes 25 kN m wide, as each class's mean torque in kN m
# and its count. Counted from channel LSSDW_Tq of MHKiT-Python's data_loads_means.csv (BSD-3-Clause).
# fmt: off
TURBINE_TORQUE_COUNTS = {
    2.4: 4, 25.1: 13, 49.6: 12, 76.6: 9, 99.3: 13, 128.3: 15, 152.1: 14, 169.6: 18, 200.2: 9, 225.0: 9, 250.9: 10,
    276.2: 12, 300.7: 13, 326.3: 10, 353.5: 8, 373.9: 5, 403.7: 7, 428.5: 6, 455.0: 4, 479.9: 4, 503.3: 4, 516.6: 2,
    554.8: 9, 578.5: 7, 604.7: 6, 621.6: 5, 645.9: 10, 677.3: 7, 699.5: 13, 723.8: 8, 745.8: 5, 777.0: 7, 799.3: 9,
    825.3: 4, 855.1: 8, 874.1: 13, 976.2: 19,
}
# fmt: on


def _normal(mean, sd):
    return {"distribution": "normal", "mean": mean, "sd": sd}


def _gears(teeth, shifts, width_mm, treatment, core_hv, depths_mm, **more):
    return {
        name: {
            "teeth": z,
            "profile_shift": x,
            "face_width_mm": width_mm,
            "treatment": treatment,
            "surface_hardness_hv": _normal(700, 22),
            "core_hardness_hv": _normal(core_hv, 20),
            "case_depth_mm": dict(zip(("min", "max"), depths_mm, strict=True)),
            **more,
        }
        for name, z, x in zip(("pinion", "wheel"), teeth, shifts, strict=True)
    }


def _case(hours, load, gears, um_by_torque_nm, misalignment=(), **stage):
    force = {"torque_nm": [0, *um_by_torque_nm], "um": [0, *um_by_torque_nm.values()]}
    stage |= gears | {"misalignment": dict(misalignment, force=force)}
    return {"life_hours": hours, "stages": [stage], "load": load}


def top_drive():
    load = {"speed_rpm": 600, "torque_nm": {"distribution": "regime", "regime": "heavy", "max": 16_000}}
    gears = _gears((37, 111), (0.4, -0.4), 110, "carbonitrided", 380, (0.7, 1.1))
    errors = {"manufacturing_um": _normal(0, 7.5)}
    return _case(1500, load, gears, {16_000: 12}, errors, module_mm=5, helix_angle_deg=12, accuracy_grade=7)


def excavator():
    load = {"speed_rpm": 750, "torque_nm": {"distribution": "beta", "alpha": 4, "beta": 2, "min": 0, "max": 8000}}
    gears = _gears((14, 80), (0.4, 0), 110, "carburized", 340, (1.4, 2.2), flank_roughness_ra_um=2)
    return _case(1500, load, gears, {8000: 15}, module_mm=10, accuracy_grade=7)


def tractor():
    load = {"speed_rpm": 900, "torque_nm": {"distribution": "uniform", "min": 1300, "max": 2100}}
    gears = _gears((15, 22), (0.5, 0.35), 35, "carbonitrided", 340, (0.7, 1.1), bending_limit_mpa=1000)
    return _case(192, load, gears, {2100: 8}, module_mm=6.5, accuracy_grade=7)


def wind_turbine():
    """An invented fast stage under a measured load."""
    spectrum = [{"torque_nm": 1000 * knm, "share": count} for knm, count in TURBINE_TORQUE_COUNTS.items()]
    load = {"spectrum": spectrum, "speed_rpm": 16.5, "shaft": "slow", "ratio": 18}
    gears = _gears((24, 97), (0.3, 0), 150, "carburized", 340, (1.1, 1.6))
    return _case(175_200, load, gears, {7000: 8, 14_000: 20}, module_mm=8, helix_angle_deg=12, accuracy_grade=6)
