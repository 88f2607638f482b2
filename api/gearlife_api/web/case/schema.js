// Reads the service's JSON schema of a case into specs: {kind, default, description, optional, ...}.

import { setup } from "../setup.js";

function formsOf(node) {
  if (node.$ref) return formsOf(setup.case_schema.$defs[node.$ref.split("/").at(-1)]);
  return (node.anyOf ?? node.oneOf)?.flatMap(formsOf) ?? [node];
}

/** Kinds: number, text, choice, flag, numbers, list (of blocks), block, and either (of several `forms`). */
function specOf(node, required = false) {
  const all = formsOf(node);
  const forms = all.filter((form) => form.type !== "null");
  const common = {
    default: node.default ?? undefined,
    description: node.description,
    optional: forms.length < all.length,
    required,
  };
  if (forms.length > 1) return { ...common, kind: "either", forms: forms.map((form) => specOf(form)) };
  const [form] = forms;
  if (form.enum || "const" in form) return { ...common, kind: "choice", choices: form.enum ?? [form.const] };
  if (form.type === "object") {
    const keys = Object.entries(form.properties).map(([key, entry]) => [
      key,
      specOf(entry, form.required?.includes(key)),
    ]);
    return { ...common, kind: "block", model: form.title, keys: new Map(keys) };
  }
  if (form.type === "array") {
    const entry = specOf(form.items);
    // Where the entries have several forms, the list is of the first, and `entryForms` has them all.
    const [first] = entry.forms ?? [entry];
    const kind = { block: "list", number: "numbers" }[first.kind] ?? "other";
    const length = { fewest: form.minItems ?? 0, most: form.maxItems ?? Infinity };
    return { ...common, kind, entry: first, entryForms: entry.forms, ...length };
  }
  return {
    ...common,
    kind: { number: "number", integer: "number", string: "text", boolean: "flag" }[form.type] ?? "other",
  };
}

export const CASE = specOf(setup.case_schema);
export const LOAD_FILE = specOf(setup.load_file_schema);

/** Whether a value says more than leaving its key out would. */
export function departsFromDefault(spec, value) {
  if (value === undefined || value === null) return false;
  if (spec?.kind !== "block" || spec.optional || typeof value !== "object") return value !== spec?.default;
  return Object.entries(value).some(([key, entry]) => departsFromDefault(spec.keys.get(key), entry));
}
