# The NREL 5 MW reference wind turbine gearbox: a helical stage and two planetary ones, under an invented load.
#
# The gearbox is that of Nejad, Guo, Gao and Moan, "Development of a 5 MW reference gearbox for offshore wind turbines",
# Wind Energy, 2016. The figures below are from its three KISSsoft reports (2020) in github.com/gfsReboucas/Drivetrain,
# which number the stages from the rotor. Here they run from the generator.
#
# Published there: teeth, modules, angles, face widths, centre distances, profile shifts, tip diameters, the grade,
#   3 planets, K_gamma, the treatments, 61 HRC and 240 HB, the rings' yield strength, the last ring's rack and
#   cutter, the oil, the life, the application factor, and the rated load of 3946 kN m at 12.1 rpm.
# Ours, and invented: the tolerances about those hardnesses, core hardness, case depths, all misalignment and its
#   corrections, the spectrum, the severity and the target. Strength limits and all other keys are our defaults.
#
# So the result says nothing about a real turbine. The soft ring of the rotor's stage decides it. The published report
# also gives that ring the lowest pitting safety factor of its stage, 0.96.
name: NREL 5 MW reference gearbox
life_hours: 175200
target_reliability: 0.99
oil_viscosity_cst: 220

stages:
  - module_mm: 14
    helix_angle_deg: 10
    accuracy_grade: 6
    center_distance_mm: 861
    pinion: &carburized
      teeth: 24
      profile_shift: 0.48
      tip_diameter_mm: 380.747
      face_width_mm: 360
      treatment: carburized
      surface_hardness_hrc: {min: 59, max: 63}
      core_hardness_hv: {min: 320, max: 400}
      case_depth_mm: {min: 2.2, max: 2.8}
    wheel: {<<: *carburized, teeth: 95, profile_shift: 0.6691, tip_diameter_mm: 1395.376}
    misalignment:
      manufacturing_um: {min: -20, max: 20}
      force: {torque_nm: [0, 70000], um: [0, 70]}
      lead_correction_um: 35

  - type: planetary
    planets: 3
    module_mm: 21
    accuracy_grade: 6
    center_distance_mm: 584
    load_sharing: {factor: 1.1}
    sun: &second
      <<: *carburized
      teeth: 18
      profile_shift: 0.389
      tip_diameter_mm: 432.838
      face_width_mm: 550
      case_depth_mm: {min: 3.0, max: 3.8}
    planet: {<<: *second, teeth: 36, profile_shift: 0.5039, tip_diameter_mm: 815.663}
    ring: &ring
      teeth: 93
      profile_shift: 0.1171
      tip_diameter_mm: 1906.081
      face_width_mm: 550
      treatment: through_hardened
      surface_hardness_hb: {min: 225, max: 255}
      yield_strength_mpa: 1000
    sun_planet:
      misalignment:
        manufacturing_um: {min: -25, max: 25}
        force: {torque_nm: [0, 270000], um: [0, 20]}   # against the sun's torque, in both meshes
        helix_modification: helix_correction   # for the twist of this long sun
    planet_ring:
      misalignment:
        manufacturing_um: {min: -25, max: 25}
        force: {torque_nm: [0, 270000], um: [0, 50]}
        lead_correction_um: 25

  - type: planetary
    planets: 3
    module_mm: 45
    accuracy_grade: 6
    center_distance_mm: 863
    load_sharing: {factor: 1.1}
    sun: &third
      <<: *carburized
      teeth: 19
      profile_shift: 0.617
      tip_diameter_mm: 978.808
      face_width_mm: 491
      case_depth_mm: {min: 5.0, max: 6.0}
    planet: {<<: *third, teeth: 17, profile_shift: 0.8021, tip_diameter_mm: 905.47}
    ring:
      <<: *ring
      teeth: 56
      profile_shift: -0.5013
      tip_diameter_mm: 2475.118
      face_width_mm: 491
      rack: {root_radius: 0.3}
      cutter: {teeth: 36}
    sun_planet:
      misalignment:
        manufacturing_um: {min: -30, max: 30}
        force: {torque_nm: [0, 1700000], um: [0, 150]}
        lead_correction_um: 80
    planet_ring:
      misalignment:
        manufacturing_um: {min: -30, max: 30}
        force: {torque_nm: [0, 1700000], um: [0, 100]}
        lead_correction_um: 50

load:
  shaft: slow
  application_factor: 1.25
  severity: {distribution: lognormal, mean: 1, sd: 0.05}   # some sites are rougher than others
  spectrum:
    - {torque_nm: 4700000, speed_rpm: 12.1, share: 1}
    - {torque_nm: 3946000, speed_rpm: 12.1, share: 24}   # rated
    - {torque_nm: 2900000, speed_rpm: 11.4, share: 20}
    - {torque_nm: 1800000, speed_rpm: 9.2, share: 27}
    - {torque_nm: 800000, speed_rpm: 7.5, share: 28}

analysis:
  standard: iso
  samples: 2048
