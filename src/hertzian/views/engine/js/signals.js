// The browser's half of signals.py and interpolation.py: select, interpolate, scale, add and
// turn the phase. A value is { re, im }: two rows of numbers, with im null where it is real.

const RADIANS = Math.PI / 180;
const SLACK = 1e-4;

export function unpack({ data }) {
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

export const item = (row, i) => (row ? row[row.length === 1 ? 0 : i] : 0);

function generate(size, rule) {
  const out = new Float64Array(size);
  for (let i = 0; i < size; i++) out[i] = rule(i);
  return out;
}

// A rule that treats the real and the imaginary parts alike.
function partwise(values, rule) {
  const part = (name) => rule(...values.map((value) => value[name] ?? new Float64Array(value.re.length)));
  return { re: part("re"), im: values.some(({ im }) => im) ? part("im") : null };
}

// A rule of (Re a, Im a, Re b, Im b) for each part of the result.
const pointwise = (real, imaginary) => (a, b = a) => {
  const row = (rule) =>
    generate(Math.max(a.re.length, b.re.length), (i) =>
      rule(item(a.re, i), item(a.im, i), item(b.re, i), item(b.im, i)),
    );
  return { re: row(real), im: imaginary && (a.im || b.im) ? row(imaginary) : null };
};

// The operations below do most of a calculator's work, so each has a plain loop of its own.
// `i & every(row)` is i in a full row, and 0 in a row of one number.
const every = (row) => (row.length === 1 ? 0 : -1);

function plus(p, r) {
  if (!p || !r) return p ?? r;
  const [out, m, n] = [new Float64Array(Math.max(p.length, r.length)), every(p), every(r)];
  for (let i = 0; i < out.length; i++) out[i] = p[i & m] + r[i & n];
  return out;
}

// p r + sign q s, where q or s may be absent.
function products(p, r, sign, q, s) {
  const [out, m, n] = [new Float64Array(Math.max(p.length, r.length)), every(p), every(r)];
  if (q && s) for (let i = 0; i < out.length; i++) out[i] = p[i & m] * r[i & n] + sign * q[i & m] * s[i & n];
  else for (let i = 0; i < out.length; i++) out[i] = p[i & m] * r[i & n];
  return out;
}

function add(a, b) {
  const [re, im] = [plus(a.re, b.re), plus(a.im, b.im)];
  return { re, im: im && im.length < re.length ? new Float64Array(re.length).fill(im[0]) : im };
}

function multiply(a, b) {
  const im = b.im ? products(a.re, b.im, 1, a.im, b.re) : a.im && products(a.im, b.re);
  return { re: products(a.re, b.re, -1, a.im, b.im), im };
}

// Each number `each` times over, and all that `times` over.
function repeated(row, each, times) {
  const out = new Float64Array(row.length * each * times);
  for (let at = 0; at < out.length; ) {
    for (let i = 0; i < row.length; i++) for (let j = 0; j < each; j++) out[at++] = row[i];
  }
  return out;
}

const reduction = (sum) => (a, size) =>
  partwise([a], (row) => {
    const run = size.re[0] || row.length;
    const out = new Float64Array(row.length / run);
    for (let i = 0; i < out.length; i++) {
      let found = row[i * run];
      for (let j = i * run + 1; j < (i + 1) * run; j++) found = sum ? found + row[j] : Math.max(found, row[j]);
      out[i] = found;
    }
    return out;
  });

function raised(row, exponents) {
  const [out, m, n] = [new Float64Array(Math.max(row.length, exponents.length)), every(row), every(exponents)];
  const fixed = n ? NaN : exponents[0]; // the usual powers are many times faster on their own
  if (fixed === -1) for (let i = 0; i < out.length; i++) out[i] = 1 / row[i];
  else if (fixed === 2) for (let i = 0; i < out.length; i++) out[i] = row[i] * row[i];
  else if (fixed === 0.5) for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(row[i]);
  else for (let i = 0; i < out.length; i++) out[i] = row[i & m] ** exponents[i & n];
  return out;
}

function magnitude({ re, im }) {
  const out = new Float64Array(re.length);
  if (im) for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
  else for (let i = 0; i < out.length; i++) out[i] = Math.abs(re[i]);
  return { re: out, im: null };
}

const polar = (part) => (p, q, r) => Math.hypot(p, q) ** r * part(r * Math.atan2(q, p));

const ARITHMETIC = {
  add,
  multiply,
  power: (a, b) => (a.im ? pointwise(polar(Math.cos), polar(Math.sin))(a, b) : { re: raised(a.re, b.re), im: null }),
  turn(phasor, { re: degrees }) {
    const [cos, sin] = [new Float64Array(degrees.length), phasor.im && new Float64Array(degrees.length)];
    for (let i = 0; i < cos.length; i++) {
      cos[i] = Math.cos(degrees[i] * RADIANS);
      if (sin) sin[i] = Math.sin(degrees[i] * RADIANS);
    }
    return { re: products(phasor.re, cos, -1, phasor.im, sin), im: null };
  },
  abs: magnitude,
  real: ({ re }) => ({ re, im: null }),
  angle: pointwise((p, q) => Math.atan2(q + 0, p + 0) / RADIANS),
  log10: pointwise(Math.log10),
  less: pointwise((p, _q, r) => p < r),
  atMost: pointwise((p, _q, r) => p <= r),
  maximum: pointwise((p, _q, r) => Math.max(p, r)),
  where: ({ re: test }, ...both) =>
    partwise(both, (yes, no) =>
      generate(Math.max(test.length, yes.length, no.length), (i) => item(item(test, i) > 0 ? yes : no, i)),
    ),
  take: (a, { re: index }) => partwise([a], (row) => generate(index.length, (i) => row.at(index[i]))),
  join: (...all) => partwise(all, (...rows) => Float64Array.from(rows.flatMap((row) => [...row]))),
  outer: (slow, fast) =>
    multiply(partwise([slow], (row) => repeated(row, fast.re.length, 1)), partwise([fast], (row) => repeated(row, 1, slow.re.length))),
  sum: reduction(true),
  max: reduction(false),
};

// For each of `places`, the cell of a rising grid that holds it, and how far along: NaN if outside.
export function locate(grid, places) {
  const [cells, parts] = [new Int32Array(places.length), new Float64Array(places.length)];
  let low = 0;
  for (let i = 0; i < places.length; i++) {
    const at = places[i];
    if (!(grid[low] <= at && at < grid[low + 1])) {
      low = 0;
      for (let high = grid.length - 1; high - low > 1; ) {
        const middle = (low + high) >> 1;
        if (grid[middle] <= at) low = middle;
        else high = middle;
      }
    }
    const part = (at - grid[low]) / (grid[low + 1] - grid[low]);
    cells[i] = low;
    parts[i] = Math.abs(part - 0.5) <= 0.5 + SLACK ? Math.min(1, Math.max(0, part)) : NaN;
  }
  return { cells, parts, count: grid.length };
}

// Adds up the corners of each cell, one corner at a time. An entry with no weight may be NaN.
function blend(table, axes) {
  const size = Math.max(...axes.map(({ cells }) => cells.length));
  const [out, weights, entries] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  for (let corner = 0; corner < 2 ** axes.length; corner++) {
    weights.fill(1);
    entries.fill(0);
    axes.forEach(({ cells, parts, count }, axis) => {
      const [step, m] = [(corner >> axis) & 1, every(cells)];
      for (let i = 0; i < size; i++) {
        weights[i] *= step ? parts[i & m] : 1 - parts[i & m];
        entries[i] = entries[i] * count + cells[i & m] + step;
      }
    });
    for (let i = 0; i < size; i++) if (weights[i] !== 0) out[i] += weights[i] * table[entries[i]];
  }
  return out;
}

// These need something of their own besides their inputs.
const SOURCES = {
  control: (node) => (state) => ({ re: Float64Array.of(state[node.label]), im: null }),
  table(node) {
    const data = Float64Array.from(unpack(node)); // one kind of array keeps the loops fast
    const width = node.shape.at(-1) * (node.complex ? 2 : 1);
    return (state) => {
      const index = node.by.reduce((sum, label, i) => sum * node.shape[i] + state[label], 0);
      const row = data.subarray(index * width, (index + 1) * width);
      if (!node.complex) return { re: row, im: null };
      const [re, im] = [0, 1].map((part) => generate(width / 2, (i) => row[2 * i + part]));
      return { re, im };
    };
  },
  interpolate(node) {
    const grids = node.grids.map(unpack);
    return (_, values, ...places) => {
      const axes = places.map(({ re }, axis) => locate(grids[axis], node.log ? re.map(Math.log) : re));
      return partwise([values], (table) => (node.log ? blend(table, axes).map(Math.exp) : blend(table, axes)));
    };
  },
};

// Returns a function from the controls' positions to the real row of every signal. A row that
// no moved control bears on is the same object as before.
export function compile(nodes) {
  const steps = nodes.map((node) => SOURCES[node.op]?.(node) ?? ((_, ...inputs) => ARITHMETIC[node.op](...inputs)));
  const values = [];
  let before = {};
  return (state) => {
    const stale = [];
    nodes.forEach(({ label, by = label ? [label] : [], inputs }, i) => {
      stale[i] = !values[i] || by.some((name) => state[name] !== before[name]) || inputs.some((j) => stale[j]);
      if (stale[i]) values[i] = steps[i](state, ...inputs.map((j) => values[j]));
    });
    before = { ...state };
    return values.map((value) => value.re);
  };
}
