import { element } from "./dom.js";
import { readExpression } from "./expression.js";
import { named, phrase } from "./words.js";

// For the real part and the imaginary part, whether it is right. This is `_marked_right` in answer.py.
function partsRight(given, [re, im], tolerance, leastPart) {
  const least = leastPart * Math.hypot(re, im);
  return [re, im].map((part, i) => Math.abs(given[i] - part) <= tolerance * Math.max(Math.abs(part), least));
}

function reply({ unit, tolerance, leastPart, accepted, replies }, typed) {
  const [right] = replies;
  const { re, im, problem } = readExpression(typed, unit);
  if (problem) return problem + (right[1] ? ` ${phrase("A phasor is written 0.3 − 0.5j.")}` : "");
  const parts = (target, margin = tolerance, scale = 1) => partsRight([re / scale, im / scale], target, margin, leastPart);
  const matches = (...how) => parts(...how).every(Boolean);
  const miss = (target) => Math.hypot(re - target[0], im - target[1]);
  const nearestFirst = replies.slice(0, accepted).sort((a, b) => miss(a) - miss(b));
  const match = [...nearestFirst, ...replies.slice(accepted)].find((target) => matches(target));
  if (match) return match[2];

  const decades = Math.round(Math.log10(Math.hypot(re, im) / Math.hypot(right[0], right[1])));
  if (decades && Number.isFinite(decades) && matches(right, tolerance, 10 ** decades)) {
    const factor = Math.abs(decades) > 3 ? `10^${Math.abs(decades)}` : 10 ** Math.abs(decades);
    const how = { factor, cause: phrase("Check the powers of ten, and the prefix of each unit.") };
    const why = decades > 0 ? phrase("too large by a factor of {factor}. {cause}", how) : phrase("too small by a factor of {factor}. {cause}", how);
    return phrase("Not yet: {why}", { why });
  }
  const close = matches(right, tolerance + 0.04);
  const [realRight, imaginaryRight] = parts(right);
  if (right[1] && realRight !== imaginaryRight) {
    const [good, bad] = realRight ? [phrase("real part"), phrase("imaginary part")] : [phrase("imaginary part"), phrase("real part")];
    if (close) return phrase("Not yet: the {good} is right, and the {bad} is close. Carry more digits.", { good, bad });
    return phrase("Not yet: the {good} is right, and the {bad} is off.", { good, bad });
  }
  if (realRight) return phrase("Not yet: the answer has no imaginary part.");
  return close ? phrase("Not yet, but close: carry more digits.") : phrase("Not yet. Try the hint.");
}

export function renderAnswer(spec, _model, root) {
  const input = element("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  const verdict = element("output");
  const name = spec.unit ? phrase("{label} ({unit})", { label: spec.label, unit: named(spec.unit) }) : spec.label;
  const label = element("label", {}, name, input);
  const form = element("form", { class: "hz-answer" }, label, element("button", {}, phrase("Check")), verdict);
  input.addEventListener("input", () => (verdict.textContent = ""));
  const check = (event) => {
    event.preventDefault();
    verdict.textContent = reply(spec, input.value);
  };
  form.addEventListener("submit", check);
  // JupyterLab stops Enter from submitting a form.
  // The Enter that ends an input method's word is not one, and Safari tells so only by its code.
  input.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && event.keyCode !== 229 && check(event));
  root.append(form);
}
