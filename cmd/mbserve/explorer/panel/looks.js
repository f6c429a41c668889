// The looks, each as a thumbnail of the view on show.

import { busy, card, check, element, fill, make, succession } from "../page.js";
import { ask, choices, queryOf } from "../server.js";
import { change, events, screen, view } from "../state.js";
import { COLORS, MIDDLE, fieldQuery, moved } from "../view.js";

const NO_LOOK = "none";
const WIDTH = 92;
const HEIGHT = 69;

const looks = [{ name: NO_LOOK, character: "the palette alone" }, ...choices.looks];
const thumbnails = new Map(looks.map(({ name }) => [name, make("canvas", {})]));
const nextRequest = succession();

/** The query of the thumbnails that are drawn, or on their way. */
let asked = "";
let sharp = false;

/**
 * A look starts afresh, so that the picture is like its thumbnail.
 * @param {string} name
 */
const choose = name =>
  change({
    ...Object.fromEntries(COLORS.map(option => [option, ""])),
    look: name === NO_LOOK ? "" : name,
  });

export function nextLook() {
  const now = looks.findIndex(({ name }) => name === (view.options.look?.toLowerCase() || NO_LOOK));
  choose(looks[(now + 1) % looks.length].name);
}

/** The middle of the picture, as much as fills a thumbnail. */
function thumbnailQuery() {
  const { width, height } = screen.size,
    scale = Math.min(Math.ceil(devicePixelRatio), 2);
  const middle = moved(view, MIDDLE, MIDDLE, Math.max((HEIGHT / WIDTH) * (width / height), 1));
  const room = Math.sqrt(choices.maxSamples / looks.length / (WIDTH + 1) / (HEIGHT + 1));
  const samples = room >= 6 ? 4 - scale : 1;
  const size = { width: WIDTH, height: HEIGHT, scale: Math.min(scale, room), samples };
  return { ...fieldQuery(middle), ...size };
}

/** They wait for the picture itself, and until they can be seen. */
function refresh() {
  const query = thumbnailQuery();
  if (!sharp || !element("looks").offsetParent || asked === String(queryOf(query))) return;
  asked = String(queryOf(query));
  const signal = nextRequest();
  busy("looks", "Refining", async () => {
    try {
      const pictures = await (await ask("looks", query, { signal })).formData();
      for (const [name, canvas] of thumbnails)
        await fill(canvas, /** @type {Blob} */ (pictures.get(name)));
    } catch (error) {
      signal.throwIfAborted();
      asked = "";
      throw error;
    }
    if (!signal.aborted) element("looks").classList.remove("stale");
  });
}

for (const { name, character } of looks) {
  const face = /** @type {HTMLCanvasElement} */ (thumbnails.get(name));
  const made = card("look", name, () => choose(name), face);
  element("looks").append(Object.assign(made, { title: character }));
}
events.addEventListener("view", () => {
  check("looks", view.options.look || NO_LOOK);
  sharp = false;
  if (asked === String(queryOf(thumbnailQuery()))) return;
  asked = "";
  nextRequest();
  element("looks").classList.add("stale");
});
events.addEventListener("sharp", () => {
  sharp = true;
  refresh();
});
events.addEventListener("tab", refresh);
