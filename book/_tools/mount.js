// Mounts each widget of a static page, through a stand-in for the ipywidgets model. The page calls
// `hertzian.mount` as it is parsed, so a widget has its size before the text under it is laid out.
import { admits } from "../../src/hertzian/views/engine/js/controls.js";
import { element } from "../../src/hertzian/views/engine/js/dom.js";
import { render } from "../../src/hertzian/views/engine/js/render.js";
import { phrase } from "../../src/hertzian/views/engine/js/words.js";
import { caseFigure, moveCase, readCase, writeCase } from "./links.js";

const [home, scripts, arrived] = [document.currentScript.src, new Map(), {}];
// By figure: the cases in the address that no figure has taken yet, and those that now stand.
const asked = new Map(new URLSearchParams(location.search).getAll("case").map((text) => [caseFigure(text), text]));
const standing = new Map(asked);

const damaged = () => element("p", { class: "hz-damaged", role: "alert" },
  phrase("This link is damaged, so the default settings are shown. Ask for the link again."));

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
  const button = element("button", { type: "button" }, phrase("Copy link"));
  const remark = element("span", { role: "status" }, message);
  el.querySelector(".hz-live").append(element("div", { class: "hz-link" }, remark, button));
  const address = (state) => {
    const valid = controls.every((control) => admits(control, state[control.label]));
    standing.set(figure, writeCase(figure, controls, state));
    const url = new URL(valid ? `?case=${standing.get(figure)}` : "?", location.href);
    history.replaceState(null, "", url);
    remark.textContent = "";
  };
  button.addEventListener("click", async () => {
    el.querySelector(".hz-controls").dispatchEvent(new Event("change")); // so that it reports its state
    if (!location.search) return (remark.textContent = phrase("Correct the entries first."));
    const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
    remark.textContent = copied ? phrase("Copied.") : phrase("The link is in the address bar.");
  });
  return address;
}

function mount(el) {
  const traits = JSON.parse(el.querySelector("script").textContent);
  const { spec, figure, tables } = traits;
  const linked = asked.has(figure);
  const restored = linked && readCase(asked.get(figure), spec.controls);
  asked.delete(figure);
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
  if (figure) changed = linkRow(el, figure, spec.controls, restored ? phrase("These settings came from the link.") : "");
  if (linked && !restored) el.prepend(damaged());
  if (linked && !location.hash) addEventListener("load", () => el.scrollIntoView({ behavior: "instant" }));
}

// Follows a link to a passage, or to a figure's settings, that is now on another page.
function sendOn(places, cases) {
  const [figure] = asked.keys();
  const rule = Object.hasOwn(cases, figure) && cases[figure];
  const place = () => Object.hasOwn(places, location.hash.slice(1)) && location.replace(places[location.hash.slice(1)]);
  if (rule) location.replace(`${rule.page}.html?case=${moveCase(asked.get(figure), rule)}`);
  else place();
  addEventListener("hashchange", place);
}

// The same page in the other language, at the first passage in view, with every figure as it is.
function aimSwitch({ currentTarget: link }) {
  const search = new URLSearchParams(location.search).get("q");
  link.search = search ? new URLSearchParams({ q: search }) : [...standing.values()].map((text) => `case=${text}`).join("&");
  const top = link.getBoundingClientRect().bottom;
  const inView = (node) => !node.closest("details:not([open])") && node.getBoundingClientRect()[node.matches("section") ? "top" : "bottom"] > top;
  const places = [...document.querySelectorAll("article :is(section, p, li, tr, dt, .equation)[id]")];
  link.hash = places.find(inView)?.id ?? places.at(-1)?.id ?? "";
}

addEventListener("DOMContentLoaded", () => {
  if (asked.size) document.querySelector("article")?.prepend(damaged());
  for (const type of ["click", "auxclick", "contextmenu"]) document.querySelector(".hz-switch")?.addEventListener(type, aimSwitch);
});

globalThis.hertzian = { mount, arrived, sendOn, phrase };
