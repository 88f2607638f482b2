// The load: a torque or a power at one speed, a spectrum, or a file.

import { button, element } from "../dom.js";
import { fits, idOf, keptField } from "./controls.js";
import * as draft from "./draft.js";
import { blockFields, field, listEntries } from "./fields.js";
import { loadFilePanel } from "./load-file.js";

const LOAD = ["load"];
const SPECTRUM = ["load", "spectrum"];
const MOST_ROWS_SHOWN = 200;

const FORMS = {
  torque_nm: { text: "Torque at one speed", start: () => ({}), fields: (spec) => steadyFields(spec, "torque_nm") },
  power_kw: {
    text: "Power at one speed",
    start: () => ({ power_kw: "" }),
    fields: (spec) => steadyFields(spec, "power_kw"),
  },
  spectrum: { text: "Spectrum", start: () => ({ spectrum: [{}] }), fields: spectrumFields },
  file: { text: "Load file", start: () => ({ file: {} }), fields: loadFilePanel },
};
const KEYS_OF_FORMS = ["torque_nm", "power_kw", "spectrum", "file", "speed_rpm", "origin"];

function isGiven(key) {
  return draft.get([...LOAD, key]) !== undefined;
}

export function loadFields(spec) {
  const [current = "torque_nm", ...rivals] = ["file", "spectrum", "power_kw", "torque_nm"].filter(isGiven);
  const radios = Object.entries(FORMS).map(([name, { text }]) => {
    const attributes = { type: "radio", name: "load-form", id: `load-as-${name}`, checked: name === current };
    return element("label", {}, element("input", { ...attributes, onchange: () => changeForm(current, name) }), text);
  });
  return [
    element("div", { class: "radios", role: "radiogroup", "aria-label": "Form of the load" }, radios),
    rivals.map((key) => keptField([...LOAD, key], "A load takes one form. Remove this one, or the other.")),
    FORMS[current].fields(spec),
    blockFields(LOAD, spec, { skip: KEYS_OF_FORMS }),
  ];
}

/** The speed goes with its form, or an example's speed would quietly serve for the user's file. */
function changeForm(oldForm, newForm) {
  const leaving = Object.fromEntries(KEYS_OF_FORMS.map((key) => [key, draft.get([...LOAD, key])]));
  const coming = draft.swapForm(LOAD, oldForm, leaving, newForm) ?? FORMS[newForm].start();
  draft.reshape(() => KEYS_OF_FORMS.forEach((key) => draft.put([...LOAD, key], coming[key])));
}

function steadyFields(spec, key) {
  const size = field([...LOAD, key], spec.keys.get(key), {
    hint: "A distribution is over the revolutions",
    // The key marks the form, so it stays when its box is emptied.
    staysWhenEmpty: key === "power_kw",
  });
  return element("div", { class: "fields" }, size, field([...LOAD, "speed_rpm"], spec.keys.get("speed_rpm")));
}

function spectrumFields(spec) {
  const anyRows = spec.keys.get("spectrum");
  if (!fits(anyRows, draft.get(SPECTRUM))) return keptField(SPECTRUM);
  const size = draft.get(SPECTRUM).some((row) => "power_kw" in row) ? "power_kw" : "torque_nm";
  const rowsSpec = { ...anyRows, entry: anyRows.entryForms.find((form) => form.keys.has(size)) };
  const speed = field([...LOAD, "speed_rpm"], spec.keys.get("speed_rpm"), { hint: "For rows that give none" });
  const isLong = draft.get(SPECTRUM).length > MOST_ROWS_SHOWN;
  const hint = element(
    "p",
    { class: "hint" },
    "Time is in any unit, such as hours or percent. The sign of the torque picks the flank.",
  );
  return element(
    "div",
    { "data-key": draft.keyOf(SPECTRUM) },
    isLong || isGiven("origin") ? closedSpectrum(isLong) : [hint, listEntries(SPECTRUM, rowsSpec)],
    element("div", { class: "fields" }, speed),
  );
}

/** Rows that are edited no longer come from their file, so the note of their origin goes. */
function closedSpectrum(isLong) {
  const origin = draft.get([...LOAD, "origin", "description"]);
  const edit = () =>
    draft.reshape(
      () => {
        draft.put([...LOAD, "origin"], undefined);
        if (isLong) draft.put(SPECTRUM, [{}]);
      },
      idOf([...SPECTRUM, 0, "torque_nm"]),
    );
  return element(
    "div",
    { class: "reading" },
    element("p", {}, `A spectrum of ${draft.get(SPECTRUM).length} rows`, origin ? `, from ${origin}.` : "."),
    button(isLong ? "Replace it by typed rows" : "Edit the rows", edit, { class: "small" }),
  );
}
