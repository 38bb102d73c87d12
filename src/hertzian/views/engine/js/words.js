// The reader's language, as in words.py. English stays the identifier; only what is shown changes.
const known = { messages: new Map(), labels: new Map() };

export function learn(catalogues = {}) {
  for (const [name, entries] of Object.entries(catalogues)) {
    for (const pair of Object.entries(entries)) known[name].set(...pair);
  }
}

// Write the message in the call, as one literal: that is where the catalogue finds it.
export const phrase = (message, values) =>
  (known.messages.get(message) ?? message).replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const named = (label) => known.labels.get(label) ?? label;
