// Which panels each tab has.

import { automatonPanel } from "./automaton.js";
import { ambiguityPanel, comparePanel, operationsPanel } from "./compare.js";
import { gradingPanel } from "./grading.js";
import { grammarPanel, normalFormsPanel, propertiesPanel } from "./grammar.js";
import { practicePanels } from "./practice.js";
import { tablesPanel } from "./tables.js";
import { wordPanels } from "./words.js";

/**
 * @param {() => HTMLElement} secondEditor Makes an editor for the second document.
 * @returns {Record<string, import("./panel.js").Panel[]>}
 */
export function tabs(secondEditor) {
  return {
    Grammar: [propertiesPanel(), grammarPanel()],
    "Normal forms": [normalFormsPanel()],
    Words: wordPanels(),
    Automaton: [automatonPanel()],
    "LL and LR": [tablesPanel()],
    Operations: [operationsPanel(secondEditor())],
    Compare: [comparePanel(secondEditor()), ambiguityPanel()],
    Practice: practicePanels(),
    Grading: [gradingPanel()],
  };
}
