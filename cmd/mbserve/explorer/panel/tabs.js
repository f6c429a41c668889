// The panel: whether it is open, and at which tab.

import { element } from "../page.js";
import { events } from "../state.js";

const tabs = [...element("tabs").querySelectorAll("input")];

/** @param {boolean} open */
function setOpen(open) {
  element("panel").hidden = !open;
  element("toggle").ariaExpanded = String(open);
  for (const tab of tabs) element(tab.value).hidden = !tab.checked;
  events.dispatchEvent(new Event("tab"));
}

export const togglePanel = () => setOpen(element("panel").hidden);

element("toggle").onclick = togglePanel;
element("tabs").onchange = () => setOpen(true);
setOpen(matchMedia("(min-width: 701px)").matches);
