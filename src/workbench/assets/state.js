// Everything that the user has entered. It survives a reload, and fits into a link.

import { notify } from "./dom.js";

const KEY = "cykada workbench";

export const state = {
  name: "arithmetic.cfg",
  text: "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  otherName: "second.cfg",
  otherText: "E -> E + E | E * E | ( E ) | id\n",
  // What an example, a file or a link last replaced.
  previousName: "",
  previousText: "",
  words: "id + id * id\n(id + id) * id\nid + * id\n",
  word: "id + id * id",
  tracedWord: "",
  tab: "Grammar",
  normalForm: "cnf",
  treeStyle: "tree",
  construction: "top-down",
  parser: "lalr 1",
  theme: "",
};

/** @typedef {keyof typeof state} Key */

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  try {
    localStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    notify("The browser cannot store this much, so a reload would lose it.");
  }
  for (const listener of listeners) listener();
}

/**
 * Takes the known fields of a stored or linked state, and nothing else.
 * @param {string} json
 */
function parsed(json) {
  const fields = Object.entries(JSON.parse(json) ?? {});
  return Object.fromEntries(
    fields.filter(([k, v]) => Object.hasOwn(state, k) && typeof v === "string"),
  );
}

/**
 * @param {BlobPart} content
 * @param {CompressionStream | DecompressionStream} stream
 */
function piped(content, stream) {
  return new Response(new Blob([content]).stream().pipeThrough(stream));
}

export async function link() {
  const shared = JSON.stringify({
    ...state,
    previousName: undefined,
    previousText: undefined,
    theme: undefined,
  });
  const packed = await piped(shared, new CompressionStream("deflate")).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  return `${location.origin}/#${btoa(binary)}`;
}

export function restore() {
  try {
    Object.assign(state, parsed(localStorage.getItem(KEY) ?? "{}"));
  } catch {
    notify("The stored work could not be read.");
  }
}

/** Takes over what the address carries, and clears it so that a reload keeps later edits. */
export async function followLink() {
  if (!location.hash) return;
  try {
    const bytes = Uint8Array.from(atob(location.hash.slice(1)), (c) => c.charCodeAt(0));
    const linked = parsed(await piped(bytes, new DecompressionStream("deflate")).text());
    update({ ...linked, previousName: state.name, previousText: state.text });
  } catch {
    notify("The link is damaged.");
  }
  history.replaceState(null, "", "/");
}
