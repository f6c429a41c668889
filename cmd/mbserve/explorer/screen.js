// The canvas. Pictures that have arrived are drawn where they lie in the view of the moment.
// Each view gets a coarse preview, then a sharp picture, and at rest an antialiased one.

import { messageOf, say, succession } from "./page.js";
import { ask, choices, queryOf } from "./server.js";
import { pick, placement, toQuery } from "./view.js";

/** @typedef {import("./view.js").View} View */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {{view: View, image: ImageBitmap}} Layer */

const PAUSE_MILLISECONDS = 120;
const REST_MILLISECONDS = 300;
const STALE_MILLISECONDS = 600;

/** A preview is made coarser if it takes longer than this, and finer if it takes far less. */
const PREVIEW_MILLISECONDS = 150;
const COARSEST = 1 / 8;
const FINEST = 1 / 2;

/** @param {number} milliseconds */
const sleep = milliseconds => new Promise(done => setTimeout(done, milliseconds));

/** @param {View} view */
const setOf = view => String(queryOf(pick(view.options, ["formula", "julia"])));

/**
 * Samples a side of a pixel: as many as wanted, or as the server allows.
 * @param {Size} size
 * @param {number} wanted
 */
export const samplesFor = ({ width, height }, wanted) =>
  Math.max(Math.min(Math.floor(Math.sqrt(choices.maxSamples / width / height)), wanted), 1);

export class Screen {
  /** @type {Layer[]} the last sharp picture, and a preview over it */
  #layers = [];
  /** @type {{view: View, done: Promise<void>, over: boolean} | undefined} */
  #preview;
  #previewScale = 1 / 4;
  #nextPreview = succession();
  #nextView = succession();
  /** @type {View | undefined} */
  #view;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
  }

  /**
   * @param {number} density pixels for each of the page's
   * @returns {Size}
   */
  sizeAt(density) {
    const box = this.canvas.getBoundingClientRect();
    const most = Math.sqrt(choices.maxSamples / box.width / box.height);
    /** @param {number} side */
    const pixels = side =>
      Math.max(density < 0.99 * most ? Math.round(side * density) : Math.floor(side * most), 1);
    return { width: pixels(box.width), height: pixels(box.height) };
  }

  /** In the device's own pixels. */
  get size() {
    return this.sizeAt(devicePixelRatio);
  }

  #paint() {
    const { width, height } = this.size,
      view = /** @type {View} */ (this.#view);
    if (this.canvas.width !== width || this.canvas.height !== height)
      Object.assign(this.canvas, { width, height });
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.fillStyle = "#fff";
    for (const { view: drawn, image } of this.#layers) {
      const [a, b, c, d, u, v] = drawn === view ? [1, 0, 0, 1, 0, 0] : placement(view, drawn);
      if (setOf(drawn) !== setOf(view) || !(Math.hypot(a, b, c, d, u, v) < 1e6)) continue;
      context.setTransform(a, b, c, d, (u + 0.5) * width, v * width + height / 2);
      const exact = (width * image.height) / image.width;
      const down = Math.abs(exact - height) < (1.5 * width) / image.width ? height : exact;
      // The mask method is transparent outside the set.
      if (drawn.options.method === "mask") context.fillRect(-width / 2, -down / 2, width, down);
      context.drawImage(image, -width / 2, -down / 2, width, down);
    }
  }

  /**
   * @param {View} view
   * @param {Size & {samples?: number}} size
   * @param {number} level among the layers; those from there up are replaced
   * @param {AbortSignal} signal
   */
  async #load(view, size, level, signal) {
    signal.throwIfAborted();
    const response = await ask("mandelbrot", { ...toQuery(view), ...size }, { signal });
    const image = await createImageBitmap(await response.blob());
    signal.throwIfAborted();
    for (const old of this.#layers.splice(level)) old.image.close();
    this.#layers.push({ view, image });
    this.#paint();
  }

  /** Previews follow one another for as long as the view moves, so a gesture is never blind. */
  #startPreview() {
    const view = /** @type {View} */ (this.#view),
      start = performance.now();
    const done = this.#load(view, this.sizeAt(this.#previewScale), 1, this.#nextPreview());
    const preview = { view, done, over: false };
    this.#preview = preview;
    done.then(
      () => {
        preview.over = true;
        const share = (performance.now() - start) / PREVIEW_MILLISECONDS;
        const scale = this.#previewScale * (share > 1 ? 1 / 2 : share < 1 / 3 ? 2 : 1);
        this.#previewScale = Math.min(Math.max(scale, COARSEST), FINEST);
        if (this.#view !== view) this.#startPreview();
      },
      () => (preview.over = true),
    );
  }

  /**
   * Moves the old picture at once, and fetches new ones. It is aborted by the next view.
   * @param {View} view
   * @param {boolean} quick whether it is one step of a gesture
   * @param {() => void} onSharp
   */
  async show(view, quick, onSharp) {
    const signal = this.#nextView();
    this.#view = view;
    this.#paint();
    if (!quick || !this.#preview || this.#preview.over) this.#startPreview();
    if (quick) await sleep(PAUSE_MILLISECONDS);
    if (this.#preview?.view !== view)
      await Promise.race([this.#preview?.done.catch(() => {}), sleep(STALE_MILLISECONDS)]);
    signal.throwIfAborted();
    if (this.#preview?.view !== view) this.#startPreview();
    await this.#preview?.done;
    await this.#load(view, this.sizeAt(Math.min(devicePixelRatio, 1)), 0, signal);
    onSharp();

    await sleep(REST_MILLISECONDS);
    const size = this.size,
      samples = samplesFor(size, devicePixelRatio < 1.5 ? 3 : 2);
    await this.#load(view, { ...size, samples }, 0, signal).catch(error => {
      signal.throwIfAborted();
      say("note", `The picture is not refined: ${messageOf(error)}`);
    });
  }
}
