// Asking the server.

import { element, say } from "./page.js";

/** @typedef {Record<string, string | number>} Query an empty one is not set */

/**
 * @typedef {object} Choices
 * @property {number} maxSamples
 * @property {number} maxIterations
 * @property {number} maxUploadBytes
 * @property {number} maxPower
 * @property {string[]} methods
 * @property {string[]} setParameters
 * @property {string[]} samplingParameters
 * @property {string[]} colorParameters
 * @property {{name: string, kind: string, adjustedBy: string[]}[]} layers
 * @property {string} defaultPalette
 * @property {{name: string, stops: [number, string][]}[]} palettes
 * @property {{name: string, character: string, options: string}[]} looks
 * @property {{name: string, axis: string}[]} formulas
 */

/** @param {Query} parameters */
export const queryOf = parameters =>
  new URLSearchParams(
    Object.entries(parameters).flatMap(([name, value]) =>
      value === "" ? [] : [[name, String(value)]],
    ),
  );

/**
 * Throws the server's own words if it refuses.
 * @param {string} route
 * @param {Query} parameters
 * @param {RequestInit} [how]
 */
export async function ask(route, parameters, how = {}) {
  const response = await fetch(`${route}?${queryOf(parameters)}`, how).catch(error => {
    throw how.signal?.aborted ? error : new Error("The server does not answer.");
  });
  if (!response.ok) throw new Error((await response.text()).trim() || `Error ${response.status}`);
  return response;
}

/** @type {(...what: Parameters<typeof ask>) => Promise<string>} */
export const askText = async (...what) => (await (await ask(...what)).text()).trim();

/**
 * All the parameters of a picture, with the defaults filled in.
 * @param {Query} parameters
 * @param {AbortSignal} signal
 */
export const resolve = async (parameters, signal) =>
  Object.fromEntries(new URLSearchParams(await askText("parameters", parameters, { signal })));

/** @type {Choices} */
export const choices = await (
  await ask("choices", {}).catch(error => {
    say("error", error.message);
    element("retry").onclick = () => location.reload();
    throw error;
  })
).json();
