// A fleet table, and the cases that its gearboxes are built on.

import { Refusal, checkUpload } from "../api.js";
import { caseToSend } from "../case/attachment.js";
import * as draft from "../case/draft.js";
import { button, element, filePicker, fill, heading, saveFile, select } from "../dom.js";
import { actionArea } from "../faults.js";
import { setup } from "../setup.js";
import { submit } from "./editor.js";

const EXAMPLE_TABLE = new File([setup.fleet.table], "fleet.csv");
const EXAMPLE_TEMPLATE = "conveyor";
const LOAD_FILE_OPTIONS = ["where", "no_data", "idle_rpm"];
const LIST_MARKS = { by: ",", column: "\n" };

// Kept between visits, so that the user can go and mend the case, or come back to try another horizon.
const given = { table: null, source: "files", templates: [], loadFiles: [], options: {} };

function caseFile(data, name) {
  return new File([JSON.stringify(data)], `${name}.json`);
}

function byName(files) {
  return [...new Map(files.map((file) => [file.name, file])).values()];
}

async function templateFiles() {
  if (given.source === "files") return given.templates;
  if (given.source !== "draft") return [caseFile(setup.examples[given.source].case, given.source)];
  const data = await caseToSend().catch((error) => {
    throw error.faults?.length
      ? Refusal.of("template", `Mend the case first. ${error.faults[0].field}: ${error.faults[0].message}`)
      : error;
  });
  return [caseFile(data, "case")];
}

async function screen() {
  if (!given.table) throw Refusal.of("table", "is missing; choose the fleet's table");
  const files = [["table", given.table], ...(await templateFiles()).map((file) => ["template", file])];
  if (files.length === 1) throw Refusal.of("template", "is missing; choose the case that the gearboxes are built on");
  files.push(...given.loadFiles.map((file) => ["load_file", file]));
  const body = new FormData();
  for (const [key, file] of files) {
    await checkUpload(file, setup.max_bytes.fleet, key);
    body.append(key, file);
  }
  for (const [key, text] of Object.entries(given.options)) {
    if (LOAD_FILE_OPTIONS.includes(key) && !given.loadFiles.length) continue;
    for (const value of key in LIST_MARKS ? text.split(LIST_MARKS[key]) : [text]) body.append(key, value.trim());
  }
  await submit("v1/fleets/upload", { method: "POST", body });
}

function labelledField(key, label, control, hint) {
  return element(
    "div",
    { class: "field", "data-key": key, "data-other-keys": `table.${key}` },
    element("label", { for: key }, label),
    control,
    hint && element("p", { class: "hint" }, hint),
  );
}

function textOption(key, label, hint, placeholder) {
  const oninput = ({ target }) => (given.options[key] = target.value);
  return labelledField(
    key,
    label,
    element("input", { type: "text", id: key, value: given.options[key], placeholder, oninput }),
    hint,
  );
}

function section(title, key, ...content) {
  return element(
    "fieldset",
    { class: "section", "data-key": key },
    element("legend", {}, element("h2", {}, title)),
    content,
  );
}

function tableSection(change) {
  const example = () => change({ table: EXAMPLE_TABLE, source: EXAMPLE_TEMPLATE });
  // The example's template must not go on to serve for the user's own gearboxes unasked.
  const isExample = given.table === EXAMPLE_TABLE && given.source === EXAMPLE_TEMPLATE;
  const choose = (table) => change({ table, source: isExample ? "files" : given.source });
  const code = (text) => element("code", {}, text);
  return section(
    "Table",
    "table",
    element(
      "div",
      { class: "picker" },
      filePicker("Choose a table", "table", choose),
      element("span", { class: "name" }, given.table?.name ?? "CSV or xlsx, with one gearbox a row"),
    ),
    element(
      "p",
      { class: "hint" },
      code("id"),
      " is required, and ",
      code("hours"),
      " is the time already survived. A column named for a case key, such as ",
      code("load.severity"),
      " or ",
      code("stages.1.pinion.case_depth_mm"),
      ", overrides the template. Other columns are labels, and the report lists what became of each.",
    ),
    element(
      "div",
      { class: "buttons" },
      button("Use the example fleet", example, { class: "small", id: "example-fleet" }),
      button("Download it as a pattern", () => saveFile(setup.fleet.table, "fleet.csv"), { class: "small" }),
    ),
    labelledField(
      "column",
      "Your own headings (--column)",
      element(
        "textarea",
        {
          id: "column",
          rows: 3,
          spellcheck: "false",
          placeholder: "Asset No=id\nOperating hours=hours",
          oninput: ({ target }) => (given.options.column = target.value),
        },
        given.options.column ?? "",
      ),
      "One HEADING=KEY a line. The key is id, hours, template, label or a case key",
    ),
  );
}

