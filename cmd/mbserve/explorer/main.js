// The explorer: what each control does to the view.

import { follow, remember } from "./address.js";
import { format, ratio } from "./decimal.js";
import { MIDDLE, watch } from "./gestures.js";
import { build, element, reflect, say } from "./panel.js";
import { Screen } from "./screen.js";
import { ask } from "./server.js";
import { fromLine, fromQuery, moved, numberAt, placeQuery, toQuery, whole } from "./view.js";

/** @typedef {import("./view.js").View} View */

/** @type {Map<string, string>} what is under way, by its kind */
const tasks = new Map();

/** @type {import("./server.js").Choices} */
const choices = await (
  await ask("choices", new URLSearchParams()).catch(error => {
    say("error", error.message);
    element("retry").onclick = () => location.reload();
    throw error;
  })
).json();
const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("screen"));
const screen = new Screen(canvas, choices.maxSamples);

let view = whole({}, 1),
  search = new AbortController();

/** @type {View | undefined} where the Julia set on show was picked */
let origin;

/**
 * Shows that work is under way, and its failure. Work that returns false was overtaken.
 * @param {string} kind
 * @param {string} message
 * @param {() => Promise<boolean | void>} work
 */
async function busy(kind, message, work) {
  const update = () => say("busy", [...tasks.values()].at(-1) ?? "");
  tasks.set(kind, message);
  update();
  try {
    if ((await work()) === false) return;
  } catch (error) {
    if (/** @type {Error} */ (error).name !== "AbortError")
      say("error", /** @type {Error} */ (error).message);
  }
  tasks.delete(kind);
  update();
}

const draw = () => busy("draw", "Drawing", () => screen.show(view));

/** @param {boolean} picking */
function setPicking(picking) {
  canvas.classList.toggle("picking", picking);
  say("note", picking ? "Click a point, or press Enter for the centre." : "");
}

/** @param {View} next */
function show(next) {
  view = next;
  search.abort();
  say("error", "");
  setPicking(canvas.classList.contains("picking") && !view.options.julia);
  reflect(view, choices);
  draw();
}

/**
 * @param {View} next
 * @param {boolean} [quick] whether it is one step of a gesture
 */
function go(next, quick = false) {
  remember(toQuery(next), quick);
  show(next);
}

/** @param {Record<string, string>} changes */
const optionsWith = changes => ({ ...view.options, ...changes });

/** @param {import("./view.js").Point} point */
function openJulia(point) {
  const { x, y } = numberAt(view, point);
  origin = view;
  go(whole(optionsWith({ julia: `${format(x)},${format(y)}` }), screen.shape));
}

function closeJulia() {
  const options = optionsWith({ julia: "" });
  go(origin ? { ...origin, options } : whole(options, screen.shape));
}

/** @param {import("./view.js").Point} point */
function click(point) {
  if (canvas.classList.contains("picking")) openJulia(point);
}

function findCopy() {
  if (view.options.julia || tasks.has("find")) return;
  search = new AbortController();
  busy("find", "Looking for a small copy", async () => {
    const response = await ask("find", placeQuery(view), screen.size, search.signal);
    const lines = (await response.text()).trim().split("\n");
    // The largest may be the one on show.
    const options = optionsWith({ iterations: "" });
    const line =
      lines.find(each => ratio(fromLine(each, options).span, view.span) < 0.5) ?? lines[0];
    go(fromLine(line, options));
    say("note", `A copy of ${line.split("# ")[1]}`);
  });
}

/** @param {Event} event */
function download(event) {
  event.preventDefault();
  const [width, height, type] = ["width", "height", "format"].map(id => element(id).value);
  const samples = 4 * Number(width) * Number(height) <= choices.maxSamples ? 2 : 1;
  say("error", "");
  busy("download", `Drawing ${width} × ${height}`, async () => {
    const response = await ask("mandelbrot", toQuery(view), {
      width,
      height,
      samples,
      format: type,
    });
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `mandelbrot.${type}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  });
}

function copyPipeline() {
  busy("copy", "Copying", async () => {
    const box = element("pipeline");
    box.value = (await (await ask("pipeline", toQuery(view), screen.size)).text()).trim();
    box.hidden = false;
    box.select();
    // There is a clipboard only on localhost and over HTTPS.
    const copied = await navigator.clipboard?.writeText(box.value).then(
      () => true,
      () => false,
    );
    say(
      "note",
      copied ? "The pipeline is copied." : "The pipeline is selected; copy it from there.",
    );
  });
}

const reset = () => go(whole(view.options, screen.shape));

build(choices, changes => go({ ...view, options: optionsWith(changes) }));
watch(canvas, {
  move: (from, to, zoom) => go(moved(view, from, to, zoom), true),
  click,
  keys: {
    0: reset,
    f: findCopy,
    j: () => (view.options.julia ? closeJulia() : openJulia(MIDDLE)),
    enter: () => click(MIDDLE),
    escape: () => setPicking(false),
  },
});
element("zoom-in").onclick = () => go(moved(view, MIDDLE, MIDDLE, 2));
element("zoom-out").onclick = () => go(moved(view, MIDDLE, MIDDLE, 1 / 2));
element("reset").onclick = reset;
element("retry").onclick = () => show(view);
element("find").onclick = findCopy;
element("copy").onclick = copyPipeline;
element("download").onsubmit = download;
element("julia").onclick = () => {
  if (view.options.julia) closeJulia();
  else setPicking(!canvas.classList.contains("picking"));
  canvas.focus();
};

follow(query => {
  try {
    show(fromQuery(query, screen.shape));
  } catch (error) {
    show(fromQuery(new URLSearchParams(), screen.shape));
    say("error", `In the address, ${/** @type {Error} */ (error).message}.`);
  }
});
new ResizeObserver(draw).observe(canvas);
