// The control for one value of the draft, and the frame of label, unit and hint around it.

import { button, element, select } from "../dom.js";
import * as draft from "./draft.js";
import { LEFT_OUT, RATING_ONLY, choiceText } from "./wording.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const LONGEST_SHOWN = 200;

export function idOf(path) {
  return `case.${draft.keyOf(path)}`;
}

/** Anything but a plain number that JavaScript holds exactly stays text, which the service then reads or refuses. */
function typed(text) {
  const plain = text.trim().replace("−", "-");
  return NUMBER.test(plain) && Math.abs(plain) <= Number.MAX_SAFE_INTEGER ? Number(plain) : plain;
}

function textBox(path, spec, attributes) {
  function oninput({ target }) {
    const value = spec.kind === "number" ? typed(target.value) : target.value;
    draft.set(path, value === "" ? spec.whenEmpty : value);
  }
  const common = { type: "text", autocomplete: "off", spellcheck: "false", placeholder: spec.default, oninput };
  return element("input", { ...common, value: String(draft.get(path) ?? ""), ...attributes });
}

/**
 * A comma or a no-break space between digits may belong to the number, so it separates nothing, and the service refuses
 * that entry. A plain space in "1 200" does separate: the tally below the box shows it.
 */
function numberList(path, spec, attributes) {
  const tally = element("p", { class: "hint" }, tallyOf(draft.get(path) ?? []));
  function oninput({ target }) {
    const entries = target.value
      .split(/,(?!\S)|[ \t\n;]+/)
      .map(typed)
      .filter((entry) => entry !== "");
    draft.set(path, entries.length ? entries : spec.whenEmpty);
    tally.textContent = tallyOf(entries);
  }
  const options = { rows: 2, spellcheck: "false", placeholder: "With spaces between", oninput };
  return [element("textarea", { ...options, ...attributes }, (draft.get(path) ?? []).join("  ")), tally];
}

function tallyOf(entries) {
  const other = entries.find((entry) => typeof entry !== "number");
  if (other !== undefined) return `${other} is not a plain number`;
  const rising = entries.toSorted((one, next) => one - next);
  return rising.length > 1 ? `${rising.length} values, from ${rising[0]} to ${rising.at(-1)}` : "";
}

/** A spelling that only the service knows, such as "Carburised", is offered as it was written. */
function choiceBox(path, spec, attributes) {
  const value = draft.get(path) ?? spec.default;
  const offered = spec.choices?.filter((choice) => !RATING_ONLY.includes(choice));
  const options = spec.options?.slice() ?? offered.map((choice) => [choice, choiceText(choice)]);
  if (spec.default === undefined)
    options.unshift([undefined, spec.required ? "Choose…" : (spec.leftOut ?? LEFT_OUT[path.at(-1)] ?? "Not given")]);
  if (!options.some(([option]) => option === value)) options.push([value, String(value)]);
  return select(options, value, spec.onChoose ?? ((choice) => draft.set(path, choice)), attributes);
}

function flagBox(path, spec, attributes) {
  return choiceBox(
    path,
    {
      ...spec,
      options: [
        [false, "No"],
        [true, "Yes"],
      ],
    },
    attributes,
  );
}

const CONTROLS = { number: textBox, text: textBox, numbers: numberList, choice: choiceBox, flag: flagBox };

export function isSingle(spec) {
  return spec.kind in CONTROLS;
}

export function control(path, spec, attributes = {}) {
  return CONTROLS[spec.kind](path, spec, { id: idOf(path), "aria-required": spec.required && "true", ...attributes });
}

/** Whether the widget of `spec` can show all of the value. */
export function fits(spec, value) {
  if (value === undefined || spec.kind === "either") return true;
  if (spec.kind === "block") return draft.isBlock(value);
  if (spec.kind === "list") return Array.isArray(value) && value.every(draft.isBlock);
  if (spec.kind === "numbers") return Array.isArray(value) && value.every((entry) => typeof entry !== "object");
  return isSingle(spec) && typeof value !== "object";
}

export function labelled(label, unit) {
  return [label, unit && element("span", { class: "unit" }, `, ${unit}`)];
}

export function hintLine(path, hint) {
  return hint ? element("p", { class: "hint", id: `${idOf(path)}-hint` }, hint) : null;
}

export function singleField(path, spec, { label, unit, hint }) {
  const key = draft.keyOf(path);
  return element(
    "div",
    { class: `field ${spec.kind}`, "data-key": key },
    element("label", { for: idOf(path), title: key }, labelled(label, unit)),
    control(path, spec, { "aria-describedby": hint ? `${idOf(path)}-hint` : null }),
    hintLine(path, hint),
  );
}

/** A key or a value that the form has no widget for. It stays in the case until the user removes it. */
export function keptField(path, why = "The form has no field for this. It is sent as it is.") {
  const text = JSON.stringify(draft.get(path) ?? null);
  const remove = () => draft.reshape(() => draft.put(path, undefined));
  return element(
    "div",
    { class: "field kept wide", "data-key": draft.keyOf(path) },
    element("code", {}, `${path.at(-1)}: ${text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text}`),
    button("Remove", remove, { id: idOf(path), class: "small", "aria-label": `Remove ${draft.keyOf(path)}` }),
    hintLine(path, why),
  );
}
