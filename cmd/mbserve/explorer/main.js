// The explorer: what the gestures, keys and buttons over the picture do.

import { follow } from "./address.js";
import { watch } from "./gestures.js";
import { choose, hover, setPicking, toggleJulia } from "./julia.js";
import { watchKeys } from "./keys.js";
import "./open.js";
import { element, messageOf, say } from "./page.js";
import "./panel/colors.js";
import { nextLook } from "./panel/looks.js";
import { findCopy } from "./panel/place.js";
import "./panel/save.js";
import { togglePanel } from "./panel/tabs.js";
import { resolve } from "./server.js";
import { draw, go, goToWhole, journey, move, screen, show, view } from "./state.js";
import { MIDDLE, SET, fromQuery, pick, rotationOf, turned } from "./view.js";

const KEY_STEP = 1 / 8;
const KEY_DEGREES = 15;

/** @type {(u: number, v: number) => () => void} */
const pan = (u, v) => () => move({ u: u * KEY_STEP, v: v * KEY_STEP }, MIDDLE, 1);
/** @param {number} factor */
const zoom = factor => () => move(MIDDLE, MIDDLE, factor);
/** @param {number} steps */
const turn = steps => () => go(turned(view, rotationOf(view.options) + steps * KEY_DEGREES), true);
const reset = () => goToWhole({});

watch(screen.canvas, { move, click: choose, hover });
watchKeys({
  arrowleft: pan(-1, 0),
  arrowright: pan(1, 0),
  arrowup: pan(0, -1),
  arrowdown: pan(0, 1),
  "+": zoom(2),
  "=": zoom(2),
  "-": zoom(1 / 2),
  "[": turn(-1),
  "]": turn(1),
  0: reset,
  c: togglePanel,
  f: findCopy,
  j: toggleJulia,
  l: nextLook,
  enter: () => choose(),
  escape: () => {
    setPicking(false);
    screen.canvas.focus();
  },
});
element("zoom-in").onclick = zoom(2);
element("zoom-out").onclick = zoom(1 / 2);
element("reset").onclick = reset;
element("retry").onclick = () => show(view);

/**
 * What an address leaves out is as for the whole set.
 * @param {import("./view.js").Options} given
 * @param {AbortSignal} signal
 */
async function showAddress(given, signal) {
  const framing = { ...pick(given, [...SET, "power", "rotate", "stretch"]), ...screen.size };
  const { xpos, ypos, span, formula } =
    given.xpos && given.ypos && given.span && !given.power ? given : await resolve(framing, signal);
  show(fromQuery({ xpos, ypos, span, ...given, formula }));
}

follow(query =>
  journey("Drawing", signal =>
    showAddress(Object.fromEntries(query), signal).catch(async error => {
      signal.throwIfAborted();
      await showAddress({}, signal);
      say("error", `In the address, ${messageOf(error)}.`);
    }),
  ),
);

let size = JSON.stringify(screen.size);

/** The density changes alone when the window goes to another monitor. */
function watchDensity() {
  const density = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
  density.addEventListener("change", watchDensity, { once: true });
  redrawIfResized();
}

function redrawIfResized() {
  if (size !== (size = JSON.stringify(screen.size))) draw(true);
}

new ResizeObserver(redrawIfResized).observe(screen.canvas);
watchDensity();
