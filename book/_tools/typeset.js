// Reads [tex, display] pairs as JSON, and writes { html } or { error } for each.
import { stdin, stdout } from "node:process";
import { json } from "node:stream/consumers";
import katex from "katex";

const results = (await json(stdin)).map(([tex, displayMode]) => {
  try {
    const html = katex.renderToString(tex, { displayMode, throwOnError: true, strict: "error" });
    return { html: html.replace(/<annotation .*<\/annotation>/s, "") };
  } catch (error) {
    return { error: error.message };
  }
});
stdout.write(JSON.stringify(results));
