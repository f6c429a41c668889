// Asking the server.

/**
 * @typedef {object} Choices
 * @property {number} maxSamples
 * @property {string[]} methods
 * @property {string} defaultPalette
 * @property {{name: string, stops: [number, string][]}[]} palettes
 */

/**
 * Throws the server's own words if it refuses.
 * @param {string} route
 * @param {URLSearchParams} query
 * @param {Record<string, string | number>} [more] parameters
 * @param {AbortSignal} [signal]
 */
export async function ask(route, query, more = {}, signal = undefined) {
  const all = new URLSearchParams(query);
  for (const [name, value] of Object.entries(more)) all.set(name, String(value));
  const response = await fetch(`${route}?${all}`, { signal }).catch(error => {
    throw signal?.aborted ? error : new Error("The server does not answer.");
  });
  if (!response.ok) throw new Error((await response.text()).trim() || `Error ${response.status}`);
  return response;
}
