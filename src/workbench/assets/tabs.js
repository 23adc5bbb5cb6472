// Which panels each tab has.

import { automatonPanel } from "./automaton.js";
import { shown } from "./blocks.js";
import { button, choice, field } from "./controls.js";
import { html } from "./dom.js";
import { Panel } from "./panel.js";
import { state } from "./state.js";
import { wordPanels } from "./words.js";

const FORMS = {
  cnf: "Chomsky normal form",
  textbook: "Chomsky, in textbook order",
  sipser: "Chomsky, as in Sipser",
  hopcroft: "Chomsky, as in Hopcroft",
  smallest: "Chomsky, smallest",
  gnf: "Greibach normal form",
  "gnf-substitution": "Greibach, by substitution",
  "left-recursion": "no left recursion",
  "left-recursion-substitution": "no left recursion, by substitution",
  "left-factor": "left-factored",
};

const PARSERS = {
  "ll 1": "LL(1)",
  "strong 2": "strong LL(2)",
  "ll 2": "LL(2)",
  "ll 3": "LL(3)",
  "lr0 0": "LR(0)",
  "slr 1": "SLR(1)",
  "lalr 1": "LALR(1)",
  "lr 1": "LR(1)",
  "lr 2": "LR(2)",
  "lr 3": "LR(3)",
};

function normalForms() {
  let index = 0;
  const stages = html("div", { class: "bar", role: "group", "aria-label": "Stages" });
  /** @param {number} picked */
  function pick(picked) {
    index = picked;
    panel.refresh();
  }
  const panel = new Panel({
    title: "Normal forms",
    view: "normal",
    ask: () => ({ method: state.normalForm, index }),
    controls: [choice("Goal", "normalForm", FORMS)],
    above: [stages],
    show(blocks, data) {
      const titles = [
        .../** @type {string[]} */ (data).map((title, at) => `${at + 1}. ${title}`),
        "Result",
      ];
      // Buttons that stay the same are kept, and with them the keyboard's focus.
      if (stages.textContent !== titles.join("")) {
        stages.replaceChildren(...titles.map((title, at) => button(title, () => pick(at))));
      }
      [...stages.children].forEach(
        (own, at) => (own.ariaPressed = String(at === Math.min(index, titles.length - 1))),
      );
      return blocks.map(shown);
    },
  });
  return panel;
}

/**
 * @param {HTMLElement} secondEditor
 * @returns {Record<string, Panel[]>}
 */
export function tabs(secondEditor) {
  const tables = new Panel({
    title: "Parser tables",
    view: "tables",
    hasGraph: true,
    ask: () => ({ method: state.parser, word: state.tracedWord || null }),
    controls: [choice("Method", "parser", PARSERS), field("Trace", "tracedWord", "a word, or ε")],
  });
  const compare = new Panel({
    title: "Compare with a second grammar",
    view: "compare",
    hasGraph: true,
    ask: () => ({ other: { name: state.otherName, text: state.otherText } }),
    above: [secondEditor],
  });
  return {
    Grammar: [new Panel({ title: "Properties", view: "check" })],
    "Normal forms": [normalForms()],
    Words: wordPanels(),
    Automaton: [automatonPanel()],
    "LL and LR": [tables],
    Compare: [compare, new Panel({ title: "Ambiguity", view: "ambiguity", hasGraph: true })],
  };
}
