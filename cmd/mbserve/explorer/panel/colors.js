// The palette, the method, and the sliders that adjust a look.

import { card, check, element, make } from "../page.js";
import { choices } from "../server.js";
import { change, events, view } from "../state.js";

/** @typedef {import("../view.js").Options} Options */

const DEFAULTS = { density: "1", offset: "0", relief: "0", light: "135" };
const USUAL_RELIEF = "0.8";

/**
 * What each option is, whether by default, by the look or by the user.
 * @returns {Options}
 */
function effective() {
  const look = choices.looks.find(({ name }) => name === view.options.look?.toLowerCase());
  const ofLook = [...(look?.options ?? "").matchAll(/--?(\S+) (\S+)/g)].map(([, name, value]) => [
    name === "p" ? "palette" : name,
    value,
  ]);
  return {
    ...DEFAULTS,
    palette: choices.defaultPalette,
    method: choices.methods[0],
    ...Object.fromEntries([...ofLook, ...Object.entries(view.options).filter(([, set]) => set)]),
  };
}

/** @param {Options} options */
const isLit = options =>
  choices.layers.some(({ name, kind }) => kind === "light" && Number(options[name]) > 0);

/**
 * Colours as they are found: a column, a list, or the end of a link to a scheme.
 * @param {string} text
 */
const colorList = text =>
  text
    .trim()
    .replace(/^https?:.*\//, "")
    .replace(/[\s,;-]+/g, ",");

/** @param {string} id */
const valueOf = id => element(id).value;

function reflect() {
  const now = effective();
  check("palettes", now.palette);
  element("colors").value = now.palette.includes(",") ? now.palette : "";
  element("method").value = now.method.toLowerCase();
  element("reverse").checked = now.reverse === "true";
  for (const name of Object.keys(DEFAULTS)) {
    const value = Number(now[name]);
    element(name).value = String(name === "density" ? Math.log2(Math.max(value, 1e-3)) : value);
    element(name).ariaValueText = now[name];
    element(`${name}-value`).textContent = name === "light" ? `${now[name]}°` : now[name];
  }
}

for (const { name, stops } of choices.palettes) {
  const swatch = make("i", {});
  const colors = stops.map(([at, color]) => `${color} ${at * 100}%`);
  swatch.style.backgroundImage = `linear-gradient(90deg, ${colors})`;
  element("palettes").append(card("palette", name, () => change({ palette: name }), swatch));
}
element("method").append(...choices.methods.map(name => make("option", {}, name)));
element("method").onchange = () => change({ method: valueOf("method") });
element("reverse").onchange = () => change({ reverse: element("reverse").checked ? "true" : "" });
element("colors").onchange = () => change({ palette: colorList(valueOf("colors")) });
element("colors").onpaste = event => {
  const field = element("colors"),
    text = event.clipboardData?.getData("text/plain") ?? "";
  if (!colorList(text).includes(",")) return;
  event.preventDefault();
  field.value = colorList(text);
  change({ palette: field.value });
};

element("density").oninput = () =>
  change({ density: String(Number((2 ** Number(valueOf("density"))).toPrecision(3))) }, true);
element("offset").oninput = () => change({ offset: valueOf("offset") }, true);
// With no lit layer, the option light would shade the picture in another way.
element("relief").oninput = () => {
  const relief = valueOf("relief");
  change({ relief, ...(isLit({ ...effective(), relief }) ? {} : { light: "" }) }, true);
};
element("light").oninput = () => {
  const light = valueOf("light");
  change({ light, ...(isLit(effective()) ? {} : { relief: USUAL_RELIEF }) }, true);
};
events.addEventListener("view", reflect);
