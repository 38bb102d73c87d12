// The entry point, for anywidget and for the site alike.
import { renderAnswer } from "./answer.js";
import { element } from "./dom.js";
import { renderExplorer } from "./explorer.js";
import { learn } from "./words.js";

export function render({ model, el }) {
  const spec = model.get("spec");
  learn(spec.words);
  const root = element("div", { class: `hz-live hz-is-${spec.kind}` });
  const close = (spec.kind === "answer" ? renderAnswer : renderExplorer)(spec, model, root);
  el.append(root);
  return close;
}
