// A figure's controls as the text of a link: ?case=10.5,frequency:13.56,floor:on,1x2y3z
// Controls go by name and by value, not by position, so that a link outlives a change of layout.
// The last word is a checksum: a link that lost the end of "limit:28" must not pass for a case.
import { admits } from "../../src/hertzian/views/engine/js/controls.js";

function checksum(text) {
  let hash = 2166136261;
  for (const letter of text) hash = Math.imul(hash ^ letter.codePointAt(0), 16777619);
  return (hash >>> 0).toString(36);
}

export function writeCase(figure, controls, state) {
  const value = ({ label, stops }) => stops?.[state[label]] ?? Number(state[label]?.toPrecision(15));
  const text = [figure, ...controls.map((control) => `${control.key}:${value(control)}`)].join().replaceAll("+", "");
  return `${text},${checksum(text)}`;
}

export const caseFigure = (text) => text.split(",")[0];

// The state that a link describes, or null if any of it cannot be honoured.
export function readCase(text, controls) {
  const words = text.split(",");
  if (words.pop() !== checksum(words.join())) return null;
  const state = {};
  for (const [key, value] of words.slice(1).map((word) => word.split(":"))) {
    const control = controls.find((one) => one.key === key);
    const position = control?.stops?.findIndex((stop) => stop === value || stop === Number(value)) ?? Number(value);
    const unread = control?.kind === "number" && value === "NaN"; // as the switch of language leaves a box
    if (!control || !(unread || admits(control, position))) return null;
    state[control.label] = position;
  }
  return state;
}

// The same case, for the figure that has taken another's place. A damaged one stays damaged.
export function moveCase(text, { figure, factors }) {
  const words = text.split(",");
  if (words.pop() !== checksum(words.join())) return figure;
  const moved = words.slice(1).flatMap((word) => {
    const [key, value] = word.split(":");
    if (!Object.hasOwn(factors, key)) return word;
    return factors[key] === null ? [] : `${key}:${Number((value * factors[key]).toPrecision(12))}`;
  });
  const kept = [figure, ...moved].join().replaceAll("+", "");
  return `${kept},${checksum(kept)}`;
}
