// Writes copies of fonts that hold only some characters. Standard input has each job as
// [source, target, characters], in JSON, and the target's ending gives the format.
import { readFile, writeFile } from "node:fs/promises";
import { stdin } from "node:process";
import { json } from "node:stream/consumers";
import subsetFont from "subset-font";

for (const [source, target, characters] of await json(stdin)) {
  const options = { targetFormat: target.split(".").at(-1), noLayoutClosure: true };
  await writeFile(target, await subsetFont(await readFile(source), characters, options));
}
