// Dragging, by mouse, touch and keyboard. A finger that is not on a probe still scrolls the page.
// `board` is the explorer: its state, the ends of its controls, and move(changes), rest().
import { clamp, element } from "./dom.js";
import { phrase } from "./words.js";

const KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// Calls begin(event), which may refuse, and then what it returns for each move of that pointer.
function track(node, begin, end) {
  let [pointer, follow] = [];
  node.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary || !(follow = begin(event))) return;
    pointer = event.pointerId;
    node.setPointerCapture(pointer);
    event.stopPropagation();
    follow(event);
  });
  node.addEventListener("pointermove", (event) => event.pointerId === pointer && follow(event));
  node.addEventListener("lostpointercapture", (event) => {
    if (event.target !== node || event.pointerId !== pointer) return;
    pointer = null;
    end();
  });
}

function probeGrip({ label, moves }, view, panel, board) {
  const grip = element("button", { type: "button", class: "hz-grip", "aria-label": phrase("{label}: drag it, or use the arrow keys", { label }) });
  const [left, top, width, height] = view.box;
  const moveTo = (x, y) => {
    const to = [view.x.invert(x), view.y.invert(y)];
    board.move(Object.fromEntries(moves.map((name, i) => [name, clamp(Number(to[i].toPrecision(4)), board.ends(name))])));
  };
  const place = ({ clientX, clientY }) => {
    const frame = panel.getBoundingClientRect();
    return [((clientX - frame.left) / frame.width) * view.size[0], ((clientY - frame.top) / frame.height) * view.size[1]];
  };
  const within = ([x, y]) => x >= left && x <= left + width && y >= top && y <= top + height;
  let [at, touched] = [[0, 0], false];

  track(grip, (first) => {
    const offset = place(first).map((value, i) => at[i] - value);
    return (event) => moveTo(...place(event).map((value, i) => value + offset[i]));
  }, board.rest);
  track(panel, (first) => {
    touched = first.pointerType === "touch";
    return !touched && within(place(first)) && ((event) => moveTo(...place(event)));
  }, board.rest);
  panel.addEventListener("click", (event) => {
    if (event.target === grip || !within(place(event))) return;
    grip.focus({ preventScroll: true });
    if (!touched) return;
    moveTo(...place(event));
    board.rest();
  });
  grip.addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [dx, dy] = KEYS[event.key].map((sign) => (sign * width) / (event.shiftKey ? 12 : 80));
    moveTo(view.x(board.state[moves[0]]) + dx, view.y(board.state[moves[1]]) + dy);
    board.rest();
  });
  panel.classList.add("hz-probed");
  panel.append(grip);
  return ([x], [y]) => {
    if (Number.isNaN(x + y)) return;
    at = [view.x(x), view.y(y)];
    [grip.style.left, grip.style.top] = at.map((value, i) => `${(100 * value) / view.size[i]}%`);
  };
}

function turntable({ moves: [turn, tilt] }, _view, panel, board) {
  panel.classList.add("hz-turned");
  track(panel, (first) => {
    const from = { ...board.state };
    const [stops, rate] = [board.ends(turn)[1], 1 / panel.clientWidth];
    return ({ clientX, clientY }) => {
      const across = Math.round(from[turn] + 0.6 * stops * rate * (clientX - first.clientX));
      const down = Math.round(from[tilt] + board.ends(tilt)[1] * rate * (clientY - first.clientY));
      board.move({ [turn]: ((across % stops) + stops) % stops, [tilt]: clamp(down, board.ends(tilt)) });
    };
  }, board.rest);
  return () => {};
}

export const GRIPS = { handle: probeGrip, turntable };
