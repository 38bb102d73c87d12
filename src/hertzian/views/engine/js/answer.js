import { element } from "./dom.js";
import { readExpression } from "./expression.js";

// For the real part and the imaginary part, whether it is right. This is `_marked_right` in answer.py.
function partsRight(given, [re, im], tolerance, leastPart) {
  const least = leastPart * Math.hypot(re, im);
  return [re, im].map((part, i) => Math.abs(given[i] - part) <= tolerance * Math.max(Math.abs(part), least));
}

function reply({ unit, tolerance, leastPart, accepted, replies }, typed) {
  const [right] = replies;
  const { re, im, problem } = readExpression(typed, unit);
  if (problem) return problem + (right[1] ? " A phasor is written 0.3 − 0.5j." : "");
  const parts = (target, margin = tolerance, scale = 1) => partsRight([re / scale, im / scale], target, margin, leastPart);
  const matches = (...how) => parts(...how).every(Boolean);
  const miss = (target) => Math.hypot(re - target[0], im - target[1]);
  const nearestFirst = replies.slice(0, accepted).sort((a, b) => miss(a) - miss(b));
  const match = [...nearestFirst, ...replies.slice(accepted)].find((target) => matches(target));
  if (match) return match[2];

  const decades = Math.round(Math.log10(Math.hypot(re, im) / Math.hypot(right[0], right[1])));
  if (decades && Number.isFinite(decades) && matches(right, tolerance, 10 ** decades)) {
    const factor = Math.abs(decades) > 3 ? `10^${Math.abs(decades)}` : 10 ** Math.abs(decades);
    return `Not yet: too ${decades > 0 ? "large" : "small"} by a factor of ${factor}. Check the powers of ten, and the prefix of each unit.`;
  }
  const close = matches(right, tolerance + 0.04);
  const [realRight, imaginaryRight] = parts(right);
  if (right[1] && realRight !== imaginaryRight) {
    const [good, bad] = realRight ? ["real", "imaginary"] : ["imaginary", "real"];
    return `Not yet: the ${good} part is right, and the ${bad} part is ${close ? "close. Carry more digits" : "off"}.`;
  }
  if (realRight) return "Not yet: the answer has no imaginary part.";
  return close ? "Not yet, but close: carry more digits." : "Not yet. Try the hint.";
}

export function renderAnswer(spec, _model, root) {
  const input = element("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  const verdict = element("output");
  const label = element("label", {}, spec.label + (spec.unit ? ` (${spec.unit})` : ""), input);
  const form = element("form", { class: "hz-answer" }, label, element("button", {}, "Check"), verdict);
  input.addEventListener("input", () => (verdict.textContent = ""));
  const check = (event) => {
    event.preventDefault();
    verdict.textContent = reply(spec, input.value);
  };
  form.addEventListener("submit", check);
  // JupyterLab stops Enter from submitting a form.
  input.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && check(event));
  root.append(form);
}
