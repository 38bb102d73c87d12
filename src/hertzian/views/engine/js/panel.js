// A canvas laid under the frame that Matplotlib drew.
import { element } from "./dom.js";
import { GRIPS } from "./drag.js";
import { LAYERS } from "./layers.js";
import { MAPS } from "./maps.js";

function axis([low, high, log], start, length) {
  const [warp, unwarp] = log ? [Math.log, Math.exp] : [Number, Number];
  const [zero, scale] = [warp(low), length / (warp(high) - warp(low))];
  const toPoints = (value) => start + scale * (warp(value) - zero);
  return Object.assign(toPoints, { invert: (points) => unwarp(zero + (points - start) / scale) });
}

// The panel has its full size at once, and shows `still`, if given, until it is filled.
export function makePanel({ size, box, spans, still }, board) {
  const [left, top, width, height] = box;
  const view = { x: axis(spans[0], left, width), y: axis(spans[1], top + height, -height), box, spans, size, hurried: false };
  const [wide, tall] = size.map((points) => Math.round((points * 100) / 72));
  const image = element("img", { alt: "", width: wide, height: tall, loading: "lazy", draggable: "false" });
  const canvas = element("canvas");
  const node = element("div", { class: "hz-panel", style: `width:${wide}px` }, canvas, image);
  const pen = canvas.getContext("2d");
  image.style.aspectRatio = `${wide} / ${tall}`;
  if (still) image.src = still;
  let [parts, drawn, kept] = [[], [], null];

  function fill({ frame, layers }) {
    Object.assign(image, { loading: "eager", src: `data:image/png;base64,${frame}` });
    parts = layers.map((layer) => ({
      inputs: layer.inputs,
      map: layer.kind in MAPS,
      paint: (LAYERS[layer.kind] ?? MAPS[layer.kind])(layer, view),
      grip: GRIPS[layer.kind]?.(layer, view, node, board),
    }));
  }

  function paint(on, rows, first, last) {
    const zoom = canvas.width / size[0];
    on.save();
    on.scale(zoom, canvas.height / size[1]);
    on.beginPath();
    on.rect(...box.map((edge) => Math.round(edge * zoom) / zoom)); // whole pixels clip faster
    on.clip();
    on.lineJoin = "round";
    for (let i = first; i < last; i++) {
      on.save();
      parts[i].paint(on, ...rows[i]);
      on.restore();
      parts[i].grip?.(...rows[i]);
    }
    on.restore();
  }

  // With no values the panel is left empty. A map under what moves is painted once, and kept.
  function draw(values, hurried = false) {
    const pixels = Math.round(wide * Math.max(1, Math.min(2, devicePixelRatio)));
    if (canvas.width !== pixels || !drawn.length || hurried !== view.hurried) {
      view.hurried = hurried;
      Object.assign(canvas, { width: pixels, height: (size[1] * pixels) / size[0] });
      drawn = [];
    }
    const rows = parts.map(({ inputs }) => inputs.map((j) => values?.[j]));
    const moved = rows.findIndex((layer, i) => !drawn[i] || layer.some((row, j) => row !== drawn[i][j]));
    drawn = rows;
    if (moved < 0) return;
    pen.clearRect(0, 0, canvas.width, canvas.height);
    const settled = parts.slice(0, moved).findLastIndex(({ map }) => map) + 1;
    if (values && settled && kept?.count !== settled) {
      kept = { count: settled, sheet: new OffscreenCanvas(canvas.width, canvas.height) };
      paint(kept.sheet.getContext("2d"), rows, 0, settled);
    }
    if (!values || !settled) kept = null;
    if (kept) pen.drawImage(kept.sheet, 0, 0);
    if (values) paint(pen, rows, settled, parts.length);
  }

  return { node, fill, draw };
}
