"""The code of every assumption and warning.

Programs act on these codes. One that no longer has a cause moves to `RETIRED`, and is never used again. A stored note
keeps its code as plain text, so that a result opens in any release.
"""

from enum import StrEnum, auto

RETIRED = frozenset({"design_misalignment"})


class Code(StrEnum):
    """The value is the name in lower case. Each stands once, under its first use."""

    # The geometry of a mesh
    LOOSE_MESH = auto()
    POSSIBLE_IDLER = auto()
    SCUFFING = auto()
    RACK_ROOT_RADIUS = auto()
    THIN_TIP = auto()
    TIGHT_CLEARANCE = auto()
    UNDERCUT = auto()

    # How a file was read
    FILE_IN_DOUBT = auto()
    FILE_ENCODING = auto()
    FILE_NUMBER = auto()
    FILE_PARTS = auto()

    # A standard's defaults, and the ranges of its formulas
    ALLOWABLE_SCALE = auto()
    BENDING_LIMIT = auto()
    CONTACT_LIMIT = auto()
    CONTACT_RATIO_RANGE = auto()
    CORE_HARDNESS_RANGE = auto()
    CORRECTION_COUNTED_TWICE = auto()
    FACE_LOAD = auto()
    FLANK_MODIFICATION = auto()
    FLANK_ROUGHNESS_RANGE = auto()
    GRADE_RANGE = auto()
    HARDNESS_RANGE = auto()
    HELIX_RANGE = auto()
    LIFE_FACTOR_FLOOR = auto()
    LIGHT_LOAD = auto()
    LOAD_POINT = auto()
    LOAD_SHARING = auto()
    LOW_OVERLAP = auto()
    MANUFACTURE = auto()
    MATERIAL_GRADE_RANGE = auto()
    MISALIGNMENT_IGNORED = auto()
    MODULE_RANGE = auto()
    NEAR_RESONANCE = auto()
    NEAR_STEP = auto()
    NOTCH_RANGE = auto()
    OVERHUNG = auto()
    PARTIAL_CONTACT = auto()
    PEENING = auto()
    PRESSURE_ANGLE_RANGE = auto()
    RACK_RANGE = auto()
    RESONANCE = auto()
    ROOT_ROUGHNESS_RANGE = auto()
    SIZE_RANGE = auto()
    SPEED_RANGE = auto()
    STIFFNESS_RANGE = auto()
    SUPERCRITICAL = auto()
    TIP_RELIEF = auto()
    TOLERANCE_FIT = auto()
    TOLERANCES = auto()
    TREATMENT_RANGE = auto()
    UNUSED_KEYS = auto()
    VISCOSITY_RANGE = auto()
    WIDTH_RANGE = auto()

    # Deep contact
    DEEP_CONTACT_METHOD = auto()
    DEEP_CONTACT_TREATMENT = auto()
    GOST_DEEP_CONTACT_UNSAFE = auto()
    GOST_NITRIDED_RANGE = auto()

    # The hardened layer, and measured traverses
    CASE_DEPTH_HARDNESS = auto()
    FEW_TRAVERSES = auto()
    HARDNESS_PEAK = auto()
    HARDNESS_PROFILE = auto()
    HARDNESS_TRAVERSES = auto()
    NITRIDED_DEPTH = auto()
    PROFILE_MISSES_CASE_DEPTH = auto()
    TOTAL_CASE_DEPTH = auto()
    TRAVERSE_CORE = auto()
    TRAVERSE_FILE = auto()
    TRAVERSE_FIT = auto()
    TRAVERSE_SURFACE = auto()

    # Misalignment
    FORCE_EXTRAPOLATED = auto()
    FORCE_MISALIGNMENT = auto()
    RIGID_BEARINGS = auto()
    SHAFT_BOTH_FLANKS = auto()
    SHAFT_DIRECTION_UNSTATED = auto()
    SHAFT_MISALIGNMENT = auto()

    # Load files
    LOAD_COLUMN_UNUSED = auto()
    LOAD_CUMULATIVE = auto()
    LOAD_GAPS = auto()
    LOAD_IDLING = auto()
    LOAD_MACHINES_POOLED = auto()
    LOAD_NO_DATA_CODE = auto()
    LOAD_ROWS_EQUAL = auto()
    LOAD_ROWS_SKIPPED = auto()
    LOAD_SHAFTS_DIFFER = auto()
    LOAD_SPEED_CHOICE = auto()
    LOAD_SPIKE = auto()
    LOAD_SUMMARY_ROW = auto()
    LOAD_TIME_GOES_BACK = auto()
    LOAD_UNIT_OVERRIDDEN = auto()

    # The case and its rating
    APPLICATION_FACTOR = auto()
    BENDING_LIMIT_SCALE = auto()
    CASE_DEPTH_FACTOR = auto()
    LOAD_FILE = auto()
    MISALIGNMENT_UNUSED = auto()
    NITRIDED = auto()
    LOAD_RATIO = auto()
    NO_LOSSES = auto()
    NOT_COVERED = auto()
    RATED_MISALIGNMENT = auto()
    RATED_SPEED = auto()
    RATING_BASIS = auto()
    REVERSAL = auto()
    SPEED_UNUSED = auto()
    STANDSTILL_TORQUE = auto()

    # An assessment
    ABOVE_STATIC_LIMIT = auto()
    BELOW_KNEE_UNUSED = auto()
    CLIPPED_DRAWS = auto()
    ENDURANCE_LIMIT = auto()
    MANUFACTURING_MISALIGNMENT = auto()
    METHOD = auto()
    METHODS_DISAGREE = auto()
    SHALLOW_DEEP_CONTACT = auto()
    NOT_VALIDATED = auto()
    REVERSED_TORQUE = auto()
    STRENGTH_SCATTER = auto()
    TOLERANCE = auto()
    UNRESOLVED = auto()

    # A fleet
    ALL_NEW = auto()
    DIFFERS_FROM_RUN = auto()
    FLAT_CURVE = auto()
    FLAT_MODES = auto()
    FLEET_ROW = auto()
    FLEET_SAMPLING = auto()
    INDEPENDENT_FAILURES = auto()
    INTERFERENCE_IN_FLEET = auto()
    LABEL_LIKE_KEY = auto()
    SURVIVAL = auto()
    TAKEN_AS_NEW = auto()
    TOTAL_DEPTH_KEPT = auto()
    UNLIKELY_SURVIVAL = auto()

    # Advice and sweeps
    ADVICE_SCOPE = auto()
    ADVICE_SHARES = auto()
    ASSUMED_PROFILE = auto()
    NO_EFFECT = auto()
    NO_SENSITIVITIES = auto()
    ONE_FACE_SWEPT = auto()
    SWEPT_CURVE = auto()
    SWEPT_MEAN = auto()

    # A comparison of standards
    ACCURACY_GRADE = auto()
    DEEP_CONTACT = auto()
    PROBABILITIES = auto()
    REFUSED = auto()
    SAFETY_FACTOR_SCALE = auto()
    SWEEP = auto()

    # One contact
    BENCH_FIT = auto()
    CONTACT_BASIS = auto()
    GOLOFAST_NOT_REPRODUCED = auto()
    ISO_6336_4 = auto()
    ISO_6336_4_DEPTH = auto()
    ISO_6336_4_PROFILE = auto()
    ISO_6336_4_RANGE = auto()
    REQUIRED_CASE_DEPTH = auto()
    SPALLING_LIFE = auto()

    # One shaft
    MINIMUM_DIAMETER = auto()
    NO_NOTCH_FACTOR = auto()
    SHAFT_LAYOUT = auto()
    SHAFT_PROBABILITY = auto()
    SHAFT_YIELDS = auto()
    STEADY_TORQUE = auto()
    TEMPERATURE_RANGE = auto()
    WEAKER_SECTION = auto()
