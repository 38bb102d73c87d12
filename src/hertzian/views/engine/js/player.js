// Play and pause for a clock. It rests off-screen, and waits to be asked under reduced motion.
import { element } from "./dom.js";

export function makePlayer(stage, advance, rest) {
  const button = element("button", { type: "button" });
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [playing, visible, request, before] = [false, false, 0, null];

  function tick(now) {
    advance(Math.min(100, now - (before ?? now)) / 1000);
    before = now;
    request = requestAnimationFrame(tick);
  }

  function play(wanted) {
    playing = wanted;
    button.textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(request);
    before = null;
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
    pause,
    close() {
      pause();
      watcher.disconnect();
      calm.removeEventListener("change", pause);
    },
  };
}
