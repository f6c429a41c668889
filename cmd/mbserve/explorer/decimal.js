// Decimal numbers of any length, since doubles run out at a span of 1e-13.

/** @typedef {{digits: bigint, exponent: number}} Decimal digits times ten to the exponent */

const MOST_EXPONENT = 100000;

/** @param {number} power */
const ten = power => 10n ** BigInt(power);

/** @param {bigint} digits */
const lengthOf = digits => String(digits).replace("-", "").length;

/**
 * @param {string} text
 * @returns {Decimal}
 */
export function parse(text) {
  const match = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i.exec(text);
  if (!match || Math.abs(Number(match[4] ?? 0)) > MOST_EXPONENT)
    throw new Error(`'${text.slice(0, 40)}' is not a number`);
  const [, sign, whole, fraction, exponent = "0"] = match;
  return { digits: BigInt(sign + whole + fraction), exponent: Number(exponent) - fraction.length };
}

/**
 * The power of ten of the first digit.
 * @param {Decimal} value
 */
export const magnitude = value => lengthOf(value.digits) + value.exponent - 1;

/** @param {Decimal} value */
export function format(value) {
  if (value.digits === 0n) return "0";
  const sign = value.digits < 0n ? "-" : "",
    power = magnitude(value);
  const digits = String(value.digits).replace(/^-|0+$/g, "");
  if (power < -5 || power > 9)
    return `${sign}${digits[0]}${digits[1] ? "." : ""}${digits.slice(1)}e${power}`;
  if (power < 0) return `${sign}0.${"0".repeat(-power - 1)}${digits}`;
  const fraction = digits.slice(power + 1);
  return sign + digits.slice(0, power + 1).padEnd(power + 1, "0") + (fraction && `.${fraction}`);
}

/**
 * @param {Decimal} a
 * @param {Decimal} b
 * @returns {Decimal}
 */
export function plus(a, b) {
  const exponent = Math.min(a.exponent, b.exponent);
  const digits = a.digits * ten(a.exponent - exponent) + b.digits * ten(b.exponent - exponent);
  return { digits, exponent };
}

/**
 * @param {Decimal} a
 * @param {Decimal} b
 */
export const minus = (a, b) => plus(a, { digits: -b.digits, exponent: b.exponent });

/**
 * @param {Decimal} value
 * @param {number} factor
 * @returns {Decimal}
 */
export function times(value, factor) {
  const other = parse(factor.toExponential(15));
  return { digits: value.digits * other.digits, exponent: value.exponent + other.exponent };
}

/**
 * Rounds off the digits below that power of ten.
 * @param {Decimal} value
 * @param {number} exponent
 * @returns {Decimal}
 */
export function rounded(value, exponent) {
  if (value.exponent >= exponent) return value;
  const unit = ten(exponent - value.exponent),
    half = (value.digits < 0n ? -unit : unit) / 2n;
  return { digits: (value.digits + half) / unit, exponent };
}

/**
 * a / b as a double, which is 0 or infinite if they are too far apart.
 * @param {Decimal} a
 * @param {Decimal} b
 */
export function ratio(a, b) {
  const top = rounded(a, magnitude(a) - 17),
    bottom = rounded(b, magnitude(b) - 17);
  if (top.digits === 0n) return 0;
  return (Number(top.digits) / Number(bottom.digits)) * 10 ** (top.exponent - bottom.exponent);
}
