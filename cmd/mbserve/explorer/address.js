// Keeping the view in the page's address. A run of quick changes is one step for Back.

const PAUSE_MILLISECONDS = 350;

let timer = 0,
  pending = "";

/**
 * @param {URLSearchParams} query
 * @param {boolean} quick whether more changes may follow at once
 */
export function remember(query, quick) {
  if (!timer || !quick) {
    settle();
    if (`#${query}` !== location.hash) history.pushState(null, "", `#${query}`);
  }
  clearTimeout(timer);
  // Browsers limit how often the address may change, so the steps between are not written.
  pending = quick ? `#${query}` : "";
  timer = quick ? setTimeout(settle, PAUSE_MILLISECONDS) : 0;
}

function settle() {
  if (pending) history.replaceState(null, "", pending);
  forget();
}

function forget() {
  clearTimeout(timer);
  timer = 0;
  pending = "";
}

/**
 * Calls `show` with the address now, and whenever the user goes to another.
 * @param {(query: URLSearchParams) => void} show
 */
export function follow(show) {
  const read = () => {
    forget();
    show(new URLSearchParams(location.hash.slice(1) || location.search));
  };
  addEventListener("popstate", read);
  read();
}
