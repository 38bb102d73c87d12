// Numbers as text, as in readout.py.
import { phrase } from "./words.js";

function show(value, decimals) {
  if (decimals !== null) return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
  if (value === 0) return "0";
  const text = value.toExponential(2);
  const power = Number(text.split("e")[1]);
  return power >= -4 && power < 6 ? Number(text).toFixed(Math.max(0, 2 - power)) : text;
}

function roundUp(value, decimals) {
  const [digits, power] = value.toExponential(5).split("e");
  const place = decimals === null ? power - 2 : -decimals;
  return Number(`${Math.ceil(Number(`${digits}e${power - place}`))}e${place}`);
}

export function withUnit(number, unit) {
  return unit === "" || unit === "°" ? number + unit : `${number} ${unit}`;
}

export function readoutText({ unit, decimals, words, up, unknown }, value) {
  if (Number.isNaN(value)) return unknown;
  const verdict = words.find(([limit]) => Math.min(value, 1e300) <= limit);
  if (verdict) return verdict[1];
  if (!Number.isFinite(value)) return phrase("never");
  const text = show(up ? roundUp(value, decimals) : value, decimals);
  return withUnit(text.replace("+", "").replaceAll("-", "−"), unit);
}
