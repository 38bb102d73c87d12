// Form elements. Each gives { node, show }, and reports a new position through `move`.
import { element, write } from "./dom.js";
import { withUnit } from "./format.js";
import { readNumber } from "./typed.js";
import { named, phrase } from "./words.js";

function slider({ label, unit, ends, texts, step = 1 }, move) {
  const input = element("input", { type: "range", min: ends[0], max: ends[1], step, "aria-label": label });
  const text = element("span", { class: "hz-value", "aria-hidden": "true" });
  const decimals = Math.max(0, -Math.round(Math.log10(step)));
  input.addEventListener("input", () => move(input.valueAsNumber));
  return {
    node: element("label", { class: "hz-slider" }, element("span", {}, label), input, text),
    show(position) {
      input.value = position;
      write(text, texts ? texts[position] : withUnit(position.toFixed(decimals).replace("-", "−"), named(unit)));
      input.setAttribute("aria-valuetext", text.textContent);
    },
  };
}

function toggle({ label }, move) {
  const input = element("input", { type: "checkbox" });
  input.addEventListener("input", () => move(Number(input.checked)));
  return {
    node: element("label", { class: "hz-toggle" }, input, label),
    show: (position) => (input.checked = Boolean(position)),
  };
}

function choice({ label, texts }, move) {
  const options = texts.map((text, value) => element("option", { value }, text));
  const select = element("select", { "aria-label": label }, ...options);
  select.addEventListener("input", () => move(select.selectedIndex));
  return {
    node: element("label", { class: "hz-number hz-choice" }, label, select),
    show: (position) => (select.selectedIndex = position),
  };
}

// A text box, because each browser reads a comma in a number box in its own way.
function number({ label, unit, ends: [min, max], whole, also }, move) {
  const name = unit ? phrase("{label} ({unit})", { label, unit: named(unit) }) : label;
  const input = element("input", { type: "text", autocomplete: "off", spellcheck: "false", "aria-label": name });
  const remark = element("span", { class: "hz-remark", role: "status" });
  if (min >= 0) input.inputMode = "decimal";
  let shown;
  const read = () => {
    const { re, im, problem } = readNumber(input.value, unit, also);
    const valid = !problem && !im && re >= min && re <= max && (!whole || Number.isInteger(re));
    const range = whole ? phrase("Enter a whole number from {min} to {max}.", { min, max }) : phrase("Enter a number from {min} to {max}.", { min, max });
    const plain = Number(input.value) === re && !/^[1-9]\d*\.\d\d0$/.test(input.value); // 5.000 is not 5000
    const echo = plain ? "" : phrase("Read as {value}.", { value: withUnit(Number(re?.toPrecision(6)), named(unit)) });
    input.setAttribute("aria-invalid", !valid);
    write(remark, valid ? echo : (problem ?? range));
    return (shown = valid ? re : NaN);
  };
  input.addEventListener("input", () => move(read()));
  return {
    node: element("label", { class: "hz-number" }, name, input, remark),
    show(position) {
      if (Object.is(position, shown)) return;
      input.value = Number.isNaN(position) ? "" : position;
      read();
    },
  };
}

const coordinate = () => ({ node: "", show() {} });

export const CONTROLS = { slider, clock: slider, toggle, choice, number, coordinate };

// Whether a control can stand at a position. One may come from Python, or from a link.
export function admits({ ends, texts, whole }, position) {
  const inside = typeof position === "number" && position >= ends[0] && position <= ends[1];
  return inside && (Number.isInteger(position) || !(texts || whole));
}
