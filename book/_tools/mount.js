// Mounts each widget of a static page, through a stand-in for the ipywidgets model. The page calls
// `hertzian.mount` as it is parsed, so a widget has its size before the text under it is laid out.
import { admits } from "../../src/hertzian/views/engine/js/controls.js";
import { element } from "../../src/hertzian/views/engine/js/dom.js";
import { render } from "../../src/hertzian/views/engine/js/render.js";
import { caseFigure, moveCase, readCase, writeCase } from "./links.js";

const DAMAGED = "This link is damaged, so the default settings are shown. Ask for the link again.";
const [home, scripts, arrived] = [document.currentScript.src, new Map(), {}];
let asked = new URLSearchParams(location.search).get("case");

// A script tag, because a browser will not fetch data under file://.
function load(name) {
  const request = (done, failed) =>
    document.head.append(Object.assign(element("script", { src: new URL(name, home) }), { onload: done, onerror: failed }));
  if (!scripts.has(name)) scripts.set(name, new Promise(request));
  return scripts.get(name);
}

function seen(el) {
  return new Promise((done) => {
    const watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      done();
    }, { rootMargin: "300px" });
    watcher.observe(el);
  });
}

// Returns a function that keeps the address bar and the "Copy link" button in step with a state.
function linkRow(el, figure, controls, message) {
  const button = element("button", { type: "button" }, "Copy link");
  const remark = element("span", { role: "status" }, message);
  el.querySelector(".hz-live").append(element("div", { class: "hz-link" }, remark, button));
  const address = (state) => {
    const valid = controls.every((control) => admits(control, state[control.label]));
    const url = new URL(valid ? `?case=${writeCase(figure, controls, state)}` : "?", location.href);
    history.replaceState(null, "", url);
    remark.textContent = "";
  };
  button.addEventListener("click", async () => {
    el.querySelector(".hz-controls").dispatchEvent(new Event("change")); // so that it reports its state
    if (!location.search) return (remark.textContent = "Correct the entries first.");
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    remark.textContent = copied ? "Copied." : "The link is in the address bar.";
  });
  return address;
}

function mount(el) {
  const traits = JSON.parse(el.querySelector("script").textContent);
  const { spec, figure, tables } = traits;
  const linked = figure && asked !== null && caseFigure(asked) === figure;
  const restored = linked && readCase(asked, spec.controls);
  if (linked) asked = null;
  if (restored) [traits.state, spec.opening] = [{ ...traits.state, ...restored }, null];
  if (tables) {
    el.querySelectorAll(".hz-still img").forEach((still, i) => (spec.panels[i].still = !restored && still.src));
    const names = [tables, ...(spec.contours ? ["contours.js"] : [])];
    spec.tables = (linked ? Promise.resolve() : seen(el)).then(() => Promise.all(names.map(load))).then(() => arrived[tables]);
  }
  const ignore = () => {};
  let changed = ignore;
  const model = { get: (name) => traits[name], set: (_, state) => changed(state), save_changes: ignore, on: ignore, off: ignore };
  render({ model, el });
  el.classList.add("hz-mounted");
  if (figure) changed = linkRow(el, figure, spec.controls, restored ? "These settings came from the link." : "");
  if (linked && !restored) el.prepend(element("p", { class: "hz-damaged", role: "alert" }, DAMAGED));
  if (linked) addEventListener("load", () => el.scrollIntoView({ behavior: "instant" }));
}

// Follows a link to a passage, or to a figure's settings, that is now on another page.
function sendOn(places, cases) {
  const rule = asked !== null && Object.hasOwn(cases, caseFigure(asked)) && cases[caseFigure(asked)];
  const place = () => Object.hasOwn(places, location.hash.slice(1)) && location.replace(places[location.hash.slice(1)]);
  if (rule) location.replace(`${rule.page}.html?case=${moveCase(asked, rule)}`);
  else place();
  addEventListener("hashchange", place);
}

addEventListener("DOMContentLoaded", () => {
  if (asked !== null) document.querySelector("article")?.prepend(element("p", { class: "hz-damaged", role: "alert" }, DAMAGED));
});

globalThis.hertzian = { mount, arrived, sendOn };
