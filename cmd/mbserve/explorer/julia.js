// Picking a Julia set: a preview follows the pointer, or else the middle of the picture.

import { format } from "./decimal.js";
import { canvasOf, element, fill, messageOf, say } from "./page.js";
import { ask, queryOf } from "./server.js";
import { events, go, goToWhole, view } from "./state.js";
import { COLORS, MIDDLE, SET, numberAt, pick } from "./view.js";

/** @typedef {import("./view.js").Point} Point */

const PREVIEW_ITERATIONS = 1000;

/** @type {Point | undefined} */
let pointer;
/** @type {import("./view.js").View | undefined} where the Julia set on show was picked */
let origin;
let picking = false,
  drawing = false,
  drawn = "";

/** @param {Point} point */
function constantAt(point) {
  const { x, y } = numberAt(view, point);
  return `${format(x)},${format(y)}`;
}

function previewQuery() {
  const box = canvasOf("preview").getBoundingClientRect();
  return {
    ...pick(view.options, [...SET, ...COLORS]),
    julia: constantAt(pointer ?? MIDDLE),
    iterations: PREVIEW_ITERATIONS,
    width: Math.round(box.width),
    height: Math.round(box.height),
    ...(devicePixelRatio < 1.5 ? { samples: 2 } : { scale: 2 }),
  };
}

/** One request at a time, always for the newest point. */
async function preview() {
  if (drawing) return;
  drawing = true;
  try {
    for (let query; picking && String(queryOf((query = previewQuery()))) !== drawn; ) {
      await fill(canvasOf("preview"), await (await ask("mandelbrot", query)).blob());
      drawn = String(queryOf(query));
      element("constant").textContent = query.julia.replace(",", ", ");
    }
  } catch (error) {
    say("error", messageOf(error));
  }
  drawing = false;
}

/** @param {boolean} on */
export function setPicking(on) {
  picking = on && !view.options.julia;
  element("inset").hidden = !picking;
  element("screen").classList.toggle("picking", picking);
  element("julia").ariaPressed = String(picking || Boolean(view.options.julia));
  hover(pointer);
}

/** @param {Point | undefined} point */
export function hover(point) {
  pointer = point;
  element("crosshair").hidden = !picking || Boolean(pointer);
  preview();
}

/** @param {Point} point */
function openJulia(point) {
  origin = view;
  goToWhole({ julia: constantAt(point) });
}

function closeJulia() {
  if (!origin || origin.options.formula !== view.options.formula) return goToWhole({ julia: "" });
  const { rotate, stretch } = origin.options;
  go({ ...origin, options: { ...view.options, rotate, stretch, julia: "" } });
}

/** @param {Point} [point] by default, that of the preview */
export function choose(point = pointer ?? MIDDLE) {
  if (picking) openJulia(point);
}

export const toggleJulia = () => (view.options.julia ? closeJulia() : openJulia(MIDDLE));

element("inset").onclick = () => choose();
element("julia").onclick = () => {
  if (view.options.julia) closeJulia();
  else setPicking(!picking);
  element("screen").focus();
};
events.addEventListener("view", () => setPicking(picking));
