// A view, its geometry, and its form as query parameters.

import { format, magnitude, minus, parse, plus, ratio, rounded, times } from "./decimal.js";
import { choices } from "./server.js";

/** @typedef {import("./decimal.js").Decimal} Decimal */
/** @typedef {Record<string, string>} Options an empty one is not set */

/**
 * A place on the screen: right and down from its middle, in widths of the screen.
 * @typedef {{u: number, v: number}} Point
 */

/**
 * @typedef {object} View
 * @property {Decimal} x
 * @property {Decimal} y
 * @property {Decimal} span
 * @property {Options} options the other parameters
 */

export const MIDDLE = { u: 0, v: 0 };

/** The options that say which set it is, and which way up. */
export const SET = choices.setParameters;
export const COLORS = choices.colorParameters.filter(name => name !== "depth");
const FIELD = [...SET, ...choices.samplingParameters];
const WIDEST = parse("100");

/**
 * Those of the options that have one of the names.
 * @param {Options} options
 * @param {string[]} names
 */
export const pick = (options, names) =>
  Object.fromEntries(names.filter(name => options[name]).map(name => [name, options[name]]));

/** @param {Options} parameters */
export const optionsOf = parameters => pick(parameters, [...FIELD, ...COLORS]);

/**
 * A plus that was not escaped arrives as a space.
 * @param {string} text
 */
const number = text => parse(text.trim().replace(" ", "+"));

/** @param {Options} options */
export const rotationOf = options => Number(format(number(options.rotate || "0"))) % 360 || 0;

/** @param {Options} options */
function stretchOf(options) {
  const [factor, degrees = 0] = (options.stretch || "1").split(",").map(number).map(format);
  return { factor: Number(factor), degrees: Number(degrees) };
}

/**
 * @param {Options} parameters with a centre and a span
 * @returns {View}
 */
export function fromQuery(parameters) {
  const [x, y, span] = [parameters.xpos, parameters.ypos, parameters.span].map(number);
  if (span.digits <= 0n) throw new Error("the span is not above zero");
  const view = { x, y, span, options: optionsOf(parameters) };
  if (!axesOf(view).every(Number.isFinite)) throw new Error("the stretch is out of range");
  return view;
}

/**
 * The parameters that leave out the colours.
 * @param {View} view
 * @returns {Options}
 */
export const fieldQuery = view => ({
  xpos: format(view.x),
  ypos: format(view.y),
  span: format(view.span),
  ...pick(view.options, FIELD),
});

/** @param {View} view */
export const toQuery = view => ({ ...fieldQuery(view), ...pick(view.options, COLORS) });

/** @param {Options} options */
export function axisOf(options) {
  const first = (options.formula ?? "").split(/[:,]/)[0].toLowerCase();
  const usual = choices.formulas.find(({ name }) => name === first)?.axis ?? "up";
  return options.axis?.toLowerCase() || usual;
}

/**
 * Where a step right, and then a step down, lead on the plane: as in mbview(5).
 * @param {View} view
 */
function axesOf({ options }) {
  const { factor, degrees } = stretchOf(options);
  /** @type {(angle: number, x: number, y: number) => [number, number]} */
  const turn = (angle, x, y) => {
    const [cos, sin] = [Math.cos, Math.sin].map(wave => wave((angle * Math.PI) / 180));
    return [x * cos - y * sin, x * sin + y * cos];
  };
  /** @type {(x: number, y: number) => number[]} */
  const step = (x, y) => {
    const [along, across] = turn(-degrees, x, y);
    return turn(degrees + rotationOf(options), along * factor, across / factor);
  };
  return [...step(1, 0), ...step(0, axisOf(options) === "down" ? 1 : -1)];
}

/**
 * The number at a point, to far less than a pixel.
 * @param {View} view
 * @param {Point} point
 */
export function numberAt(view, { u, v }) {
  const [a, b, c, d] = axesOf(view);
  const squeeze = Math.round(Math.abs(Math.log10(stretchOf(view.options).factor)));
  const last = magnitude(view.span) - 7 - squeeze;
  return {
    x: rounded(plus(view.x, times(view.span, u * a + v * c)), last),
    y: rounded(plus(view.y, times(view.span, u * b + v * d)), last),
  };
}

/**
 * The map from the points of `other` to those of `view`, as the six numbers of a canvas transform.
 * @param {View} view
 * @param {View} other
 */
export function placement(view, other) {
  const [a, b, c, d] = axesOf(view),
    area = a * d - b * c;
  /** @type {(re: number, im: number) => number[]} */
  const onScreen = (re, im) => [(d * re - c * im) / area, (a * im - b * re) / area];
  const [e, f, g, h] = axesOf(other).map(part => part * ratio(other.span, view.span));
  const [re, im] = [minus(other.x, view.x), minus(other.y, view.y)].map(n => ratio(n, view.span));
  return [...onScreen(e, f), ...onScreen(g, h), ...onScreen(re, im)];
}

/**
 * @param {View} view
 * @param {number} factor
 * @returns {View}
 */
function widened(view, factor) {
  const span = times(view.span, factor);
  return { ...view, span: rounded(span, magnitude(span) - 6) };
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
  const shift = { u: from.u - to.u * shrink, v: from.v - to.v * shrink };
  // Zooming about the middle keeps all of the centre's digits, to come back to.
  return { ...widened(view, shrink), ...(shift.u || shift.v ? numberAt(view, shift) : {}) };
}

/**
 * The view at another rotation. Its stretch stays put on the plane, or the picture would shear.
 * @param {View} view
 * @param {number} rotation
 * @returns {View}
 */
export function turned(view, rotation) {
  /** @param {number} angle */
  const text = angle => String(Number((angle - 360 * Math.round(angle / 360)).toFixed(12)));
  const { factor, degrees } = stretchOf(view.options);
  const along = degrees + rotationOf(view.options) - rotation;
  const rotate = rotation % 360 ? text(rotation) : "";
  const stretch = factor === 1 ? "" : `${factor},${text(along)}`;
  return { ...view, options: { ...view.options, rotate, stretch } };
}

/**
 * The view for a picture of size `to` that holds all that it does at size `from`, to a pixel.
 * @param {View} view
 * @param {{width: number, height: number}} from
 * @param {{width: number, height: number}} to
 */
export function holding(view, from, to) {
  const needed = (from.height / from.width) * to.width;
  return needed > to.height + 1 ? widened(view, needed / to.height) : view;
}
