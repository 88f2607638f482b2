// The kinds of stage and of gear: which keys apply to each, and changing from one kind to another.

import * as draft from "./draft.js";

const PLANETARY_KEYS = ["sun", "planet", "ring", "planets"];
const EMPTY_STAGES = { parallel: { pinion: {}, wheel: {} }, planetary: { sun: {}, planet: {}, ring: {} } };

const SURFACE_KEYS = ["surface_hardness_hv", "surface_hardness_hrc"];
const THROUGH_HARDENED_KEYS = ["surface_hardness_hb", "steel", "yield_strength_mpa"];
const LAYER_KEYS = [
  "core_hardness_hv",
  "core_hardness_hrc",
  "case_depth_mm",
  "case_depth_hardness_hv",
  "total_case_depth_mm",
  "hardness_profile",
  "peak_depth_mm",
  "peak_hardness_hv",
  "hardness_traverses",
];

/** As the service tells them apart: by `type`, or else by the gears. */
export function stageType(stage) {
  const stated = String(stage.type ?? "")
    .trim()
    .toLowerCase();
  if (Object.hasOwn(EMPTY_STAGES, stated)) return stated;
  return PLANETARY_KEYS.some((key) => key in stage) ? "planetary" : "parallel";
}

/** The service also knows other names for it. A gear with one of those is told by its keys. */
function isThroughHardened(gear = {}) {
  const treatment = String(gear.treatment ?? "");
  if (/^(carburized|carbonitrided|nitrided|induction_hardened|)$/.test(treatment)) return false;
  return /^\s*through/i.test(treatment) || THROUGH_HARDENED_KEYS.some((key) => key in gear);
}

/** Whether the service would take this key in the block at `path`, as the case stands. */
export function applies(path, model, key) {
  const block = draft.get(path) ?? {};
  const stage = draft.get(path.slice(0, 2)) ?? {};
  const name = path.at(-1);
  if (model === "Gear") {
    if (LAYER_KEYS.includes(key)) return !isThroughHardened(block);
    if (THROUGH_HARDENED_KEYS.includes(key)) return isThroughHardened(block);
    if (key === "internal") return name === "wheel" && !stage.idler;
    if (key === "cutter") return name === "ring" || block.internal === true;
    if (key === "reversed_bending_factor") return name === "planet" || name === "idler";
  }
  if (model === "Stage" && key === "idler") return !stage.wheel?.internal;
  if (model === "Stage" && key === "center_distance_mm") return !stage.idler;
  if (model === "Misalignment" && key === "shafts")
    return stageType(stage) === "parallel" && !stage.idler && !stage.wheel?.internal;
  if (model === "LoadSharing") {
    const [hasFactor, hasErrors] = ["factor", "pin_error_um"].map((each) => draft.get([...path, each]) !== undefined);
    return { factor: !hasErrors, pin_error_um: !hasFactor }[key] ?? hasErrors;
  }
  return true;
}

/** Takes `keys` out of the block and shelves them, and puts back those that were shelved under the new kind. */
function swapKeys(path, keys, oldKind, newKind, firstTime = {}) {
  const block = draft.get(path) ?? {};
  const taken = Object.fromEntries(Object.entries(block).filter(([key]) => keys.includes(key)));
  const restored = draft.swapForm(path, oldKind, taken, newKind) ?? structuredClone(firstTime);
  for (const key of Object.keys(taken)) draft.put([...path, key], undefined);
  for (const [key, value] of Object.entries(restored)) draft.put([...path, key], value);
}

/** The module, the angles and the grade stay. A centre distance belongs to the old gears. */
export function setStageType(path, type, oldSpec, newSpec) {
  const own = [...oldSpec.keys.keys()].filter((key) => !newSpec.keys.has(key) || key === "center_distance_mm");
  draft.reshape(() => {
    swapKeys(path, own, stageType(draft.get(path)), type, EMPTY_STAGES[type]);
    draft.put([...path, "type"], type);
  });
}

/** The hardness of a case means nothing for a through-hardened gear, and the other way round. */
export function setTreatment(path, treatment) {
  const gear = draft.get(path) ?? {};
  const [was, is] = [gear, { treatment }].map(isThroughHardened);
  draft.reshape(() => {
    if (was !== is) {
      const own = was ? THROUGH_HARDENED_KEYS : LAYER_KEYS;
      // Before a first treatment is chosen, a typed hardness is meant for that one.
      swapKeys(path, gear.treatment ? [...own, ...SURFACE_KEYS] : own, was, is);
    }
    draft.put([...path, "treatment"], treatment);
  });
}
