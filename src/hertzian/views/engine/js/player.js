// Play and pause for a clock. It rests off-screen, and waits to be asked under reduced motion.
import { element } from "./dom.js";
import { phrase } from "./words.js";

const MOST_MISSED = 4; // frames in about a second, after which the picture is drawn more cheaply

export function makePlayer(stage, advance, rest) {
  const button = element("button", { type: "button" });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [playing, visible, request, before, missed] = [false, false, 0, null, 0];

  function tick(now) {
    if (missed < MOST_MISSED) missed = now - (before ?? now) > 25 ? missed + 1 : missed * 0.98;
    advance(Math.min(100, now - (before ?? now)) / 1000);
    before = now;
    request = requestAnimationFrame(tick);
  }

  function play(wanted) {
    playing = wanted;
    button.textContent = playing ? phrase("Pause") : phrase("Play");
    cancelAnimationFrame(request);
    [before, missed] = [null, 0];
    if (playing && visible) request = requestAnimationFrame(tick);
  }

  const watcher = new IntersectionObserver((entries) => {
    visible = entries.at(-1).isIntersecting;
    play(playing);
  });
  const pause = () => play(false);
  watcher.observe(stage);
  calm.addEventListener("change", pause);
  button.addEventListener("click", () => {
    play(!playing);
    if (!playing) rest();
  });
  play(!calm.matches);

  return {
    button,
    running: () => playing && visible,
    hurried: () => playing && missed >= MOST_MISSED,
    pause,
    close() {
      pause();
      watcher.disconnect();
      calm.removeEventListener("change", pause);
    },
  };
}
