// A view, its geometry, and its form as query parameters.

import { format, magnitude, minus, parse, plus, ratio, rounded, times } from "./decimal.js";

/** @typedef {import("./decimal.js").Decimal} Decimal */

/**
 * A place on the screen: right and down from its middle, in widths of the screen.
 * @typedef {{u: number, v: number}} Point
 */

/**
 * @typedef {object} View
 * @property {Decimal} x
 * @property {Decimal} y
 * @property {Decimal} span
 * @property {number} rotate in degrees
 * @property {Record<string, string>} options the other parameters; an empty one is not set
 */

const OPTIONS = ["julia", "iterations", "palette", "method", "light"];
const WIDEST = parse("100");

/**
 * The whole set, for a screen of that height over width.
 * @param {Record<string, string>} options
 * @param {number} shape
 * @returns {View}
 */
export function whole(options, shape) {
  const span = parse(Math.max(3.5, 2.6 / shape).toPrecision(3));
  return { x: parse(options.julia ? "0" : "-0.75"), y: parse("0"), span, rotate: 0, options };
}

/**
 * @param {URLSearchParams} query
 * @param {number} shape
 * @returns {View}
 */
export function fromQuery(query, shape) {
  const view = whole(Object.fromEntries(OPTIONS.map(name => [name, query.get(name) ?? ""])), shape);
  /** @type {(name: string, usual: Decimal) => Decimal} */
  const read = (name, usual) => parse(query.get(name)?.replace(" ", "+") ?? format(usual));
  const span = read("span", view.span);
  if (span.digits <= 0n) throw new Error("the span is not above zero");
  const rotate = Number(format(read("rotate", parse("0")))) % 360 || 0;
  return { ...view, x: read("xpos", view.x), y: read("ypos", view.y), span, rotate };
}

/** @param {View} view */
export function placeQuery(view) {
  const query = new URLSearchParams({
    xpos: format(view.x),
    ypos: format(view.y),
    span: format(view.span),
  });
  if (view.rotate) query.set("rotate", String(view.rotate));
  return query;
}

/** @param {View} view */
export function toQuery(view) {
  const query = placeQuery(view);
  for (const name of OPTIONS) if (view.options[name]) query.set(name, view.options[name]);
  return query;
}

/**
 * The place of a line that mbfind printed.
 * @param {string} line
 * @param {Record<string, string>} options
 * @returns {View}
 */
export function fromLine(line, options) {
  const words = line.split(" ");
  /** @param {string} flag */
  const after = flag => (words.includes(flag) ? words[words.indexOf(flag) + 1] : "0");
  const [x, y, span] = ["-x", "-y", "-r"].map(flag => parse(after(flag)));
  return { x, y, span, rotate: Number(after("--rotate")), options };
}

/** @param {View} view */
const turnOf = view => [
  Math.cos((view.rotate * Math.PI) / 180),
  Math.sin((view.rotate * Math.PI) / 180),
];

/**
 * The number at a point, to far less than a pixel.
 * @param {View} view
 * @param {Point} point
 */
export function numberAt(view, { u, v }) {
  const [cos, sin] = turnOf(view),
    last = magnitude(view.span) - 7;
  return {
    x: rounded(plus(view.x, times(view.span, u * cos + v * sin)), last),
    y: rounded(plus(view.y, times(view.span, u * sin - v * cos)), last),
  };
}

/**
 * Where the centre of `other` is on the screen.
 * @param {View} view
 * @param {View} other
 * @returns {Point}
 */
export function pointOf(view, other) {
  const [cos, sin] = turnOf(view);
  const re = ratio(minus(other.x, view.x), view.span),
    im = ratio(minus(other.y, view.y), view.span);
  return { u: re * cos + im * sin, v: re * sin - im * cos };
}

/**
 * The view in which what was at `from` is at `to`, and `zoom` times as large.
 * @param {View} view
 * @param {Point} from
 * @param {Point} to
 * @param {number} zoom
 * @returns {View}
 */
export function moved(view, from, to, zoom) {
  const shrink = Math.min(1 / zoom, Math.max(ratio(WIDEST, view.span), 1));
  const span = times(view.span, shrink);
  const shift = { u: from.u - to.u * shrink, v: from.v - to.v * shrink };
  // Zooming about the middle keeps all of the centre's digits, to come back to.
  const centre = shift.u || shift.v ? numberAt(view, shift) : view;
  return { ...view, x: centre.x, y: centre.y, span: rounded(span, magnitude(span) - 6) };
}
