// The entry point, for anywidget and for the site alike.
import { renderAnswer } from "./answer.js";
import { element } from "./dom.js";
import { renderExplorer } from "./explorer.js";

export function render({ model, el }) {
  const spec = model.get("spec");
  // The attribute keeps JupyterLab from taking the arrow keys for itself.
  const root = element("div", { class: `hz-live hz-is-${spec.kind}`, "data-lm-suppress-shortcuts": "true" });
  el.append(root);
  return (spec.kind === "answer" ? renderAnswer : renderExplorer)(spec, model, root);
}
