// The first view: the ways to get a case into the form.

import { checkUpload, requestJson } from "../api.js";
import * as draft from "../case/draft.js";
import { button, element, filePicker, fill, heading } from "../dom.js";
import { actionArea } from "../faults.js";
import { setup } from "../setup.js";

export function edit(data) {
  draft.open(data);
  location.hash = "#/case";
}

async function upload(file) {
  await checkUpload(file, setup.max_bytes.case, "");
  edit(await requestJson(`page/read?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file }));
}

export async function showStart(root) {
  const area = actionArea(root);
  const examples = Object.entries(setup.examples).map(([name, example]) => {
    const text = [element("b", {}, example.case.name ?? name), element("span", {}, example.summary)];
    return button(text, () => edit(example.case), { class: "card", id: `example-${name}` });
  });
  fill(
    root,
    heading("How long will the gears last?"),
    element(
      "p",
      { class: "lead" },
      "Give a gearbox's drawing tolerances and its load. Get its reliability at the required life, and which failure comes first.",
    ),
    draft.get() &&
      element(
        "p",
        {},
        "You are editing ",
        element("a", { href: "#/case", class: "name" }, String(draft.get(["name"]) ?? "a case")),
        ".",
      ),
    element("h2", {}, "Start from an example"),
    element("p", { class: "hint" }, "Their loads are invented, and so are all gears but the wind turbine's."),
    element("div", { class: "cards" }, examples),
    element("h2", {}, "Or from your own figures"),
    element(
      "div",
      { class: "buttons" },
      filePicker("Upload a case (YAML, JSON or TOML)", "case-file", (file) => area.run(() => upload(file))),
      button("Start with an empty form", () => edit({ stages: [{ pinion: {}, wheel: {} }], load: {} }), {
        id: "empty-case",
      }),
      element("a", { class: "button", href: "#/fleet" }, "Screen a fleet table"),
    ),
    area.node,
    element("p", { class: "hint version" }, `gearlife ${setup.version}`),
  );
}
