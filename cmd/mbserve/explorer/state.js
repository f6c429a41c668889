// The view on show, and the ways to another.

import { remember } from "./address.js";
import { busy, canvasOf, say, succession } from "./page.js";
import { Screen } from "./screen.js";
import { queryOf, resolve } from "./server.js";
import { COLORS, SET, fromQuery, moved, pick, toQuery } from "./view.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {import("./view.js").Options} Options */
/** @typedef {import("./view.js").Point} Point */

export const screen = new Screen(canvasOf("screen"));
export let view = fromQuery({ xpos: "-0.75", ypos: "0", span: "3.5" });

/** Sends "view" when there is another, and "sharp" when it is drawn. */
export const events = new EventTarget();

const nextJourney = succession();

/** @param {boolean} quick whether it is one step of a gesture */
export const draw = quick =>
  busy("draw", "Drawing", report =>
    screen.show(view, quick, () => {
      report("Refining");
      events.dispatchEvent(new Event("sharp"));
    }),
  );

/**
 * @param {View} next
 * @param {boolean} [quick]
 */
export function show(next, quick = false) {
  view = next;
  nextJourney();
  say("error", "");
  say("note", "");
  events.dispatchEvent(new Event("view"));
  draw(quick);
}

/**
 * Shows a view, as a step that Back can undo.
 * @param {View} next
 * @param {boolean} [quick]
 */
export function go(next, quick = false) {
  remember(queryOf(toQuery(next)), quick);
  show(next, quick);
}

/** @type {(from: Point, to: Point, zoom: number) => void} */
export const move = (from, to, zoom) => go(moved(view, from, to, zoom), true);

/** @type {(changes: Options, quick?: boolean) => void} */
export const change = (changes, quick) =>
  go({ ...view, options: { ...view.options, ...changes } }, quick);

/**
 * Work that ends in another view. It is given up if the user goes elsewhere first.
 * @param {string} message
 * @param {(signal: AbortSignal) => Promise<void>} work
 */
export function journey(message, work) {
  const signal = nextJourney();
  say("error", "");
  return busy("journey", message, () => work(signal));
}

/**
 * Shows the whole of this set, or of one that differs in these options.
 * @param {Options} changes
 */
export const goToWhole = changes =>
  journey("Drawing", async signal => {
    const set = { ...pick(view.options, SET), ...changes };
    const whole = await resolve({ ...set, ...screen.size }, signal);
    go(fromQuery({ ...whole, ...pick(view.options, ["iterations", "jitter", ...COLORS]) }));
  });
