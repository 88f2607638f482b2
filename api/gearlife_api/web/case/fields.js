// The widget for any key of the draft, chosen by its spec: blocks and lists here, down to single controls.

import { button, element, select } from "../dom.js";
import { control, fits, hintLine, idOf, isSingle, keptField, labelled, singleField } from "./controls.js";
import * as draft from "./draft.js";
import { eitherField } from "./either.js";
import { applies, setStageType, setTreatment, stageType } from "./kinds.js";
import { departsFromDefault } from "./schema.js";
import { IN_SIGHT, RATING_ONLY, STAND_INS, entryName, hintOf, labelOf, unitOf } from "./wording.js";

export function field(path, spec, words = {}) {
  const key = path.at(-1);
  const value = draft.get(path);
  if (!fits(spec, value)) return keptField(path);
  const text = { label: labelOf(key), unit: unitOf(key), hint: hintOf(key, spec), ...words };
  if (isSingle(spec)) return singleField(path, spec, text);
  if (spec.kind === "either") return eitherField(path, spec, text);
  if (spec.kind === "other") return null;
  if (spec.optional && value === undefined) return adder(path, spec, text);
  const content = spec.kind === "list" ? listEntries(path, spec) : blockFields(path, spec);
  if (!spec.optional) return group(path, text, content, spec.model);
  const remove = () => draft.reshape(() => draft.put(path, undefined), `${idOf(path)}-add`);
  return fold(
    path,
    text.label,
    hintLine(path, text.hint),
    content,
    smallButton(`Remove the ${text.label.toLowerCase()}`, remove),
  );
}

function smallButton(text, onclick, attributes = {}) {
  return button(text, onclick, { class: "small", ...attributes });
}

function group(path, { label, hint }, content, model = "") {
  const attributes = {
    class: `group ${["Gear", "PlanetMesh"].includes(model) ? "half" : "wide"}`,
    id: idOf(path),
    "data-key": draft.keyOf(path),
    tabindex: -1,
  };
  return element("fieldset", attributes, element("legend", {}, label), hintLine(path, hint), content);
}

function fold(path, label, ...content) {
  const summary = element("summary", { id: idOf(path) }, label);
  return element(
    "details",
    { class: "wide part", id: `${idOf(path)}-fold`, "data-key": draft.keyOf(path) },
    summary,
    content,
  );
}

function adder(path, spec, { label, hint }) {
  const add = () => draft.reshape(() => draft.put(path, spec.kind === "list" ? [{}] : {}), idOf(path));
  const action = smallButton(`Add ${label.toLowerCase()}`, add, { id: `${idOf(path)}-add` });
  return element("div", { class: "field wide adder", "data-key": draft.keyOf(path) }, action, hintLine(path, hint));
}

/** The fields of a block: the usual ones, any that the schema does not know, and the rest in a fold. */
export function blockFields(path, spec, { skip = [], words = {}, widgets = {} } = {}) {
  const isInUse = (key) => departsFromDefault(spec.keys.get(key), draft.get([...path, key]));
  const isStoodInFor = (key) => key in STAND_INS && isInUse(STAND_INS[key]);
  const isIdle = (key) =>
    !isInUse(key) && (RATING_ONLY.includes(key) || isStoodInFor(key) || !applies(path, spec.model, key));
  const keys = [...spec.keys.keys()].filter((key) => !skip.includes(key) && !isIdle(key));
  const listed = (IN_SIGHT[spec.model] ?? keys).filter((key) => keys.includes(key));
  const usual = new Set([...listed, ...keys.filter((key) => spec.keys.get(key).required)]);
  const isWide = (key) => !isSingle(spec.keys.get(key));
  const rare = keys.filter((key) => !usual.has(key)).sort((one, other) => isWide(one) - isWide(other));
  const unknown = Object.keys(draft.get(path) ?? {}).filter((key) => !spec.keys.has(key) && !skip.includes(key));
  const widget = (key) =>
    widgets[key] ?? scaledField(path, spec, key, keys) ?? field([...path, key], keySpec(path, spec, key), words[key]);
  const inUse = rare.filter(isInUse);
  return [
    element(
      "div",
      { class: "fields" },
      [...usual].map(widget),
      unknown.map((key) => keptField([...path, key])),
    ),
    rare.length > 0 &&
      element(
        "details",
        { id: `${idOf(path)}-more` },
        element(
          "summary",
          {},
          moreText(spec),
          inUse.length > 0 && element("b", {}, ` (set: ${inUse.map(labelOf).join(", ")})`),
        ),
        element("div", { class: "fields" }, rare.map(widget)),
      ),
  ];
}

