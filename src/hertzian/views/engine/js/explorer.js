import { CONTROLS, admits } from "./controls.js";
import { element, write } from "./dom.js";
import { readoutText } from "./format.js";
import { makePanel } from "./panel.js";
import { makePlayer } from "./player.js";
import { compile } from "./signals.js";
import { named, phrase } from "./words.js";

// `spec.tables` is the tables, or a promise of them. Until they come, the opening results stand.
export function renderExplorer(spec, model, root) {
  const state = {};
  const clock = spec.controls.find(({ kind }) => kind === "clock");
  const board = {
    state,
    ends: (name) => spec.controls.find(({ label }) => label === name).ends,
    move(changes) {
      Object.assign(state, changes);
      opening = null;
      if (!(evaluate && player?.running())) update(); // or the next frame will show it
    },
    rest() {
      if (player) update();
      model.set("state", JSON.parse(JSON.stringify(state))); // an unreadable box becomes None
      model.save_changes();
    },
  };
  const panels = spec.panels.map((panel) => makePanel(panel, board));
  const stage = element("div", { class: "hz-panels", role: "group", "aria-label": spec.alt });
  const outputs = spec.readouts.map(() => element("output", clock ? { "aria-live": "off" } : {}));
  const notice = element("p", { class: "hz-notice", role: "status" });
  const controls = spec.controls.map((control) =>
    CONTROLS[control.kind]({ ...control, label: named(control.label) }, (position) => {
      if (control === clock) player.pause();
      board.move({ [control.label]: position });
      if (player?.running()) update();
    }),
  );
  const player = clock && makePlayer(stage, advance, board.rest);
  let [evaluate, opening, waiting, shown, frames] = [null, spec.opening, phrase("Loading…"), {}, 0];

  function results() {
    const bad = spec.controls.find((control) => !admits(control, state[control.label]));
    if (bad) return { notice: phrase("No results until “{label}” is corrected.", { label: named(bad.label) }) };
    if (!evaluate) return opening ?? { notice: waiting };
    const values = evaluate(state);
    const holding = (notices) => notices.filter(([test]) => values[test][0] !== 0).map(([, why]) => why);
    const [refusal] = holding(spec.refusals);
    if (refusal) return { notice: refusal };
    const texts = spec.readouts.map((readout) => readoutText(readout, values[readout.inputs[0]][0]));
    return { values, texts, notice: holding(spec.cautions).join(" ") };
  }

  // A box that is disabled cannot be corrected, so an entry that was refused gives way.
  function disable() {
    spec.controls.forEach((control, i) => {
      if (!control.only) return;
      const ignored = !control.only[1].includes(state[control.only[0]]);
      controls[i].node.querySelector("input").disabled = ignored;
      if (ignored && !admits(control, state[control.label])) state[control.label] = control.start;
    });
  }

  function update() {
    disable();
    const found = results();
    spec.controls.forEach((control, i) => {
      const position = state[control.label];
      if (position !== shown[control.label] && (control.kind === "number" || admits(control, position))) {
        controls[i].show(position);
      }
    });
    shown = { ...state };
    if (evaluate) for (const panel of panels) panel.draw(found.values, player?.hurried());
    outputs.forEach((output, i) => write(output, found.texts?.[i] ?? "—"));
    write(notice, found.notice);
    root.classList.toggle("hz-blank", !found.texts);
  }

  function advance(seconds) {
    if (!evaluate) return;
    const [low, high] = clock.ends;
    const time = state[clock.label] - low + ((high - low) * seconds) / clock.seconds;
    state[clock.label] = low + (time % (high - low) || 0);
    // New text makes the browser lay out and paint the page, which costs as much as the picture.
    if (frames++ % 4 === 0) return update();
    const { values } = results();
    for (const panel of panels) panel.draw(values, player.hurried());
  }

  function receive() {
    for (const [label, position] of Object.entries(model.get("state"))) state[label] = position ?? NaN;
    update();
  }

  function start(tables) {
    evaluate = compile(tables.signals);
    panels.forEach((panel, i) => panel.fill(tables.panels[i]));
    root.removeAttribute("aria-busy");
    update();
  }

  function fail() {
    [opening, waiting] = [null, phrase("This figure’s data did not load. Reload the page to try again.")];
    root.removeAttribute("aria-busy");
    update();
  }

  const form = element("div", { class: "hz-controls" }, ...controls.map(({ node }) => node));
  if (player) {
    const { node } = controls[spec.controls.indexOf(clock)];
    const row = element("div", { class: "hz-clock" }, player.button);
    node.replaceWith(row);
    row.append(node);
  }
  form.addEventListener("change", board.rest);
  const readouts = spec.readouts.map(({ label }, i) => element("label", {}, `${label} `, outputs[i]));
  stage.append(...panels.map(({ node }) => node));
  const parts = [form, notice, element("div", { class: `hz-readouts${spec.headline ? " hz-headed" : ""}` }, ...readouts)];
  root.append(...(spec.headline ? [...parts, stage] : [stage, ...parts]));
  root.setAttribute("aria-busy", "true");
  model.on("change:state", receive);
  receive();
  Promise.resolve(spec.tables).then(start, fail);

  return () => {
    player?.close();
    model.off("change:state", receive);
  };
}
