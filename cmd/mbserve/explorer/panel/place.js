// The formula, the limit, the rotation, where the view is, and finding a copy in it.

import { format, magnitude, ratio } from "../decimal.js";
import { element, make, say } from "../page.js";
import { askText, choices, resolve } from "../server.js";
import { change, events, go, goToWhole, journey, screen, view } from "../state.js";
import { COLORS, fieldQuery, fromQuery, pick, rotationOf, turned } from "../view.js";

/** A hybrid, which can come from a line or a file, is listed while it is on show. */
const hybrid = make("option", {});

export function findCopy() {
  if (view.options.julia) return;
  journey("Looking for a small copy", async signal => {
    const query = { ...fieldQuery(view), iterations: "", ...screen.size };
    const lines = (await askText("find", query, { signal })).split("\n");
    // The largest may be the one on show.
    for (const [index, line] of [...lines, lines[0]].entries()) {
      const found = await resolve({ line, iterations: "auto" }, signal);
      const copy = fromQuery({ ...found, ...pick(view.options, COLORS) });
      if (index < lines.length && ratio(copy.span, view.span) >= 0.5) continue;
      go(copy);
      return say("note", `A copy of ${line.split("# ")[1]}`);
    }
  });
}

function chooseFormula() {
  const name = element("formula").value;
  const formula = name.includes(",") ? name : `${name}:${element("power").value}`;
  goToWhole({ formula, axis: "" });
}

function reflectFormula() {
  const formula = (view.options.formula || choices.formulas[0].name).toLowerCase();
  const mixed = formula.includes(","),
    [name, power = "2"] = mixed ? [formula] : formula.split(":");
  Object.assign(hybrid, { textContent: mixed ? formula : "", hidden: !mixed, disabled: !mixed });
  element("formula").value = name;
  Object.assign(element("power"), { value: mixed ? "" : power, disabled: mixed });
}

function reflect() {
  const { iterations = "", julia, stretch } = view.options;
  reflectFormula();
  element("limit").value = iterations;
  const rotation = rotationOf(view.options);
  element("rotate").value = String(rotation - 360 * Math.trunc(rotation / 180.001));
  element("rotate-value").textContent = `${Math.round(rotation)}°`;
  element("find").disabled = Boolean(julia);

  const facts = { x: format(view.x), y: format(view.y), span: format(view.span), julia, stretch };
  element("facts").replaceChildren(
    ...Object.entries(facts).flatMap(([name, text]) =>
      text ? [make("dt", {}, name), make("dd", {}, text)] : [],
    ),
  );
  const power = magnitude(view.span),
    digits = ratio(view.span, { digits: 1n, exponent: power });
  element("depth").textContent = `span ${digits.toFixed(1)}${power ? `e${power}` : ""}`;
}

element("formula").append(...choices.formulas.map(({ name }) => make("option", {}, name)), hybrid);
for (let power = 2; power <= choices.maxPower; power++)
  element("power").append(make("option", {}, String(power)));
element("formula").onchange = () => {
  element("power").value ||= "2";
  chooseFormula();
};
element("power").onchange = chooseFormula;
element("limit").onchange = () => change({ iterations: element("limit").value.trim() });
element("rotate").oninput = () => go(turned(view, Number(element("rotate").value)), true);
element("find").onclick = findCopy;
events.addEventListener("view", reflect);
