// The load file that the draft's `load.file` stands for. The service opens no path, so the page uploads the file, and
// sends the case with the spectrum that came back.

import { Refusal, checkUpload, requestJson } from "../api.js";
import { setup } from "../setup.js";
import * as draft from "./draft.js";

export const FILE = ["load", "file"];

const LAYOUT_OPTIONS = ["sheet", "separator", "decimal", "encoding"];
const LONGEST_LABEL = 500;
const MOST_LINES = 50;

let held = null;

draft.events.addEventListener("open", () => (held = null));

export function attach(file) {
  held = { file, answers: {} };
  const options = draft.isBlock(draft.get(FILE)) ? draft.get(FILE) : {};
  draft.reshape(() => draft.put(FILE, { ...options, path: file.name }));
}

export function attachedFile() {
  return held && held.file.name === draft.get([...FILE, "path"]) ? held.file : null;
}

function options() {
  const { path, weight, ...given } = draft.get(FILE);
  given.speed_rpm ??= draft.get(["load", "speed_rpm"]);
  if (draft.isBlock(given.where)) {
    given.where = Object.entries(given.where).flatMap(([name, values]) => [values].flat().map((one) => `${name}=${one}`));
  }
  if (given.no_data?.length === 0) given.no_data = "none";
  return Object.entries(given)
    .filter(([, value]) => value !== undefined && value !== null)
    .flatMap(([key, value]) => [value].flat().map((one) => [key, one]));
}

/** Each answer is kept with the options that it is for, so that a case never gets the spectrum of earlier ones. */
function upload(route, entries) {
  const { file, answers } = held;
  const signature = JSON.stringify(entries);
  if (answers[route]?.signature === signature) return answers[route].answer;
  const body = new FormData();
  for (const [key, value] of entries) body.append(key, value);
  body.append("file", file);
  const answer = checkUpload(file, setup.max_bytes.load, "file")
    .then(() => requestJson(route, { method: "POST", body }))
    .catch((error) => {
      if (error.status !== 422 && answers[route]?.answer === answer) delete answers[route];
      throw error instanceof Refusal ? underCaseKeys(error) : error;
    });
  answers[route] = { signature, answer };
  return answer;
}

function underCaseKeys({ message, faults, status }) {
  const caseKey = (key) =>
    ({ "": "load.file", file: "load.file", speed_rpm: "load.speed_rpm" })[key] ?? `load.file.${key}`;
  return new Refusal(
    message,
    faults.map((fault) => ({ ...fault, field: caseKey(fault.field) })),
    status,
  );
}

export function readColumns() {
  return upload(
    "v1/spectra/columns",
    options().filter(([key]) => LAYOUT_OPTIONS.includes(key)),
  );
}

export async function readSpectrum() {
  const entries = options();
  const { candidates } = await readColumns();
  // The usual choice to make is asked for at once, without sending a large file only to have it refused.
  if (candidates.torque.length > 1 && !entries.some(([key]) => /torque_column|power/.test(key))) {
    throw Refusal.of("load.file.torque_column", "Several columns could be the torque; choose one");
  }
  return upload("v1/spectra", entries);
}

function label(text) {
  return [...text.replace(/\p{Cc}/gu, " ")].slice(0, LONGEST_LABEL).join("");
}

/** The draft as the service takes it. */
export async function caseToSend() {
  const data = structuredClone(draft.get());
  if (!draft.isBlock(data.load)) return data;
  const { file, ...load } = data.load;
  if (file === undefined || file === null) return { ...data, load };
  if (!attachedFile()) throw Refusal.of("load.file", `needs a file; attach ${file.path ?? "one"}`);
  if (draft.get(["load", "spectrum"]))
    throw Refusal.of("load.spectrum", "is given together with a file; keep one of them");
  const { spectrum, summary } = await readSpectrum();
  const origin = {
    description: label(summary.description),
    warnings: summary.warnings.slice(0, MOST_LINES).map((warning) => label(warning.message)),
    columns: summary.columns_in_words.map(label),
  };
  return { ...data, load: { ...load, spectrum, origin } };
}
