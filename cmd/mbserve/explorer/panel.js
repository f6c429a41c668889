// The controls and the messages. Text from outside is only ever set as text.

import { format } from "./decimal.js";

/** @typedef {import("./server.js").Choices} Choices */

const LIGHT_DEGREES = "135";

/** @param {string} id */
export const element = id => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {string} text
 */
const make = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });

/**
 * Shows a message, or hides it if the text is empty.
 * @param {"busy" | "note" | "error"} kind
 * @param {string} text
 */
export function say(kind, text) {
  const box = element(kind);
  (box.firstElementChild ?? box).textContent = text;
  box.hidden = !text;
}

/**
 * @param {Choices} choices
 * @param {(options: Record<string, string>) => void} change
 */
export function build(choices, change) {
  for (const { name, stops } of choices.palettes) {
    const radio = Object.assign(document.createElement("input"), {
      type: "radio",
      name: "palette",
      value: name,
    });
    radio.onchange = () => change({ palette: name });
    const swatch = make("span", name),
      label = make("label", "");
    const colors = stops.map(([at, color]) => `${color} ${at * 100}%`);
    swatch.style.backgroundImage = `linear-gradient(90deg, ${colors})`;
    label.append(radio, swatch);
    element("palettes").append(label);
  }
  element("method").append(...choices.methods.map(name => make("option", name)));
  element("method").onchange = () => change({ method: element("method").value });
  element("limit").onchange = () => change({ iterations: element("limit").value.trim() });
  element("relief").onchange = () =>
    change({ light: element("relief").checked ? LIGHT_DEGREES : "" });

  /** @param {boolean} open */
  const setOpen = open => {
    element("panel").hidden = !open;
    element("toggle").ariaExpanded = String(open);
  };
  element("toggle").onclick = () => setOpen(element("panel").hidden);
  setOpen(matchMedia("(min-width: 701px)").matches);
}

/**
 * @param {import("./view.js").View} view
 * @param {Choices} choices
 */
export function reflect(view, choices) {
  const { palette, method, iterations, light, julia } = view.options;
  for (const radio of element("palettes").querySelectorAll("input"))
    radio.checked = radio.value.toLowerCase() === (palette || choices.defaultPalette).toLowerCase();
  element("method").value = method || choices.methods[0];
  element("limit").value = iterations;
  element("relief").checked = Boolean(light);
  element("julia").textContent = julia ? "Back to the Mandelbrot set" : "Julia set of a point";
  element("find").disabled = Boolean(julia);
  element("pipeline").hidden = true;

  const facts = {
    x: format(view.x),
    y: format(view.y),
    span: format(view.span),
    ...(julia && { Julia: julia }),
  };
  element("place").replaceChildren(
    ...Object.entries(facts).flatMap(([name, text]) => [make("dt", name), make("dd", text)]),
  );
}
