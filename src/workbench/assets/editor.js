// A text area with line numbers, whose errors are marked on a copy of the text behind it.

import { Channel, decode, download } from "./api.js";
import { remark } from "./blocks.js";
import { bound, button, menu } from "./controls.js";
import { html, notify } from "./dom.js";
import { onChange, state, update } from "./state.js";

/** @typedef {import("./api.js").Diagnostic} Diagnostic */
/** @typedef {import("./state.js").Key} Key */
/** @typedef {{name: string, text: string, words: string[]}} Example */

const SAVED_AS = {
  cfg: "Grammar",
  pda: "Automaton",
  jff: "JFLAP",
  y: "Yacc",
  gbnf: "GBNF",
  json: "JSON",
};
const PREVIOUS = "previous text";
const LINE_HEIGHT = 21;

/**
 * The part of the text that a diagnostic marks. Its columns count code points.
 * @param {string[]} lines
 * @param {Diagnostic} diagnostic
 */
function range(lines, { line, column, width }) {
  const before = lines.slice(0, (line ?? 1) - 1).reduce((sum, own) => sum + own.length + 1, 0);
  const characters = Array.from(lines[(line ?? 1) - 1] ?? "");
  // A mark at the end of a line moves onto the last character, to be seen.
  const first = Math.max(0, Math.min((column ?? 1) - 1, characters.length - 1));
  const offset = (/** @type {number} */ count) =>
    before + characters.slice(0, count).join("").length;
  return { start: offset(first), end: offset(first + (width || 1)) };
}

export class Editor {
  /** @type {Key} */
  #nameKey;
  /** @type {Key} */
  #textKey;
  #area;
  #numbers = html("pre");
  #marks = html("pre");
  #remarks = html("div", { class: "remarks", "aria-live": "polite" });
  #channel = new Channel();
  #checked = "";
  #numbered = "";

  /**
   * @param {string} label
   * @param {[Key, Key]} keys Where the name and the text are kept.
   * @param {Example[]} examples
   */
  constructor(label, [nameKey, textKey], examples) {
    [this.#nameKey, this.#textKey] = [nameKey, textKey];
    const attributes = {
      "aria-label": label,
      wrap: "off",
      spellcheck: false,
      autocapitalize: "off",
    };
    this.#area = bound(html("textarea", attributes), textKey);
    this.#area.addEventListener("scroll", () => this.#follow());
    onChange(() => this.#number());
    this.#number();

    const names = Object.fromEntries(
      [...examples.map(({ name }) => name), PREVIOUS].map((name) => [name, name]),
    );
    const picker = html("input", { type: "file", hidden: "" });
    picker.addEventListener("change", () => this.#open(picker));
    const name = html("input", {
      type: "text",
      class: "name",
      "aria-label": "File name, whose extension tells the format",
    });
    const bar = html("div", { class: "bar" }, [
      menu("Examples", names, (picked) =>
        this.#load(examples.find((example) => example.name === picked)),
      ),
      button("Open…", () => picker.click()),
      menu("Save as", SAVED_AS, (format) =>
        download(this.#request(), state[nameKey].replace(/\.[^.]*$/, ""), format),
      ),
      bound(name, nameKey),
      picker,
    ]);
    const hidden = { "aria-hidden": true };
    const paper = html("div", { class: "paper" }, [html("div", hidden, [this.#marks]), this.#area]);
    const sheet = html("div", { class: "sheet" }, [
      html("div", { class: "gutter", ...hidden }, [this.#numbers]),
      paper,
    ]);
    this.element = html("div", { class: "editor" }, [bar, sheet, this.#remarks]);
  }

  #request() {
    return {
      view: "diagnostics",
      source: { name: state[this.#nameKey], text: state[this.#textKey] },
    };
  }

  /** @param {Example} [example] With none, the text that was last replaced comes back. */
  #load({ name, text, words } = { name: state.previousName, text: state.previousText, words: [] }) {
    if (!name && !text) return notify("No text has been replaced yet.");
    const previous = { previousName: state[this.#nameKey], previousText: state[this.#textKey] };
    const tests = this.#textKey === "text" &&
      words.length > 0 && { words: words.join("\n"), word: words[0] };
    update({ [this.#nameKey]: name, [this.#textKey]: text, ...previous, ...tests });
  }

  /** @param {HTMLInputElement} picker */
  async #open(picker) {
    const file = picker.files?.[0];
    if (!file) return;
    const { text, errors, diagnostics } = await decode(file);
    picker.value = "";
    notify((errors ?? diagnostics)?.[0]?.message ?? "");
    if (text !== undefined) this.#load({ name: file.name, text, words: [] });
  }

  #follow() {
    this.#marks.style.translate = `${-this.#area.scrollLeft}px ${-this.#area.scrollTop}px`;
    this.#numbers.style.translate = `0 ${-this.#area.scrollTop}px`;
  }

  #number() {
    const text = state[this.#textKey];
    if (this.#numbered === (this.#numbered = text) && text) return;
    const numbers = text
      .split("\n")
      .map((_, index) => index + 1)
      .join("\n");
    if (this.#numbers.textContent !== numbers) this.#numbers.textContent = numbers;
    this.#marks.replaceChildren();
  }

  async refresh() {
    const request = this.#request();
    if (this.#checked === (this.#checked = JSON.stringify(request)) && this.#marks.hasChildNodes())
      return;
    const reply = await this.#channel.ask(request);
    if (!reply || request.source.text !== state[this.#textKey]) return;
    const diagnostics = reply.errors ?? reply.diagnostics ?? [];
    const format = reply.format
      ? [html("p", { class: "muted" }, [`Read as ${reply.format}.`])]
      : [];
    this.#remarks.replaceChildren(
      ...diagnostics.map((diagnostic) => this.#entry(diagnostic)),
      ...format,
    );
    this.#mark(request.source.text, diagnostics);
  }

  /** @param {Diagnostic} diagnostic */
  #entry(diagnostic) {
    const entry = remark(diagnostic, "button");
    entry.addEventListener("click", () => {
      const { start, end } = range(this.#area.value.split("\n"), diagnostic);
      this.#area.focus();
      this.#area.setSelectionRange(start, end);
      this.#area.scrollTop = ((diagnostic.line ?? 1) - 3) * LINE_HEIGHT;
    });
    return entry;
  }

  /**
   * @param {string} text
   * @param {Diagnostic[]} diagnostics In the order of the text.
   */
  #mark(text, diagnostics) {
    const lines = text.split("\n");
    let done = 0;
    this.#marks.replaceChildren(html("span"));
    for (const diagnostic of diagnostics.filter(({ line }) => line)) {
      const { start, end } = range(lines, diagnostic);
      if (start < done) continue;
      this.#marks.append(
        text.slice(done, start),
        html("mark", { class: diagnostic.severity }, [text.slice(start, end)]),
      );
      done = end;
    }
    this.#follow();
  }
}
