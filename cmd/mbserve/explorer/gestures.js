// Mouse and touch, turned into moves of the picture.

import { MIDDLE } from "./view.js";

/** @typedef {import("./view.js").Point} Point */

/**
 * @typedef {object} Actions
 * @property {(from: Point, to: Point, zoom: number) => void} move
 * @property {(point: Point) => void} click
 * @property {(point: Point | undefined) => void} hover with no point, when the mouse has left
 */

const CLICK_SLACK_PIXELS = 5;
const DOUBLE_SLACK_PIXELS = 30;
const DOUBLE_MILLISECONDS = 400;
const WHEEL_PIXELS_TO_DOUBLE = 200;

/** @type {(a: Point, b: Point) => number} */
const distance = (a, b) => Math.hypot(a.u - b.u, a.v - b.v);

/**
 * @param {HTMLElement} surface
 * @param {MouseEvent} event
 * @returns {Point}
 */
function pointAt(surface, event) {
  const box = surface.getBoundingClientRect();
  return {
    u: (event.clientX - box.left - box.width / 2) / box.width,
    v: (event.clientY - box.top - box.height / 2) / box.width,
  };
}

/**
 * The middle of one or two fingers, and how far apart they are.
 * @param {Map<number, Point>} fingers
 */
function grip(fingers) {
  const [a, b = a] = fingers.values();
  return { middle: { u: (a.u + b.u) / 2, v: (a.v + b.v) / 2 }, spread: distance(a, b) };
}

/**
 * Double clicks are made from single ones, as touch screens do not all report them.
 * @param {HTMLElement} surface
 * @param {Actions} actions
 */
function watchPointers(surface, actions) {
  /** @type {Map<number, Point>} */
  const fingers = new Map();
  let dragging = false,
    lastClick = { point: MIDDLE, time: -Infinity };

  surface.addEventListener("pointerdown", event => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pointAt(surface, event));
    dragging = fingers.size > 1;
  });
  surface.addEventListener("pointermove", event => {
    const last = fingers.get(event.pointerId),
      point = pointAt(surface, event);
    if (event.pointerType !== "touch") actions.hover(point);
    if (!last || (!dragging && distance(last, point) * surface.clientWidth < CLICK_SLACK_PIXELS))
      return;
    dragging = true;
    const before = grip(fingers),
      after = grip(fingers.set(event.pointerId, point));
    actions.move(
      before.middle,
      after.middle,
      before.spread && after.spread ? after.spread / before.spread : 1,
    );
  });
  surface.addEventListener("pointerleave", () => actions.hover(undefined));
  surface.addEventListener("pointercancel", event => fingers.delete(event.pointerId));
  surface.addEventListener("pointerup", event => {
    if (!fingers.delete(event.pointerId) || dragging) return;
    const point = pointAt(surface, event);
    const double =
      event.timeStamp - lastClick.time < DOUBLE_MILLISECONDS &&
      distance(point, lastClick.point) * surface.clientWidth < DOUBLE_SLACK_PIXELS;
    lastClick = { point, time: double ? -Infinity : event.timeStamp };
    if (double) actions.move(point, point, event.shiftKey ? 1 / 3 : 3);
    else actions.click(point);
  });
}

/**
 * @param {HTMLElement} surface
 * @param {Actions} actions
 */
function watchWheel(surface, actions) {
  surface.addEventListener(
    "wheel",
    event => {
      event.preventDefault();
      // A pinch on a touchpad comes as a slow wheel with Ctrl.
      const pixels = event.deltaY * (event.deltaMode ? 33 : 1) * (event.ctrlKey ? 3 : 1);
      const doublings = Math.max(-4, Math.min(4, -pixels / WHEEL_PIXELS_TO_DOUBLE));
      const point = pointAt(surface, event);
      actions.move(point, point, 2 ** doublings);
    },
    { passive: false },
  );
}

/**
 * @param {HTMLElement} surface
 * @param {Actions} actions
 */
export function watch(surface, actions) {
  watchPointers(surface, actions);
  watchWheel(surface, actions);
}
