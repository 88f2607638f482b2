// The whole form of the draft, and redrawing it without moving the user.

import { element, fill } from "../dom.js";
import { fits, keptField } from "./controls.js";
import * as draft from "./draft.js";
import { blockFields, listEntries } from "./fields.js";
import { loadFields } from "./load.js";
import { CASE } from "./schema.js";

const SECTIONS = {
  stages: [
    "Stages",
    (spec) => [element("p", { class: "hint" }, STAGES_HINT), listEntries(["stages"], spec, nextStage)],
  ],
  load: ["Load", loadFields],
  analysis: ["Analysis", (spec) => blockFields(["analysis"], spec)],
};
const STAGES_HINT =
  "From the fast shaft to the slow one. The pinion is the smaller gear. A new stage starts as a copy of the last.";

/** Shafts place one stage's gears, and would be wrong for the next. */
function nextStage(last = {}) {
  const stage = structuredClone(last);
  if (draft.isBlock(stage.misalignment)) delete stage.misalignment.shafts;
  return stage;
}

function section(title, key, content) {
  return element(
    "fieldset",
    { class: "section", "data-key": key },
    element("legend", {}, element("h2", {}, title)),
    content,
  );
}

function sections() {
  return [
    section("Gearbox", null, blockFields([], CASE, { skip: [...Object.keys(SECTIONS), "file_warnings"] })),
    Object.entries(SECTIONS).map(([key, [title, fieldsOf]]) => {
      const spec = CASE.keys.get(key);
      return section(title, key, fits(spec, draft.get([key])) ? fieldsOf(spec) : keptField([key]));
    }),
  ];
}

export function caseForm(signal) {
  const node = element("div", {}, sections());

  function redraw({ detail }) {
    const open = [...node.querySelectorAll("details[open]")].map((fold) => fold.id);
    const active = node.contains(document.activeElement) ? document.activeElement : null;
    const top = scrollY;
    fill(node, sections());
    for (const id of open) document.getElementById(id)?.setAttribute("open", "");
    scrollTo(scrollX, top);
    const target = document.getElementById(detail.focus ?? active?.id);
    if (target?.matches("summary")) target.parentElement.open = true;
    target?.focus({ preventScroll: !detail.focus });
    if (!detail.focus && target?.type === "text") target.setSelectionRange(active.selectionStart, active.selectionEnd);
  }

  draft.events.addEventListener("reshape", redraw, { signal });
  return node;
}
