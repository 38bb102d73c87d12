// Arithmetic in an answer box: 2/3, √2, 2π, (1+2j)/5. What could mean two things is refused.

import { halfWidth, readNumber } from "./typed.js";
import { phrase } from "./words.js";

const EXPRESSION_TOKEN = /^ ?((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?|(?:sqrt|pi|[ij])(?![a-zA-Z])|[-+*/^()√π])/;
const EXPRESSION_NAMES = { pi: [Math.PI, 0], π: [Math.PI, 0], i: [0, 1], j: [0, 1] };

class ExpressionProblem extends Error {}

function refuseExpression(why = phrase("Type one number, such as 27.5 or 2e-3, or an expression such as 2/3 or sqrt(2).")) {
  throw new ExpressionProblem(why);
}

const pairTimes = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

function pairDivided(top, [c, d]) {
  if (!c && !d) refuseExpression(phrase("That divides by zero."));
  return pairTimes(top, [c, -d]).map((part) => part / (c * c + d * d));
}

function pairRaised([a, b], [power, imaginary]) {
  if (imaginary) refuseExpression(phrase("A power must be real. Give the phasor as a + bj."));
  if (!b && (a >= 0 || Number.isInteger(power))) return [a ** power, 0];
  if (!Number.isInteger(power)) refuseExpression(phrase("That root is ambiguous. Give it as a + bj."));
  const [length, angle] = [Math.hypot(a, b) ** power, Math.atan2(b, a) * power];
  return [length * Math.cos(angle), length * Math.sin(angle)];
}

// The tokens at the start of the text, and what follows them, which should be a unit.
function splitExpression(typed) {
  const raised = (digits) => `^${digits.normalize("NFKC")} `;
  const lowered = typed.replace(/(?<=[\d)π]|pi)⁻?[⁰¹²³⁴-⁹]+/g, raised);
  if (/(?<!m)\p{No}/u.test(lowered)) refuseExpression(); // 1½ is not 11/2
  let rest = halfWidth(lowered).replace(/\s+/g, " ").replaceAll("**", "^");
  rest = rest.replace(/×|(?<![A-Za-z])[·⋅]/g, "*").replaceAll("÷", "/");
  const tokens = [];
  for (let match; (match = rest.match(EXPRESSION_TOKEN)); rest = rest.slice(match[0].length)) tokens.push(match[1]);
  return [tokens, rest.trim()];
}

// [re, im]. Each function reads one level of the grammar, from the loosest down.
function evaluateExpression(tokens) {
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const unclear = (one, other) => refuseExpression(phrase("That is ambiguous: add brackets, as in {one} or {other}.", { one, other }));
  const numberNext = () => /^[\d.,]/.test(tokens[0] ?? "");
  let last;
  // A product with no sign: 2π, 3(1 + j) and j2, but not “2 3” or π2.
  const factorNext = () => (numberNext() ? last === "j" || last === "i" : /^[(√πa-z]/.test(tokens[0] ?? ""));

  function sum() {
    let total = product();
    for (let sign; (sign = take("+", "-")); ) {
      const term = product();
      total = total.map((part, i) => (sign === "+" ? part + term[i] : part - term[i]));
    }
    return total;
  }

  function product() {
    let total = signed();
    for (;;) {
      if (take("/")) {
        total = pairDivided(total, signed());
        if (factorNext()) unclear("1/(2π)", "(1/2)π");
      } else if (take("*") || factorNext()) total = pairTimes(total, signed());
      else return total;
    }
  }

  function signed() {
    const sign = take("+", "-") === "-" ? -1 : 1;
    let value = atom();
    if (take("^")) {
      if (sign < 0) unclear("-(2^2)", "(-2)^2");
      const way = take("+", "-") === "-" ? -1 : 1;
      value = pairRaised(value, pairTimes([way, 0], atom()));
      if (tokens[0] === "^" || factorNext()) unclear("(2^3)π", "2^(3π)");
    }
    return pairTimes([sign, 0], value);
  }

  function atom() {
    if (take("√", "sqrt")) {
      const bracketed = tokens[0] === "(";
      const root = pairRaised(atom(), [0.5, 0]);
      if (!bracketed && factorNext()) unclear("√(2π)", "√(2)π");
      return root;
    }
    if (take("(")) {
      const inside = sum();
      last = take(")") || refuseExpression(phrase("A bracket is not closed."));
      return inside;
    }
    if (!numberNext()) return EXPRESSION_NAMES[(last = tokens.shift())] ?? refuseExpression();
    const number = readNumber((last = tokens.shift()), "");
    return number.problem ? refuseExpression(number.problem) : [number.re, 0];
  }

  const value = sum();
  return tokens.length ? refuseExpression() : value;
}

// { re, im } in the box's unit, or { problem }.
export function readExpression(typed, unit) {
  const plain = readNumber(typed, unit);
  if (!plain.problem || plain.certain) return plain;
  try {
    if (typed.length > 200) refuseExpression();
    const [tokens, rest] = splitExpression(typed);
    if (/[()^*]|\d{2}/.test(rest.replace(/\((peak|pk|rms)\)$/i, ""))) refuseExpression();
    const value = evaluateExpression(tokens);
    const scale = readNumber(`1 ${rest}`, unit);
    if (scale.problem) return scale;
    const [re, im] = pairTimes(value, [scale.re, 0]);
    return Number.isFinite(re + im) ? { re, im } : { problem: phrase("That number is too large.") };
  } catch (error) {
    if (error instanceof ExpressionProblem) return { problem: error.message };
    throw error;
  }
}
