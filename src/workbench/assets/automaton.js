// The Automaton tab: the diagram, and a run that is stepped through.

import { shown } from "./blocks.js";
import { Stepper, choice, field } from "./controls.js";
import { html, spans } from "./dom.js";
import { Panel } from "./panel.js";
import { state } from "./state.js";

/** @typedef {import("./dom.js").Text} Text */
/** @typedef {{state: number, name: string, position: number, stack: string[], height: number, next: Text | null}} Step */
/** @typedef {{isBuilt: boolean, letters: Text[], steps: Step[], verdict: import("./blocks.js").Block[]}} Run */

const METHODS = {
  "top-down": "top-down",
  "bottom-up": "bottom-up",
  sipser: "as in Sipser",
  cnf: "from the CNF",
  greibach: "from the GNF",
};

// The input is shown this far on each side of the head.
const REACH = 14;

/**
 * @param {Run} run
 * @param {Step} step
 */
function configuration({ letters }, { name, position, stack, height, next }) {
  const first = Math.max(0, position - REACH);
  const input = letters.slice(first, position + REACH).map((letter, at) => {
    const kind = first + at < position ? "read" : first + at === position ? "next" : "";
    return html("span", { class: `terminal ${kind}` }, [letter.map(([, text]) => text).join("")]);
  });
  const symbols = stack.map((symbol, at) =>
    html("span", { class: at ? "nonterminal" : "nonterminal next" }, [symbol]),
  );
  const rest =
    height > stack.length ? `and ${height - stack.length} more` : height === 0 && "empty";
  /** @type {Record<string, import("./dom.js").Child[]>} */
  const rows = {
    state: [html("span", { class: "code" }, [name])],
    input: [
      first > 0 && "…",
      ...input,
      position + REACH < letters.length ? "…" : letters.length === 0 && "ε",
    ],
    "stack, top first": [...symbols, rest],
  };
  const tapes = Object.entries(rows).flatMap(([label, cells]) => [
    html("dt", {}, [label]),
    html("dd", { class: "tape" }, cells),
  ]);
  return [...tapes, html("dt", {}, ["next move"]), html("dd", {}, next ? spans(next) : ["none"])];
}

export function automatonPanel() {
  const method = choice("Built", "construction", METHODS);
  return new Panel({
    title: "Automaton",
    view: "automaton",
    hasGraph: true,
    ask: () => ({ word: state.word, method: state.construction }),
    controls: [method, field("Word", "word", "ε")],
    show(blocks, data) {
      const run = /** @type {Run} */ (data);
      const elements = blocks.map(shown);
      const now = html("dl", { class: "configuration", "aria-live": "polite" });
      const stepper = new Stepper((index) => {
        const step = run.steps[index];
        if (!step) return;
        now.replaceChildren(...configuration(run, step));
        for (const frame of elements[0]?.querySelectorAll(".frame") ?? []) {
          frame.classList.toggle("current", frame.getAttribute("data-node") === String(step.state));
        }
      });
      method.hidden = !run.isBuilt;
      stepper.reset(run.steps.length - 1, 0);
      return [...run.verdict.map(shown), stepper.element, now, ...elements];
    },
  });
}
