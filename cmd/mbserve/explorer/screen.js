// The canvas. Pictures that have arrived are drawn where they lie in the view of the moment.

import { ratio } from "./decimal.js";
import { ask } from "./server.js";
import { pointOf, toQuery } from "./view.js";

/** @typedef {import("./view.js").View} View */

const PREVIEW_SCALE = 1 / 4;
const PAUSE_MILLISECONDS = 60;

export class Screen {
  /** @type {{view: View, image: ImageBitmap}[]} the last sharp picture, and a preview over it */
  #layers = [];
  #requests = new AbortController();

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} maxSamples
   */
  constructor(canvas, maxSamples) {
    this.canvas = canvas;
    this.maxSamples = maxSamples;
  }

  /** Height over width. */
  get shape() {
    return Math.max(this.canvas.clientHeight, 1) / Math.max(this.canvas.clientWidth, 1);
  }

  /** The size of a sharp picture. */
  get size() {
    const wanted = this.canvas.clientWidth * Math.min(devicePixelRatio, 2);
    const width = Math.max(
      Math.floor(Math.min(wanted, Math.sqrt(this.maxSamples / this.shape))),
      1,
    );
    return { width, height: Math.max(Math.floor(width * this.shape + 1e-6), 1) };
  }

  /** @param {View} view */
  #draw(view) {
    const { width, height } = Object.assign(this.canvas, this.size);
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    for (const layer of this.#layers) {
      const { u, v } = pointOf(view, layer.view),
        across = ratio(layer.view.span, view.span) * width;
      if (
        layer.view.options.julia !== view.options.julia ||
        !(Math.abs(u) + Math.abs(v) + across < 1e9)
      )
        continue;
      const down = (across * layer.image.height) / layer.image.width;
      context.resetTransform();
      context.translate(width / 2 + u * width, height / 2 + v * width);
      context.rotate(((view.rotate - layer.view.rotate) * Math.PI) / 180);
      // The mask method is transparent outside the set.
      context.fillStyle = "#fff";
      if (layer.view.options.method === "mask")
        context.fillRect(-across / 2, -down / 2, across, down);
      context.drawImage(layer.image, -across / 2, -down / 2, across, down);
    }
  }

  /**
   * @param {View} view
   * @param {number} scale
   * @param {number} delay so that a gesture that goes on does not start a render at every step
   * @param {AbortSignal} signal
   */
  async #load(view, scale, delay, signal) {
    await new Promise(done => setTimeout(done, delay));
    const response = await ask("mandelbrot", toQuery(view), { ...this.size, scale }, signal);
    const image = await createImageBitmap(await response.blob());
    signal.throwIfAborted();
    const kept = scale < 1 ? 1 : 0;
    for (const old of this.#layers.splice(kept)) old.image.close();
    this.#layers.push({ view, image });
    this.#draw(view);
  }

  /**
   * Moves the old picture at once, and fetches new ones. False if another view came first.
   * @param {View} view
   */
  async show(view) {
    this.#requests.abort();
    const { signal } = (this.#requests = new AbortController());
    this.#draw(view);
    try {
      await this.#load(view, PREVIEW_SCALE, PAUSE_MILLISECONDS, signal);
      await this.#load(view, 1, PAUSE_MILLISECONDS, signal);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return !signal.aborted;
  }
}
