// The browser's half of maps.py. D3 finds the contours.
import { clamp } from "./dom.js";
import { arrowhead, dip } from "./layers.js";
import { locate, unpack } from "./signals.js";

const BELOW = -1e300; // stands for NaN, and draws a contour's crossing right on to a grid point
const HAIRLINE = 0.7; // points: one pixel, which is stroked three times as fast as anything wider
const LEAST_TURN = 0.05; // radians

// Makes a function that works again only when its argument is another object.
function remembering(work) {
  let [argument, result] = [];
  return (next) => (next === argument ? result : (result = work((argument = next))));
}

function between(axis, index) {
  const cell = Math.min(Math.floor(index), axis.length - 2);
  return axis[cell] + (index - cell) * (axis[cell + 1] - axis[cell]);
}

// Adds the curve x0, y0, x1, y1, … without the points at which it hardly turns. Stroking costs
// by the point, and is most of an animation's frame.
function addCorners(run, path) {
  let [x, y] = run;
  path.moveTo(x, y);
  for (let n = 2; n < run.length; n += 2) {
    const [ax, ay, bx, by] = [run[n] - x, run[n + 1] - y, run[n + 2] - run[n], run[n + 3] - run[n + 1]];
    if (Math.abs(ax * by - ay * bx) < LEAST_TURN * (ax * bx + ay * by)) continue;
    path.lineTo((x = run[n]), (y = run[n + 1]));
  }
}

function contours(layer, view) {
  const [fast, slow] = [unpack(layer.grid.fast), unpack(layer.grid.slow)];
  const tracer = globalThis.hertzianContours().size([fast.length, slow.length]);
  const [x0, y0] = [view.x(0), view.y(0)];
  const [sx, sy] = [view.x(1) - x0, view.y(1) - y0];
  const span = [[0, fast.length - 1], [0, slow.length - 1]];

  // D3 closes each curve round the edge of the grid. The area keeps that part; the line does not.
  function add(ring, lines, area) {
    const runs = [[]];
    ring.forEach((point, n) => {
      const [i, j] = [clamp(point[0] - 0.5, span[0]), clamp(point[1] - 0.5, span[1])];
      const [a, b] = [between(fast, i), between(slow, j)];
      const [x, y] = layer.grid.polar ? [a * Math.sin(b), a * Math.cos(b)] : [a, b];
      if (i % 1 !== 0 || j % 1 !== 0) runs.at(-1).push(x, y);
      else if (runs.at(-1).length) runs.push([]);
      if (layer.fill) area[n ? "lineTo" : "moveTo"](x, y);
    });
    for (const run of runs) if (run.length) addCorners(run, lines);
  }

  const trace = remembering((row) => {
    const values = new Float64Array(row.length);
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < row.length; i++) {
      values[i] = Number.isNaN(row[i]) ? BELOW : Math.max(-1e30, Math.min(1e30, row[i]));
      [least, most] = [Math.min(least, values[i]), Math.max(most, values[i])];
    }
    const [lines, areas, heads] = [new Path2D(), [], []];
    for (const level of layer.levels.filter((one) => one <= most && (layer.fill || one > least))) {
      areas.push(new Path2D());
      // Just off the level, so that no true crossing falls exactly on a grid point.
      const found = tracer.contour(values, level + 1e-9 * (Math.abs(level) || 1));
      for (const ring of found.coordinates.flat()) add(ring, lines, areas.at(-1));
    }
    const equator = row.slice(layer.grid.equator * fast.length);
    for (const level of layer.arrowed) {
      for (let i = 0; i < fast.length - 1; i++) {
        const [before, after] = [equator[i] - level, equator[i + 1] - level];
        if (before * after < 0) heads.push([between(fast, i + before / (before - after)), Math.sign(before)]);
      }
    }
    return { lines, areas, heads };
  });

  return (pen, row, copies) => {
    const { lines, areas, heads } = trace(row);
    for (let n = 0; n < copies.length; n += 7) {
      const [a, b, c, d, e, f, opacity] = copies.slice(n, n + 7);
      const matrix = { a: sx * a, b: sy * b, c: sx * c, d: sy * d, e: view.x(e), f: view.y(f) };
      if (!Number.isFinite(a + b + c + d + e + f)) continue;
      const placed = (path) => {
        const copy = new Path2D();
        copy.addPath(path, matrix);
        return copy;
      };
      dip(pen, { ...layer, opacity: opacity * layer.fill });
      if (layer.fill) for (const area of areas) pen.fill(placed(area), "evenodd");
      pen.globalAlpha = opacity;
      pen.lineJoin = "bevel";
      if (view.hurried) pen.lineWidth = Math.min(layer.width, HAIRLINE);
      if (layer.width) pen.stroke(placed(lines));
      pen.beginPath();
      for (const [at, down] of d > 0 ? heads : []) {
        arrowhead(pen, view.x(a * at + e), view.y(b * at + f) + 3 * down, (down * Math.PI) / 2, 6);
      }
      pen.fill();
    }
  };
}

function heat({ grid, low, high, log, palette }, view) {
  const side = 180;
  const [fast, slow] = [unpack(grid.fast), unpack(grid.slow)];
  const sheet = new OffscreenCanvas(side, side).getContext("2d");
  const image = sheet.createImageData(side, side);
  const [pixels, colors] = [image.data, Uint8Array.from(palette)].map(({ buffer }) => new Uint32Array(buffer));
  const along = ([first, last], i, mirrored) => (mirrored ? Math.abs : Number)(first + ((i + 0.5) / side) * (last - first));
  const [firsts, seconds] = [new Float64Array(side * side), new Float64Array(side * side)];
  for (let n = 0; n < side * side; n++) {
    const x = along(view.spans[0], n % side, grid.mirror.includes("x"));
    const y = along(view.spans[1], side - 1 - Math.floor(n / side), grid.mirror.includes("y"));
    [firsts[n], seconds[n]] = grid.polar ? [Math.hypot(x, y), Math.atan2(x, y)] : [x, y];
  }
  const [{ cells: columns, parts: across }, { cells: rows, parts: up }] = [locate(fast, firsts), locate(slow, seconds)];
  const warp = log ? (value) => Math.log(Math.max(value, 1e-30)) : Number;
  const [zero, scale] = [warp(low), colors.length / (warp(high) - warp(low))];
  const paint = remembering((row) => {
    const shade = Float32Array.from(row).map((value) => (warp(value) - zero) * scale);
    for (let n = 0; n < side * side; n++) {
      const at = rows[n] * fast.length + columns[n];
      const u = across[n];
      const below = shade[at] + u * (shade[at + 1] - shade[at]);
      const above = shade[at + fast.length] + u * (shade[at + fast.length + 1] - shade[at + fast.length]);
      const value = below + up[n] * (above - below);
      pixels[n] = Number.isNaN(value) ? 0 : colors[Math.max(0, Math.min(colors.length - 1, Math.floor(value)))];
    }
    sheet.putImageData(image, 0, 0);
  });
  return (pen, row) => {
    paint(row);
    pen.drawImage(sheet.canvas, ...view.box);
  };
}

export const MAPS = { contours, heat };
