// Elements and messages. Text from outside is only ever set as text.

/** @type {Map<string, {message: string}>} what is under way, by its kind */
const tasks = new Map();

/** @param {string} id */
export const element = id => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} id */
export const canvasOf = id => /** @type {HTMLCanvasElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 */
export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * A radio button that looks like its face.
 * @param {string} name of its group
 * @param {string} value
 * @param {() => void} choose
 * @param {Node} face
 */
export function card(name, value, choose, face) {
  // A click counts even if it is checked, to undo the changes made since.
  const radio = make("input", { type: "radio", name, value, onclick: choose });
  return make("label", { className: "card" }, radio, face, make("span", {}, value));
}

/**
 * Checks the card of that value in a group, or none.
 * @param {string} id
 * @param {string} value
 */
export function check(id, value) {
  for (const radio of element(id).querySelectorAll("input"))
    radio.checked = radio.value.toLowerCase() === value.toLowerCase();
}

/**
 * Gives a canvas the picture, at the picture's size.
 * @param {HTMLCanvasElement} canvas
 * @param {Blob} picture
 */
export async function fill(canvas, picture) {
  const image = await createImageBitmap(picture);
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  image.close();
}

/**
 * Shows a message, or hides it if the text is empty.
 * @param {"busy" | "note" | "error"} kind
 * @param {string} text
 */
export function say(kind, text) {
  const box = element(kind);
  (box.firstElementChild ?? box).textContent = text;
  box.hidden = !text;
}

/** @param {unknown} error */
export const messageOf = error => /** @type {Error} */ (error).message;

/**
 * Shows that work is under way, and its failure. It takes the place of other work of its kind.
 * @param {string} kind
 * @param {string} message
 * @param {(report: (message: string) => void) => Promise<void>} work
 */
export async function busy(kind, message, work) {
  const task = { message };
  const update = () => say("busy", [...tasks.values()].at(-1)?.message ?? "");
  tasks.set(kind, task);
  update();
  try {
    await work(text => {
      task.message = text;
      update();
    });
  } catch (error) {
    if (/** @type {Error} */ (error).name !== "AbortError") say("error", messageOf(error));
  }
  if (tasks.get(kind) === task) tasks.delete(kind);
  update();
}

/** Returns a function whose each call gives a new signal, and aborts the one before. */
export function succession() {
  let last = new AbortController();
  return () => {
    last.abort();
    return (last = new AbortController()).signal;
  };
}
