// Taking the view away: as a picture, as the pipeline that draws it, or as the command for a film.

import { busy, element, say } from "../page.js";
import { samplesFor } from "../screen.js";
import { ask, askText } from "../server.js";
import { events, screen, view } from "../state.js";
import { holding, toQuery } from "../view.js";

/** @typedef {import("../screen.js").Size} Size */

const USUAL_SIDE = 1920;
const FILM_SIZE = { width: 1920, height: 1080 };
const SAMPLES = 2;
const KEEP_MILLISECONDS = 60000;

const typed = () => ["width", "height"].map(id => Number(element(id).value));

/**
 * A side that is not given follows the shape of the window.
 * @returns {Size}
 */
function wantedSize() {
  const [width, height] = typed(),
    shown = screen.size;
  const scale =
    width / shown.width ||
    height / shown.height ||
    Math.max(USUAL_SIDE / Math.max(shown.width, shown.height), 1);
  return {
    width: width || Math.max(Math.round(shown.width * scale), 1),
    height: height || Math.max(Math.round(shown.height * scale), 1),
  };
}

/**
 * A picture of another shape than the window shows more, never less.
 * @param {Size} size
 */
const queryAt = size => ({ ...toQuery(holding(view, screen.size, size)), ...size });

function showSize() {
  const { width, height } = wantedSize();
  element("width").placeholder = String(width);
  element("height").placeholder = String(height);
  element("command").hidden = true;
}

/** @param {Event} event */
function download(event) {
  event.preventDefault();
  const size = wantedSize(),
    format = element("format").value;
  say("error", "");
  busy("download", `Drawing ${size.width} × ${size.height}`, async () => {
    const query = { ...queryAt(size), samples: samplesFor(size, SAMPLES), format };
    const href = URL.createObjectURL(await (await ask("mandelbrot", query)).blob());
    Object.assign(document.createElement("a"), { href, download: `mandelbrot.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
  });
}

/**
 * @param {string} route
 * @param {import("../server.js").Query} query
 */
function copyCommand(route, query) {
  if (!["width", "height"].every(id => element(id).reportValidity())) return;
  say("error", "");
  say("note", "");
  busy("copy", "Copying", async () => {
    const box = element("command");
    box.value = await askText(route, { ...query, samples: SAMPLES });
    box.hidden = false;
    // There is a clipboard only on localhost and over HTTPS.
    const copied = await navigator.clipboard?.writeText(box.value).then(
      () => true,
      () => false,
    );
    if (!copied) box.select();
    say("note", `The command is ${copied ? "copied" : "selected; copy it from there"}.`);
  });
}

element("download").onsubmit = download;
element("download").oninput = showSize;
element("copy").onclick = () =>
  copyCommand("pipeline", { ...queryAt(wantedSize()), format: element("format").value });
element("film").onclick = () =>
  copyCommand("film", queryAt(typed().some(Boolean) ? wantedSize() : FILM_SIZE));
events.addEventListener("view", showSize);
new ResizeObserver(showSize).observe(screen.canvas);
