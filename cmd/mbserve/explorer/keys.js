// The keys of the picture. They work from anywhere, but in a control that needs them.

/** A control that the mouse left the focus in was not meant to take the arrows. */
let tabbed = false;

/** @param {EventTarget | null} target */
export const takesText = target =>
  target instanceof Element &&
  target.matches("textarea, input:not([type=radio], [type=checkbox], [type=range], [type=file])");

/** @param {KeyboardEvent} event */
function belongsToControl({ key, target }) {
  if (takesText(target)) return key !== "Escape";
  const control = /** @type {Element} */ (target);
  if (!tabbed || key === "Escape") return false;
  if (control.matches("select")) return true;
  if (key === "Enter") return control.matches("button");
  return key.startsWith("Arrow") && control.matches("input");
}

/** @param {Record<string, () => void>} keys what each does, by its name in lower case */
export function watchKeys(keys) {
  addEventListener("pointerdown", () => (tabbed = false));
  addEventListener("keydown", event => {
    tabbed ||= event.key === "Tab";
    const action = keys[event.key?.toLowerCase()];
    // Some layouts need AltGr, which counts as Ctrl and Alt, for a bracket.
    const chord = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || belongsToControl(event) || (chord && !event.getModifierState("AltGraph")))
      return;
    event.preventDefault();
    action();
  });
}
