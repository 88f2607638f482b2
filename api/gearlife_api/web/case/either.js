// An input with several forms: a number, a tolerance, one of the distributions, or a curve.

import { element, select } from "../dom.js";
import { fits, hintLine, idOf, keptField, labelled, singleField } from "./controls.js";
import * as draft from "./draft.js";
import { LEFT_OUT, formHint, formText, isUnitless, labelOf, unitOf } from "./wording.js";

const NOTHING = { name: "nothing", spec: { kind: "nothing" } };

/** A model that serves several laws gives one form for each. */
function formsOf(spec) {
  return spec.forms.flatMap((form) => {
    const laws = form.keys?.get("distribution")?.choices;
    return laws?.map((law) => ({ name: law, law, spec: form })) ?? [{ name: form.model ?? form.kind, spec: form }];
  });
}

function formOf(value, forms) {
  if (value === undefined && forms.includes(NOTHING)) return NOTHING;
  if (!draft.isBlock(value)) return forms.find(({ spec }) => spec.kind === "number" && fits(spec, value));
  if ("distribution" in value) return forms.find(({ law }) => law === String(value.distribution).trim().toLowerCase());
  const unnamed = forms.filter(({ law, spec }) => !law && spec.keys);
  return unnamed.find(({ spec }) => "samples" in value && spec.keys.has("samples")) ?? unnamed[0];
}

/** Figures carry over only where they mean the same: a tolerance's limits must not go on to cut a law off. */
function startingValue(form, oldForm, oldValue, emptyNumber) {
  if (form === NOTHING) return undefined;
  if (form.spec.kind === "number") return oldValue?.mean ?? emptyNumber;
  const value = form.law ? { distribution: form.law } : {};
  for (const [key, spec] of form.spec.keys) {
    const oldSpec = oldForm.spec.keys?.get(key);
    if (key !== "distribution" && oldSpec && oldSpec.required === spec.required && key in oldValue)
      value[key] = oldValue[key];
  }
  if (typeof oldValue === "number" && form.spec.keys.has("mean")) value.mean = oldValue;
  if (form.spec.keys.has("samples")) value.samples = [];
  return value;
}

function parameterFields(path, form, unit) {
  const known = [...form.spec.keys].filter(([key]) => key !== "distribution");
  const order = ([key, spec]) => (spec.required ? 0 : 2) + (key === "max" ? 1 : 0);
  const fields = known
    .sort((one, other) => order(one) - order(other))
    .map(([key, spec]) => {
      if (!fits(spec, draft.get([...path, key]))) return keptField([...path, key]);
      const words = { label: labelOf(key), unit: unitOf(key) ?? (isUnitless(key) ? undefined : unit) };
      // The key `samples` is what marks the form, so it stays when its box is emptied.
      const whenEmpty = key === "samples" ? [] : undefined;
      return singleField([...path, key], { ...spec, default: spec.required ? undefined : "none", whenEmpty }, words);
    });
  const unknown = Object.keys(draft.get(path)).filter((key) => !form.spec.keys.has(key));
  return [fields, unknown.map((key) => keptField([...path, key]))];
}

/** `unitPicker` is a control that stands in for a fixed unit. */
export function eitherField(path, spec, { label, unit, hint, unitPicker, otherKeys, staysWhenEmpty }) {
  const key = draft.keyOf(path);
  const leftOut = LEFT_OUT[path.at(-1)];
  const forms = [...(leftOut ? [NOTHING] : []), ...formsOf(spec)];
  const form = formOf(draft.get(path), forms);
  if (!form) return keptField(path);
  // An empty box must not look like another choice: "" keeps a form apart from NOTHING, and null keeps the scale.
  const emptyNumber = leftOut || staysWhenEmpty ? "" : unitPicker && null;

  function choose(newForm) {
    const value = draft.get(path);
    const shelved = draft.swapForm(path, form.name, value, newForm.name);
    draft.reshape(() => draft.put(path, shelved ?? startingValue(newForm, form, value, emptyNumber)));
  }

  const options = forms.map((option) => [option, option === NOTHING ? leftOut : formText(option.name)]);
  const pickerId = `${idOf(path)}-form`;
  const number = { ...form.spec, default: spec.default, whenEmpty: emptyNumber };
  return element(
    "fieldset",
    { class: "either wide", "data-key": key, "data-other-keys": otherKeys },
    element("legend", { title: key }, labelled(label, unitPicker ? null : unit)),
    element(
      "div",
      { class: "parameters" },
      element(
        "div",
        { class: "field form" },
        element("label", { for: pickerId }, "Given as"),
        select(options, form, choose, { id: pickerId }),
      ),
      form.spec.kind === "number" && singleField(path, number, { label: "Value", unit }),
      form.spec.keys && parameterFields(path, form, unit),
      unitPicker,
    ),
    hintLine(path, [hint, formHint(form.name, form.spec.model)].filter(Boolean).join(". ")),
  );
}