function templateSection(change) {
  const sources = [
    ["files", "Case files of my own"],
    ...(draft.get() ? [["draft", `The case in the form: ${draft.get(["name"]) ?? "unnamed"}`]] : []),
    ...Object.entries(setup.examples).map(([name, example]) => [name, `Example: ${example.case.name}`]),
  ];
  const picker = select(sources, given.source, (source) => change({ source }), { id: "source" });
  const names = given.templates.map((file, index) =>
    index || given.templates.length === 1 ? file.name : `${file.name} (for rows that name none)`,
  );
  const add = (...files) => change({ templates: byName([...given.templates, ...files]) });
  return section(
    "Template",
    "template",
    element(
      "div",
      { class: "field source" },
      element("label", { for: "source" }, "The gearboxes are built on"),
      picker,
    ),
    given.source === "files" && [
      element(
        "div",
        { class: "picker" },
        filePicker("Add case files", "templates", add, { multiple: true }),
        element("span", { class: "name" }, names.join(", ") || "YAML, JSON or TOML"),
        names.length > 0 && button("Clear", () => change({ templates: [] }, "templates"), { class: "small" }),
      ),
      element(
        "p",
        { class: "hint" },
        "A row may name another of these files in a column ",
        element("code", {}, "template"),
        ". Add the load files that they name below.",
      ),
    ],
  );
}

function loadFileSection(change) {
  const names = given.loadFiles.map((file) => file.name);
  const add = (...files) => change({ loadFiles: byName([...given.loadFiles, ...files]) });
  return section(
    "Load files",
    "load_file",
    element(
      "div",
      { class: "picker" },
      filePicker("Add load files", "load-files", add, { multiple: true }),
      element("span", { class: "name" }, names.join(", ") || "Only if the table or a template names some"),
      names.length > 0 && button("Clear", () => change({ loadFiles: [] }, "load-files"), { class: "small" }),
    ),
    element(
      "p",
      { class: "hint" },
      "A column ",
      element("code", {}, "load.file.where"),
      " with cells such as Turbine=T01 gives each gearbox its own rows of one export.",
    ),
    names.length > 0 &&
      element(
        "div",
        { class: "fields" },
        textOption("where", "Only rows where", "COLUMN=VALUE, for every gearbox"),
        textOption("no_data", "Codes for no data", "Such as -999, with spaces between"),
        textOption("idle_rpm", "Idling speed, rpm", "Below it, power gives no torque"),
      ),
  );
}

function optionSection() {
  const marks = [
    ["", "Automatic"],
    ["point", "Point"],
    ["comma", "Comma"],
  ];
  const decimal = select(marks, given.options.decimal ?? "", (mark) => (given.options.decimal = mark), {
    id: "decimal",
  });
  return section(
    "Options",
    null,
    element(
      "div",
      { class: "fields" },
      textOption(
        "horizon_hours",
        "Horizon, h",
        "Running hours ahead; the risk is that of a failure within them",
        setup.fleet.horizon_hours,
      ),
      textOption("by", "Sum failures by", "Label columns, with commas between"),
      textOption("sheet", "Sheet", "Of a workbook with several"),
      labelledField("decimal", "Decimal mark", decimal),
      textOption("encoding", "Encoding", "Of a text table, such as gbk", "Automatic"),
    ),
  );
}

export async function showFleet(root) {
  const sections = element("div");
  const form = element("form", { novalidate: true, onsubmit });
  const area = actionArea(form);

  function onsubmit(event) {
    event.preventDefault();
    area.run(screen);
  }

  function change(choices, focus = document.activeElement.id) {
    Object.assign(given, choices);
    fill(area.node);
    fill(sections, tableSection(change), templateSection(change), loadFileSection(change), optionSection());
    document.getElementById(focus)?.focus();
  }

  change({});
  const go = element("button", { class: "primary", id: "screen" }, "Screen the fleet");
  fill(form, sections, element("div", { class: "actions" }, area.node, element("div", { class: "buttons" }, go)));
  fill(
    root,
    heading("Fleet"),
    element(
      "p",
      { class: "lead" },
      "Rank gearboxes in service by their risk of failing, and see which spares to hold.",
    ),
    form,
  );
}
