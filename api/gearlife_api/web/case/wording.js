// What the schema cannot say: which keys are in plain sight, and better words for some. A key that is not named here
// still gets a field, folded away, with its label and unit taken from its name.

/** By model. A model that is not here shows all its keys. */
export const IN_SIGHT = {
  Case: ["name", "life_hours", "target_reliability"],
  Stage: [
    "type",
    "module_mm",
    "helix_angle_deg",
    "pressure_angle_deg",
    "accuracy_grade",
    "pinion",
    "wheel",
    "idler",
    "misalignment",
  ],
  PlanetaryStage: [
    "type",
    "module_mm",
    "helix_angle_deg",
    "pressure_angle_deg",
    "accuracy_grade",
    "planets",
    "fixed",
    "center_distance_mm",
    "sun",
    "planet",
    "ring",
    "load_sharing",
    "pin",
    "sun_planet",
    "planet_ring",
  ],
  PlanetMesh: ["misalignment"],
  Gear: [
    "teeth",
    "face_width_mm",
    "profile_shift",
    "treatment",
    "surface_hardness_hb",
    "surface_hardness_hv",
    "surface_hardness_hrc",
    "core_hardness_hv",
    "core_hardness_hrc",
    "case_depth_mm",
    "steel",
    "yield_strength_mpa",
    "internal",
  ],
  Traverse: ["name", "depth_mm", "hardness_hv", "core_hardness_hv"],
  Misalignment: ["manufacturing_um", "force", "lead_correction_um", "shafts"],
  Load: ["torque_nm", "power_kw", "speed_rpm", "spectrum", "shaft", "ratio", "application_factor", "severity"],
  LoadFile: ["torque_column", "torque_unit", "speed_column", "speed_unit", "time_column", "share_column"],
  Analysis: ["standard", "method", "below_knee"],
};

/** Keys and choices that no assessment uses. They show only in a case that gives them. */
export const RATING_ONLY = ["agma"];

/** A key that is left out of the form while another stands in for it, so that its default does not mislead. */
export const STAND_INS = { force: "shafts" };

const UNITS = [
  ["_n_per_um", "N/µm"],
  ["_n_um", "N/µm"],
  ["_mm", "mm"],
  ["_um", "µm"],
  ["_deg", "°"],
  ["_mpa", "MPa"],
  ["_hb", "HB"],
  ["_hv", "HV"],
  ["_hrc", "HRC"],
  ["_nm", "N m"],
  ["_rpm", "rpm"],
  ["_hours", "h"],
  ["_cst", "cSt"],
  ["_kw", "kW"],
  ["_n", "N"],
  ["_s", "s"],
];

const LABELS = {
  life_hours: "Required life",
  module_mm: "Normal module",
  center_distance_mm: "Centre distance",
  manufacturing_um: "From manufacture",
  force: "From deflection",
  um: "Misalignment",
  shaft: "Load acts on",
  ratio: "Speed ratio",
  share: "Time",
  agma: "AGMA",
  factors: "Fixed load factors",
  k_v: "K_v",
  k_h_beta: "K_Hβ",
  k_h_alpha: "K_Hα",
  k_f_beta: "K_Fβ",
  k_f_alpha: "K_Fα",
  k_product: "K product",
  flank_roughness_ra_um: "Flank roughness Ra",
  root_roughness_rz_um: "Root roughness Rz",
  sd: "SD",
  below_knee: "S-N curve below the knee",
  korotkin: "Korotkin's constants",
  deep_contact: "Deep contact",
  case_depth_hardness_hv: "Hardness at the case depth",
  share_column: "Duration column",
  decimal: "Decimal mark",
  schema_version: "Version of the case format",
  hardness_traverses: "Hardness traverses",
  shafts: "Shafts and bearings",
  planets: "Number of planets",
  fixed: "Fixed member",
  pin: "Planet pin",
  sun_planet: "Sun-planet mesh",
  planet_ring: "Planet-ring mesh",
  factor: "Factor K_γ",
  pin_error_um: "Pin position error",
  floating: "Floating sun or ring",
  internal: "Internal teeth",
};

const HINTS = {
  life_hours: "",
  module_mm: "",
  helix_angle_deg: "0 for spur gears",
  profile_shift: "In normal modules",
  case_depth_mm: "Unless set below: at 550 HV, or at core + 50 HV if nitrided",
  rack: "In modules",
  manufacturing_um: "Signed lead error across the face",
  force: "Of shafts, bearings and housing under load",
  lead_correction_um: "Subtracted from the deflection",
  shafts: "The deflection is then worked out from them",
  shaft: "",
  standard: "Unless chosen: GOST, or ISO with an internal gear",
  ratio: "Speed of that shaft over the speed where the load was measured",
  severity: "A factor on every torque that differs between gearboxes",
  below_knee: "For the damage method",
  method: "Interference compares stress with strength; damage sums it by Miner's rule",
  strength_scatter: "SD of ln(strength); the standard's unless given",
  factor: "The most loaded planet's torque over an even share",
  ring: "Enter its teeth and diameters positive, and its shift in ISO's sign",
  internal: "",
  surface_hardness_hb: "",
  steel: "",
  yield_strength_mpa: "For ISO; from the hardness unless given",
  factors: "They replace the computed ones",
};

const CHOICES = {
  gost: "GOST 21354-87",
  iso: "ISO 6336:2019",
  "iso-2006": "ISO 6336:2006",
  gost_step: "GOST's step",
  through_hardened: "Through-hardened",
  fast: "The fast shaft",
  slow: "The slow shaft",
};

/** The forms of an input that has several, by model or by the name of the law. */
const FORMS = {
  number: ["Fixed value"],
  Tolerance: ["Tolerance", "A drawing's limits, taken as ±3 SD of a normal law"],
  Measured: ["Measured values", "Min and max, if given, bound the density fitted to them"],
  ForceCurve: ["Curve", "Against the torque of this stage's pinion or sun; linear between and beyond the points"],
  regime: ["GOST load regime"],
  weibull: ["Weibull", "Min and max, if given, cut it off"],
  Moments: [null, "Of the quantity itself. Min and max, if given, cut it off"],
};

/** What leaving these out means, as a form of its own. */
export const LEFT_OUT = {
  manufacturing_um: "By the grade",
  method: "By the load",
  standard: "By the gears",
  factor: "By IEC 61400-4",
  pin_error_um: "Not given",
  steel: "Alloy, unless given",
};

function spelt(name) {
  const words = String(name).replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function own(table, name) {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function suffixOf(key) {
  return UNITS.find(([suffix]) => key.endsWith(suffix)) ?? ["", own({ force: "µm", um: "µm" }, key)];
}

export function labelOf(key) {
  return own(LABELS, key) ?? spelt(key.slice(0, key.length - suffixOf(key)[0].length));
}

export function unitOf(key) {
  return suffixOf(key)[1];
}

export function hintOf(key, spec) {
  return own(HINTS, key) ?? spec.description;
}

export function choiceText(value) {
  return own(CHOICES, value) ?? spelt(value);
}

export function formText(name) {
  return own(FORMS, name)?.[0] ?? spelt(name);
}

export function formHint(name, model) {
  return (own(FORMS, name) ?? own(FORMS, model))?.[1];
}

/** Parameters of a law that are not in the unit of its quantity. */
export function isUnitless(parameter) {
  return ["alpha", "beta", "shape", "regime"].includes(parameter);
}

export function entryName(listKey) {
  return labelOf(listKey)
    .replace(/^Hardness |s$/g, "")
    .replace("Spectrum", "row")
    .toLowerCase();
}
