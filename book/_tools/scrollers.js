// A box that scrolls sideways must take the focus, or a keyboard could not scroll it.
const scrollers = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.fonts.ready.then(() => {
  for (const box of document.querySelectorAll(".equation > div, article pre")) scrollers.observe(box);
});
