# An everyday industrial reducer: a carburized pinion on a through-hardened wheel.
# The gears and the load are invented.
name: Pump reducer, hard pinion on a soft wheel
life_hours: 40000
target_reliability: 0.99

stages:
  - module_mm: 5
    helix_angle_deg: 12
    accuracy_grade: 6
    pinion:
      teeth: 23
      profile_shift: 0.3
      face_width_mm: 95
      treatment: carburized
      surface_hardness_hrc: {min: 58, max: 62}
      core_hardness_hv: {min: 310, max: 400}
      case_depth_mm: {min: 0.8, max: 1.2}
    wheel:
      teeth: 97
      face_width_mm: 90
      treatment: through_hardened   # one hardness: no core, no case, and no deep contact mode
      steel: alloy
      surface_hardness_hb: {min: 280, max: 320}
      yield_strength_mpa: 750
    misalignment:
      force: {torque_nm: [0, 700], um: [0, 9]}
      helix_modification: crowning

load:
  speed_rpm: 1480
  power_kw: 90
  application_factor: 1.25

analysis:
  standard: iso
