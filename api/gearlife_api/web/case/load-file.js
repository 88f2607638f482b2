// The part of the form that attaches a load file, picks its columns, and shows what was read from it.

import { Refusal } from "../api.js";
import { element, filePicker, fill } from "../dom.js";
import { clearFaults, markFault } from "../faults.js";
import { FILE, attach, attachedFile, readColumns, readSpectrum } from "./attachment.js";
import { idOf, keptField } from "./controls.js";
import * as draft from "./draft.js";
import { blockFields, field } from "./fields.js";
import { CASE, LOAD_FILE } from "./schema.js";

const SPEED = ["load", "speed_rpm"];
const WORDS = {
  torque_unit: { hint: "If the file does not say: N m, kN m, lbf ft, …" },
  speed_unit: { hint: "If the file does not say: rpm, rad/s, …" },
  where: { label: "Only rows where", hint: "Column=value, such as Turbine=T01" },
  no_data: { label: "Codes for no data", hint: "Such as -999" },
  idle_rpm: { label: "Idling speed" },
};

const columnsOf = new WeakMap();

export function loadFilePanel() {
  const file = attachedFile();
  const named = draft.get([...FILE, "path"]);
  const status = element("div", { class: "reading", role: "status" });
  const picker = filePicker(file ? "Choose another file" : "Attach a load file", idOf(FILE), attach);
  const prompt =
    file?.name ??
    (named
      ? `This case names ${named}. Attach that file.`
      : "A time series or a spectrum: CSV, a workbook, Parquet, MDF, TDMS, MATLAB or OpenFAST.");
  const panel = element(
    "div",
    { class: "load-file" },
    element(
      "div",
      { class: named && !file ? "picker wanted" : "picker", "data-key": draft.keyOf(FILE) },
      picker,
      element("span", { class: "name" }, prompt),
    ),
    draft.isBlock(draft.get(FILE))
      ? (file || named) && optionFields(file)
      : keptField(FILE, "The page reads one load file. For several, use the command gearlife submit."),
    status,
  );
  if (file) {
    let latest;
    const read = () => (latest = showReading(panel, status, file, (own) => own === latest));
    panel.addEventListener("change", (event) => event.target.type === "file" || read());
    read();
  }
  return panel;
}

function optionFields(file) {
  const found = file && columnsOf.get(file);
  const keys = [...LOAD_FILE.keys].map(([key, spec]) => [
    key,
    found && key.endsWith("_column") ? columnChoice(spec, key, found) : spec,
  ]);
  const ownSpeed = draft.get([...FILE, "speed_rpm"]) !== undefined;
  const skip = ["path", "weight", ...(ownSpeed ? [] : ["speed_rpm"])];
  const [usual, more] = blockFields(FILE, { ...LOAD_FILE, keys: new Map(keys) }, { skip, words: WORDS });
  usual.append(
    field(SPEED, CASE.keys.get("load").keys.get("speed_rpm"), {
      label: "Constant speed",
      hint: "If the file has no speed",
    }),
  );
  return [usual, more];
}

function columnChoice(spec, key, { columns, candidates }) {
  const fitting = candidates[key.replace("_column", "")] ?? [];
  const options = columns
    .toSorted((one, other) => fitting.includes(other.number) - fitting.includes(one.number))
    .map(({ name, number, unit_as_written: unit }) => {
      const isUnique = name && columns.filter((column) => column.name === name).length === 1;
      const text = isUnique ? name : `Column ${number} ${name}`;
      return [isUnique ? name : String(number), unit && !name.includes(unit) ? `${text} (${unit})` : text];
    });
  return { ...spec, kind: "choice", leftOut: "Automatic", options: [...options, ["none", "None"]] };
}

/** `isLatest` tells whether a reading is still the one that the panel waits for. */
function showReading(panel, status, file, isLatest) {
  const reading = (async () => {
    fill(status, element("p", {}, `Reading ${file.name}…`));
    try {
      const found = await readColumns();
      if (!isLatest(reading) || !panel.isConnected) return;
      if (columnsOf.get(file) !== found) {
        columnsOf.set(file, found);
        draft.redraw();
        return;
      }
      const answer = await readSpectrum();
      if (!isLatest(reading)) return;
      clearFaults(panel);
      fill(status, summaryOf(answer));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!isLatest(reading)) return;
      clearFaults(panel);
      const placed = error.faults.filter((fault) => markFault(panel, fault));
      fill(status, element("p", {}, placed.length ? "Not read yet: see the message above." : error.message));
    }
  })();
  return reading;
}

function summaryOf({ spectrum, summary }) {
  const figure = (value) => String(Number(value.toPrecision(4)));
  const extent = ({ min, max }, mean, unit) =>
    min === max ? `${figure(min)} ${unit}` : `${figure(min)} to ${figure(max)} ${unit}, mean over time ${figure(mean)}`;
  const facts = [
    ["Read", summary.description],
    ...summary.columns_in_words.map((line) => ["Columns", line.replace(`Columns of ${summary.files[0].name}: `, "")]),
    ["Torque", extent(summary.torque_nm, summary.mean_torque_nm, "N m")],
    ["Speed", extent(summary.speed_rpm, summary.mean_speed_rpm, "rpm")],
    [
      "Spectrum",
      `${spectrum.length} ${spectrum.length === 1 ? "level" : "levels"}${summary.hours ? `, from ${figure(summary.hours)} h` : ""}`,
    ],
    ...summary.skipped.map(({ reason, rows, first_row }) => [
      "Skipped",
      `${rows}, first at row ${first_row}: ${reason}`,
    ]),
  ];
  return [
    element(
      "dl",
      {},
      facts.map(([term, text]) => [element("dt", {}, term), element("dd", {}, text)]),
    ),
    summary.warnings.map((warning) => element("p", { class: "warning" }, warning.message)),
  ];
}
