// Searches the passages that search.py wrote. The stemmer and the stop words are Sphinx's.
/* global PASSAGES, hertzian, Stemmer, stopwords */
{
  const { phrase } = hertzian;
  const KINDS = { eq: ["equation 式", phrase("Equation")], figure: ["figure 図", phrase("Figure")], exercise: ["exercise 演習", phrase("Exercise")] };
  const WEIGHTS = { heading: 8, name: 8, text: 2, figure: 2, exercise: 2, code: 0.5, eq: 0 };
  const JAPANESE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
  const JOINT = "[-–\\sの]?";
  const LETTER = "[\\p{sc=Latin}\\p{sc=Greek}]";
  const RUNS = /[\p{sc=Han}々]+|[\p{sc=Katakana}ー]+|\p{sc=Hiragana}+/gu;

  // Accents are optional: "Ampere" finds "Ampère".
  const ACCENTS = { a: "[aàáâä]", e: "[eèéêë]", o: "[oòóôö]", u: "[uùúûü]" };
  function spelling(word) {
    const stem = new Stemmer().stemWord(word);
    const root = word.startsWith(stem) ? stem : stem.slice(0, -1); // "energy" gives "energi"
    const letters = root.replace(/\./g, "\\.").replace(/[aeou]/g, (vowel) => ACCENTS[vowel]);
    return word.length > 2 ? `${letters}${LETTER}*` : `${word}(?!${LETTER})`;
  }

  function pattern(term) {
    if (JAPANESE.test(term)) return term.replace(/ー$/, "ー?").replace(/(?<=[電磁傍方])場/g, "[場界]");
    if (/^[\d.]+$/.test(term)) return `(?<![\\d.])${term.replace(/\./g, "\\.")}(?!\\.?\\d)`;
    const parts = term.split("-");
    return `(?<!${LETTER})${[...parts.slice(0, -1), spelling(parts.at(-1))].join(JOINT)}`;
  }

  // A compound, cut wherever the book does not go on as it does. Scraps would match anything.
  function pieces(run) {
    const book = Object.values(PASSAGES).join();
    const found = [""];
    for (const character of run) {
      if (found.at(-1) && !book.includes(found.at(-1) + character)) found.push("");
      found[found.length - 1] += character;
    }
    const scraps = found.filter((piece) => piece.length < (/\p{sc=Han}/u.test(run) ? 2 : 3));
    return scraps.length > 1 ? run : found;
  }

  // Japanese has no spaces. A phrase is sought whole; failing that, by its runs of kanji or katakana;
  // and failing that, by the pieces of those.
  function readings(query) {
    const apart = query.replace(new RegExp(`(?:${RUNS.source})+`, "gu"), " $& ");
    const spaced = apart.replace(/(?<![\p{L}\d_])([\d.]+)(?=\p{L})/gu, "$1 "); // "13.56MHz"
    const terms = spaced.match(/[\p{L}\d_]+(?:[-.][\p{L}\d_]+)*/gu) ?? [];
    const telling = terms.filter((term) => !stopwords.has(term));
    const whole = telling.length ? telling : terms;
    const runs = whole.flatMap((term) => term.match(RUNS) ?? term).filter((run) => !/\p{sc=Hiragana}/u.test(run));
    const cut = runs.flatMap((run) => (JAPANESE.test(run) ? pieces(run) : run));
    return (JAPANESE.test(query) ? [whole, runs, cut] : [whole]).filter((some) => some.length).map((some) => some.map(pattern));
  }

  const sections = Object.entries(PASSAGES).flatMap(([page, passages]) => {
    const found = [];
    for (const [kind, anchor, text] of passages) {
      if (kind === "heading" || kind === "name") {
        found.push({ page, title: found.length ? `${passages[0][2]} › ${text}` : text, passages: [] });
      }
      found.at(-1)?.passages.push({ kind, anchor, text });
    }
    return found;
  });

  // "(27)" is an equation and "fig. 8.1" a figure; "8.1" may be any of the three kinds.
  function byNumber(query) {
    const [, word, bracket, number] = query.match(/^([a-z]*|[式図]|演習)\.?\s*(\(?)(\d+(?:\.\d+)?)\)?$/) ?? [];
    if (!number) return [];
    const asked = word || (bracket && "eq");
    return Object.entries(KINDS)
      .filter(([, [words]]) => words.split(" ").some((one) => one.startsWith(asked.replace(/^eqn$/, "eq"))))
      .flatMap(([kind, [, name]]) => sections.flatMap(({ page, title, passages }) => passages
        .filter(({ anchor }) => anchor === `${kind}-${number}`)
        .map((hit) => ({ ...hit, page, title: `${name} ${kind === "eq" ? `(${number})` : number} · ${title}` }))));
  }

  // A section must hold every term, and leads to its best passage.
  function byText(sources) {
    const terms = sources.map((source) => new RegExp(source, "giu"));
    const together = new RegExp(sources.join(JOINT), "iu");
    const results = [];
    for (const { page, title, passages } of sections) {
      const hits = passages.filter(({ kind }) => WEIGHTS[kind]).map((passage) => {
        const counts = terms.map((term) => passage.text.match(term)?.length ?? 0);
        const share = counts.filter(Boolean).length / terms.length;
        const often = 1 + Math.log(Math.max(1, ...counts)) / 4;
        const score = WEIGHTS[passage.kind] * share ** 2 * often * (together.test(passage.text) ? 3 : 1);
        return { ...passage, counts, score };
      }).sort((a, b) => b.score - a.score);
      if (terms.every((_, i) => hits.some(({ counts }) => counts[i]))) {
        const lookUp = page === "reference" && (hits[0].kind !== "name" || /[- ]/.test(query)); // a chapter explains better
        const score = hits.reduce((sum, hit, rank) => sum + hit.score / (rank + 1), 0) / (lookUp ? 4 : 1);
        const prose = hits.find(({ kind }) => WEIGHTS[kind] < WEIGHTS.heading);
        results.push({ page, title, score, anchor: hits[0].anchor, text: prose?.text ?? "" });
      }
    }
    // Of two like sections, prefer the one whose chapter has more to say.
    const ofPage = (page) => results.reduce((sum, r) => sum + (r.page === page ? r.score : 0), 0);
    return results.map((r) => ({ ...r, score: r.score + ofPage(r.page) / 10 })).sort((a, b) => b.score - a.score);
  }

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function excerpt(text, sources) {
    const any = new RegExp(`(${sources.join("|")})`, "iu");
    const [stop, lead, most] = /[、。]/.test(text) ? [/[^、。]*$/, 30, 130] : [/\S*$/, 80, 240];
    const from = text.slice(0, Math.max(0, text.search(any) - lead)).search(stop);
    const rest = text.slice(from);
    const shown = (from ? "… " : "") + (rest.length > most ? rest.slice(0, most).replace(stop, "…") : rest);
    return shown.split(any).map((part, i) => (i % 2 ? element("mark", {}, part) : part));
  }

  const typed = new URLSearchParams(location.search).get("q") ?? "";
  for (const box of document.querySelectorAll("input[name=q]")) box.value = typed;
  const query = typed.normalize("NFKC").replace(/[‐–−]/g, "-").trim().toLowerCase();
  if (query) {
    const tries = readings(query).map((sources) => ({ sources, found: byText(sources) }));
    const { sources = [], found = [] } = tries.find((one) => one.found.length) ?? tries[0] ?? {};
    const results = [...byNumber(query), ...found]
      .filter((one, i, all) => i === all.findIndex(({ page, anchor }) => page === one.page && anchor === one.anchor));
    const items = results.map(({ page, anchor, title, text }) => element("li", {},
      element("a", { href: `${page}.html#${anchor}` }, title),
      element("p", { className: "context" }, ...excerpt(text, sources))));
    const count = results.length === 1 ? phrase("One place found.") : phrase("{count} places found.", { count: results.length });
    document.getElementById("search-results").append(
      element("p", { className: "search-summary", role: "status" },
        results.length ? count : phrase("Nothing was found. Try fewer words, or a number such as (27) or 8.1.")),
      element("ul", { className: "search" }, ...items));
  }
}