/** A choice that decides which other keys apply draws the form again. */
function keySpec(path, spec, key) {
  const choosers = {
    treatment: (choice) => setTreatment(path, choice),
    internal: (choice) => draft.reshape(() => draft.put([...path, key], choice)),
  };
  return { ...spec.keys.get(key), onChoose: spec.model === "Gear" ? choosers[key] : undefined };
}

function moreText(spec) {
  const names = { LoadFile: "file", Case: "gearbox", PlanetaryStage: "stage", PlanetMesh: "mesh" };
  return `More about the ${names[spec.model] ?? spec.model.toLowerCase()}`;
}

/** A stage has the fields of its type, and a choice of the type. */
function stageFields(path, forms) {
  const byType = new Map(forms.map((form) => [form.keys.get("type").default, form]));
  const type = stageType(draft.get(path));
  const spec = byType.get(type);
  const onChoose = (chosen) => setStageType(path, chosen, spec, byType.get(chosen));
  const picker = field([...path, "type"], { kind: "choice", choices: [...byType.keys()], default: type, onChoose });
  return blockFields(path, spec, { widgets: { type: picker } });
}

/** A hardness has one field for all its scales among `keys`. Gives false for those not in use, and null for other keys. */
function scaledField(path, spec, key, keys) {
  const onScale = (scale) => key.replace(/(?<=_)(hb|hv|hrc)$/, scale);
  const scales = [...new Set(["hb", "hv", "hrc"].map(onScale))].filter((name) => keys.includes(name));
  if (scales.length < 2) return null;
  const given = scales.filter((name) => draft.get([...path, name]) !== undefined);
  if (given.length > 1) return null;
  // With no figures yet, a null marks the chosen scale.
  const inUse = given[0] ?? scales.find((name) => draft.get(path)?.[name] === null) ?? scales[0];
  if (key !== inUse) return false;
  const id = `${idOf([...path, onScale("hv")])}-scale`;
  const rescale = (other) =>
    draft.reshape(() => {
      draft.put([...path, other], draft.get([...path, key]) ?? null);
      draft.put([...path, key], undefined);
    });
  const picker = select(
    scales.map((name) => [name, unitOf(name)]),
    key,
    rescale,
    { id },
  );
  const unitPicker = element("div", { class: "field scale" }, element("label", { for: id }, "Scale"), picker);
  const otherKeys = scales.map((name) => draft.keyOf([...path, name])).join(" ");
  return field([...path, key], spec.keys.get(key), { unitPicker, otherKeys });
}

/** The entries of a list, with buttons to add and remove them. Entries of plain numbers make a table. */
export function listEntries(path, spec, newEntry = () => ({})) {
  const entries = draft.get(path) ?? [];
  const name = entryName(path.at(-1));
  const addId = `${idOf(path)}-add-entry`;
  const columns = [...spec.entry.keys];
  const isTable =
    columns.every(([, column]) => column.kind === "number") &&
    entries.every((entry) =>
      Object.entries(entry).every(
        ([key, value]) => spec.entry.keys.has(key) && (value === null || typeof value !== "object"),
      ),
    );

  function remover(index, text) {
    const remove = () => draft.reshape(() => draft.put([...path, index], undefined), addId);
    return entries.length > 1 && smallButton(text, remove, { "aria-label": `Remove ${name} ${index + 1}` });
  }

  function add() {
    const place = [...path, entries.length];
    draft.reshape(() => draft.put(place, newEntry(entries.at(-1))), idOf(isTable ? [...place, columns[0][0]] : place));
  }

  const groups = () =>
    entries.map((_, index) => {
      const label = `${name[0].toUpperCase()}${name.slice(1)} ${index + 1}`;
      return group([...path, index], { label }, [
        spec.entryForms ? stageFields([...path, index], spec.entryForms) : blockFields([...path, index], spec.entry),
        remover(index, `Remove ${name} ${index + 1}`),
      ]);
    });
  return [
    isTable ? rowTable(path, columns, entries, name, remover) : groups(),
    entries.length < spec.most && smallButton(`Add a ${name}`, add, { id: addId }),
  ];
}

function rowTable(path, columns, entries, name, remover) {
  const cell = (index, [key, spec]) =>
    element(
      "td",
      { "data-key": draft.keyOf([...path, index, key]) },
      control([...path, index, key], spec, { "aria-label": `${labelOf(key)} of ${name} ${index + 1}` }),
    );
  const head = columns.map(([key, spec]) =>
    element("th", { scope: "col", title: spec.description }, labelled(labelOf(key), unitOf(key))),
  );
  const rows = entries.map((_, index) =>
    element(
      "tr",
      {},
      columns.map((column) => cell(index, column)),
      element("td", {}, remover(index, "Remove")),
    ),
  );
  const table = element(
    "table",
    { class: "rows" },
    element("thead", {}, element("tr", {}, head, element("td"))),
    element("tbody", {}, rows),
  );
  return element("div", { class: "scroll" }, table);
}
