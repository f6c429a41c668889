// Views from elsewhere: typed, pasted, or in a file. The server does the reading.

import { takesText } from "./keys.js";
import { element, make, messageOf, say } from "./page.js";
import { ask, choices, resolve } from "./server.js";
import { go, journey, screen, view } from "./state.js";
import { COLORS, fromQuery, holding, pick } from "./view.js";

/** @typedef {import("./view.js").Options} Options */

const COLOR_MARK = " # color -";
const OPTIONS_START = /^(\$ +)?(mbrender|mbcompute|--?[a-z])/i;
const MOST_PLACES = 1000;

/**
 * A line that has no colours gets those on show, and so does one whose colours we cannot draw.
 * @param {string} line
 * @param {AbortSignal} signal
 * @param {string} [remark]
 */
async function openLine(line, signal, remark = "") {
  const given = await resolve({ line }, signal).catch(error => {
    if (!line.includes(COLOR_MARK)) throw error;
    remark = `Its colours were left out: ${messageOf(error)}`;
    return resolve({ line: line.split(COLOR_MARK)[0] }, signal);
  });
  if (given["exp-map"]) throw new Error("An exponential map cannot be explored.");
  if (Number(given.iterations) > choices.maxIterations) {
    remark += ` Its limit of ${given.iterations} is past this server's, so the limit is automatic.`;
    given.iterations = "";
  }
  const colored = COLORS.some(name => given[name]);
  const found = fromQuery({ ...(colored ? {} : pick(view.options, COLORS)), ...given });
  go(holding(found, { width: Number(given.width), height: Number(given.height) }, screen.size));
  say("note", remark.trim());
}

/**
 * Opens the first, and lists them if there are more.
 * @param {string[]} lines
 * @param {AbortSignal} signal
 * @param {string} [remark]
 */
async function openLines(lines, signal, remark = "") {
  const count = lines.length > 1 ? `${lines.length} views: choose one under Place.` : "";
  await openLine(lines[0], signal, `${count} ${remark}`.trim());
  const step = Math.ceil(lines.length / MOST_PLACES);
  const options = lines.flatMap((line, i) => {
    const name = line.split(COLOR_MARK)[0].split(" # ")[1] ?? "";
    const listed = i % step === 0 || i === lines.length - 1;
    return listed ? [make("option", { value: line }, `${i + 1}. ${name}`)] : [];
  });
  element("places").replaceChildren(...options);
  element("places-row").hidden = lines.length < 2;
}

/** @param {string} text */
const linesOf = text =>
  text
    .replace(/[\\|]\s*\n/g, " ")
    .split(/[\r\n]+/)
    .map(line => line.trim())
    .filter(line => line && !line.startsWith("#"));

/**
 * Unlike decodeURIComponent(), this does not throw at the bytes of a legacy code page.
 * @param {string} text
 */
function percentDecoded(text) {
  return new URLSearchParams(`text=${text.replace(/[+&]/g, encodeURIComponent)}`).get("text");
}

/**
 * @param {Blob} file
 * @param {string} name
 */
const openFile = (file, name) =>
  journey(`Reading ${name}`, async signal => {
    const limit = `${choices.maxUploadBytes / 2 ** 20} MiB`;
    if (file.size > choices.maxUploadBytes)
      throw new Error(`${name}: the file is past this server's limit of ${limit}`);
    if (OPTIONS_START.test(linesOf(await file.slice(0, 1 << 16).text())[0] ?? ""))
      return openLines(linesOf(await file.text()), signal);
    const response = await ask("import", {}, { method: "POST", body: file, signal }).catch(
      error => {
        throw signal.aborted ? error : new Error(`${name}: ${messageOf(error)}`);
      },
    );
    const refused = response.headers.get("X-Refused");
    const note = refused ? `Left out: ${percentDecoded(refused)}` : "";
    await openLines(linesOf(await response.text()), signal, note);
  });

/** @param {string} text view lines, a command, an explorer's address, or a location file */
function openText(text) {
  const address = /^https?:\S*?[#?](\S*\bspan=\S*)$/.exec(text.trim());
  const lines = linesOf(text);
  if (address) location.hash = address[1];
  else if (OPTIONS_START.test(lines[0] ?? "")) journey("Reading", stop => openLines(lines, stop));
  else if (text.trim()) openFile(new Blob([text]), "the text");
}

/** @param {DataTransfer | null} data */
function openTransfer(data) {
  const file = data?.files[0];
  if (file) openFile(file, file.name);
  else openText(data?.getData("text/plain") ?? "");
}

element("open").onsubmit = event => {
  event.preventDefault();
  openText(element("line").value);
};
element("choose").onclick = () => element("file").click();
element("file").onchange = () => {
  const file = element("file").files?.[0];
  if (file) openFile(file, file.name);
  element("file").value = "";
};
element("places").onchange = () =>
  journey("Reading", signal => openLine(element("places").value, signal));

addEventListener("paste", event => {
  // A field of one line would run the lines of a file together.
  const whole = event.target === element("line") && event.clipboardData?.getData("text/plain");
  if (takesText(event.target) && !(whole && whole.trim().includes("\n"))) return;
  event.preventDefault();
  openTransfer(event.clipboardData);
});
addEventListener("dragover", event => {
  event.preventDefault();
  element("drop").hidden = false;
});
addEventListener("dragleave", event => (element("drop").hidden = !event.relatedTarget));
addEventListener("drop", event => {
  event.preventDefault();
  element("drop").hidden = true;
  openTransfer(event.dataTransfer);
});
