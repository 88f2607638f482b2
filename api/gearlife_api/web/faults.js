// Shows a refusal: each fault beside the field whose data-key is nearest to its own, and all of them in a list.

import { Refusal } from "./api.js";
import { button, element, fill } from "./dom.js";

const CONTROLS = "input, textarea, select, button";

let notesMade = 0;

export function clearFaults(scope) {
  for (const note of scope.querySelectorAll(".fault")) note.remove();
  for (const control of scope.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
}

/** Returns the place of the fault, or null where the form has none. */
export function markFault(scope, { field, message }) {
  const places = new Map();
  for (const place of scope.querySelectorAll("[data-key]")) {
    places.set(place.dataset.key, place);
    for (const key of place.dataset.otherKeys?.split(" ") ?? []) places.set(key, place);
  }
  const parts = field.split(".");
  const depth = parts.findLastIndex((_, index) => places.has(parts.slice(0, index + 1).join("."))) + 1;
  if (!depth) return null;
  const place = places.get(parts.slice(0, depth).join("."));
  const rest = parts.slice(depth).join(".").replace(/^\d+$/, "Entry $&");
  const text = rest
    ? `${rest}: ${message}`
    : /^(is|has|must|needs|cannot|holds) /.test(message)
      ? `This ${message}`
      : message;
  const note = element("p", { class: "fault", id: `fault-${++notesMade}` }, text);
  const title = place.querySelector(":scope > legend, :scope > summary");
  if (title) title.after(note);
  else place.append(note);
  if (!title) {
    controlOf(place)?.setAttribute("aria-invalid", "true");
    controlOf(place)?.setAttribute("aria-errormessage", note.id);
  }
  for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  return place;
}

function controlOf(place) {
  return place.querySelector("input, textarea") ?? place.querySelector(CONTROLS);
}

/** Where an action reports. `run` does the action, one at a time, and shows what refused it within `scope`. */
export function actionArea(scope) {
  const node = element("div", { class: "refusal", role: "alert" });
  let busy = false;

  function show(error) {
    if (!error.faults.length) return fill(node, element("p", {}, error.message));
    const entries = error.faults.map((fault) => {
      const place = markFault(scope, fault);
      const text = fault.field ? `${fault.field}: ${fault.message}` : error.message;
      return { place, item: element("li", {}, place ? button(text, () => reveal(place), { class: "link" }) : text) };
    });
    fill(
      node,
      element(
        "ul",
        {},
        entries.map((entry) => entry.item),
      ),
    );
    const first = entries.find((entry) => entry.place);
    if (first) reveal(first.place);
  }

  async function run(action) {
    if (busy) return;
    busy = true;
    scope.setAttribute("aria-busy", "true");
    fill(node);
    clearFaults(scope);
    try {
      await action();
    } catch (error) {
      if (error instanceof Refusal) show(error);
      else if (error.name !== "AbortError") {
        fill(node, element("p", {}, `The page has a fault: ${error.message}`));
        throw error;
      }
    } finally {
      busy = false;
      scope.removeAttribute("aria-busy");
    }
  }

  return { node, run };
}

function reveal(place) {
  controlOf(place)?.focus({ preventScroll: true });
  (place.querySelector(".fault") ?? place).scrollIntoView({ block: "center" });
}
