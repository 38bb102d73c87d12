// What the printed book needs from the browser that lays it out. pdf.py calls it.
{
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];

  // Paper does not scroll, so what is too wide is made smaller.
  function shrink() {
    for (const box of all(".equation > div, .stream pre, .pst-scrollable-table-container")) {
      const share = box.clientWidth / box.scrollWidth;
      if (share < 1) box.style.fontSize = `${parseFloat(getComputedStyle(box).fontSize) * share * 0.99}px`;
    }
  }

  // A heading stays with its text, and a sentence with the equation that it runs through.
  function passageFrom(first) {
    const blocks = [first];
    for (let last = first, next; (next = last.nextElementSibling); last = next) {
      const runsOn = last.matches(".equation") && /^[a-z]/.test(next.textContent);
      if (!(last.matches("h2, h3, h4, span") || next.matches(".equation, .pointers") || runsOn)) break;
      blocks.push(next);
    }
    return blocks;
  }

  // A figure that does not fit leaves a gap at the foot of a page. Columns break as pages do,
  // so find those gaps in columns, and let the text after the figure move up into each.
  // Returns the chapter's length in pages.
  function floatFigures(article) {
    article.classList.add("in-columns");
    const frame = article.getBoundingClientRect();
    const column = (rect) => Math.floor((rect.left - frame.left + 1) / frame.width);
    const end = (element) => [...element.getClientRects()].at(-1);
    for (const figure of all("figure", article)) {
      const home = column(end(figure));
      while (figure.nextElementSibling) {
        const before = end(figure.previousElementSibling);
        const blocks = passageFrom(figure.nextElementSibling);
        if (column(before) === home || frame.bottom - before.bottom < 0.08 * frame.height) break;
        if (blocks.some((block) => block.matches("figure, .hz-exercise"))) break;
        figure.before(...blocks);
        const first = blocks.find((block) => !block.matches("span"));
        if (column(end(figure)) > home || column(first.getClientRects()[0]) === home) {
          figure.after(...blocks);
          break;
        }
      }
    }
    const last = end(article.firstElementChild.lastElementChild);
    article.classList.remove("in-columns");
    return column(last) + (last.bottom - frame.top) / frame.height;
  }

  // Set a chapter a little closer, if that saves a last page with only a few lines on it.
  function fit(article) {
    const text = article.firstElementChild;
    const order = [...text.childNodes];
    const length = (scale) => {
      text.append(...order);
      article.style.setProperty("--scale", scale);
      return floatFigures(article);
    };
    const natural = length(1);
    if (natural < 1 || natural % 1 > 0.3) return;
    if (![0.94, 0.88].some((scale) => length(scale) < Math.floor(natural))) length(1);
  }

  async function prepare() {
    document.body.getBoundingClientRect(); // so that the fonts are asked for
    await document.fonts.ready;
    shrink();
    all("article").forEach(fit);
    return all("img").filter((image) => !image.naturalWidth).map(({ src }) => `${src} is missing`);
  }

  // Fills in the page numbers, and says whether any has changed.
  function number(pages) {
    const stale = all(".page").filter((span) => span.textContent !== String(pages[span.dataset.of]));
    for (const span of stale) {
      if (!pages[span.dataset.of]) throw new Error(`${span.dataset.of} is on no page`);
      span.textContent = pages[span.dataset.of];
    }
    return stale.length > 0;
  }

  globalThis.volume = { prepare, number };
}
