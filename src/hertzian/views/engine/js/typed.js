// The one reader of typed numbers. What could mean two things is refused, never guessed.
import { named, phrase } from "./words.js";

const PREFIXES = { p: -12, n: -9, μ: -6, u: -6, m: -3, c: -2, "": 0, k: 3, M: 6, G: 9, T: 12 };
const PREFIXED = /^([pnμumckMGT]?)(Hz|[VA]\/m|[mVAWFCHTJsΩ])$/;
const QUALIFIER = /\s*\(?(peak|pk|rms)\)?$/i;
const DIGITS = String.raw`(?:\d{1,3}(?: \d{3})+|\d+)`;
const REAL = String.raw`(?:${DIGITS}(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?`;
const IMAGINARY = String.raw`(?:(${REAL}) ?[ij]|[ij] ?(${REAL}))`;
const FORMS = [
  new RegExp(`^([-+]? ?${REAL}) ?([-+]) ?${IMAGINARY} ?(.*)$`),
  new RegExp(`^()([-+]?) ?${IMAGINARY}(?![a-z]) ?(.*)$`),
  new RegExp(`^([-+]? ?${REAL})()()() ?(.*)$`),
];

// What a Japanese input method gives for the keys . , and -, and its words for units.
const JAPANESE = { "。": ".", "、": ",", 実効値: "RMS", ピーク値: "peak", ピーク: "peak", 度: "°", ー: "-" };

export const halfWidth = (text) =>
  text.normalize("NFKC").replace(new RegExp(Object.keys(JAPANESE).join("|"), "g"), (word) => JAPANESE[word]).replace(/[−–]/g, "-");

const tidy = (text) => halfWidth(text).replace(/\s+/g, " ").trim();

// The power of ten that takes a number in the unit `typed` to the box's own.
function conversion(typed, unit) {
  const [[given, said], [wanted, meant]] = [typed, tidy(unit)].map((text) => [
    text.replace(QUALIFIER, ""),
    text.match(QUALIFIER)?.[1].toLowerCase().replace("pk", "peak"),
  ]);
  if (said && said !== meant) return NaN;
  if (given === "" || given === wanted || typed === tidy(named(unit)) || (given === "deg" && wanted === "°")) return 0;
  const [from, to] = [given.replace(/ohms?$/, "Ω"), wanted].map((text) => text.match(PREFIXED));
  return from && to && from[2] === to[2] ? PREFIXES[from[1]] - PREFIXES[to[1]] : NaN;
}

// { re, im } in the box's unit, or { problem }, which is `certain` if no other reading could help.
// `also` holds other units, each with its worth.
export function readNumber(typed, unit, also = {}) {
  const text = tidy(typed);
  const match = FORMS.map((form) => text.match(form)).find(Boolean);
  const raised = /\p{No}/u.test(typed.replace(unit.split(" ")[0], "")); // 10² is not 102
  if (!match || raised || /^[-+.,\d]/.test(match[5])) return { problem: phrase("Type one number, such as 27.5 or 2e-3.") };
  const units = [[unit, 1], ...Object.entries(also)];
  const [power, worth] = units.map(([name, worth]) => [conversion(match[5], name), worth]).find(([n]) => !Number.isNaN(n)) ?? [];
  const wanted = units.map(([name]) => named(name)).join(phrase(" or "));
  if (!worth) return { problem: unit ? phrase("Give it in {units}, not “{typed}”.", { units: wanted, typed: match[5] }) : phrase("Give a number with no unit.") };
  const parts = [match[1], match[2] + (match[3] ?? match[4])];
  const unclear = parts.find((part) => /^[-+]? ?[1-9]\d{0,2},\d{3}(?!\d)/.test(part));
  if (unclear) {
    const [fraction, whole] = [".", ""].map((point) => unclear.replace(",", point));
    return { problem: phrase("The comma is ambiguous: type {fraction} or {whole}.", { fraction, whole }), certain: true };
  }
  const [re, im] = parts.map((part) => {
    const [digits, exponent = 0] = part.replaceAll(" ", "").replace(",", ".").split(/e/i);
    return worth * Number(`${digits || 0}e${Number(exponent) + power}`);
  });
  return Number.isFinite(re + im) ? { re, im } : { problem: phrase("That number is too large."), certain: true };
}
