// The Words tab: test words, and for one of them the CYK table and the trees.

import { shown } from "./blocks.js";
import { bound, button, choice, field } from "./controls.js";
import { html } from "./dom.js";
import { Panel } from "./panel.js";
import { onChange, state, update } from "./state.js";
import { Triangle } from "./triangle.js";

function testWords() {
  const lines = () => (state.words ? state.words.replace(/\n$/, "").split("\n") : []);
  const attributes = {
    "aria-label": "Test words, one a line",
    placeholder: "one word a line",
    rows: 3,
    spellcheck: false,
  };
  return new Panel({
    title: "Test words",
    view: "words",
    ask: () => ({ words: lines() }),
    above: [bound(html("textarea", attributes), "words")],
    show(blocks) {
      const words = lines();
      const elements = blocks.map(shown);
      elements[0]?.querySelectorAll("tbody tr").forEach((row, index) => {
        row.append(html("td", {}, [button("Show", () => update({ word: words[index] ?? "" }))]));
      });
      elements[0]
        ?.querySelector("thead tr")
        ?.append(html("th", { "aria-label": "Table and trees" }));
      return elements;
    },
  });
}

function table() {
  return new Panel({
    title: "CYK table",
    view: "cyk",
    ask: () => ({ word: state.word }),
    controls: [field("Word", "word", "ε")],
    show(blocks, data) {
      const cells = /** @type {import("./triangle.js").Table} */ (data);
      return [
        ...(cells.letters.length > 0 ? [new Triangle(cells).element] : []),
        ...blocks.map(shown),
      ];
    },
  });
}

function trees() {
  let index = 0;
  let word = state.word;
  onChange(() => {
    if (word !== (word = state.word)) index = 0;
  });
  const turn = (/** @type {number} */ by) => {
    index += by;
    panel.refresh();
  };
  const [previous, next] = [button("Previous", () => turn(-1)), button("Next", () => turn(1))];
  const count = html("span", { class: "muted", role: "status" });
  const styles = {
    tree: "tree",
    leftmost: "leftmost derivation",
    rightmost: "rightmost derivation",
  };
  const panel = new Panel({
    title: "Trees",
    view: "trees",
    hasGraph: true,
    ask: () => ({ word: state.word, index: Math.max(index, 0), method: state.treeStyle }),
    controls: [previous, next, count, choice("As", "treeStyle", styles)],
    show(blocks, data) {
      const page = /** @type {{index: number, count: string | null, hasNext: boolean}} */ (data);
      index = page.index;
      previous.ariaDisabled = String(index === 0);
      next.ariaDisabled = String(!page.hasNext);
      const all = page.count === "infinite" ? "infinitely many" : (page.count ?? "very many");
      count.textContent = page.count === "0" ? "" : `${index + 1} of ${all}`;
      return blocks.map(shown);
    },
  });
  return panel;
}

export function wordPanels() {
  return [testWords(), table(), trees()];
}
