// The tabs Compare and Operations, which take a second document.

import { choice, field, shownIf, tick } from "./controls.js";
import { main, second } from "./documents.js";
import { Panel, WITH_GRAPH } from "./panel.js";
import { setting, settings } from "./settings.js";

const FORMS = {
  "": "any form",
  cnf: "Chomsky normal form",
  gnf: "Greibach normal form",
  unambiguous: "unambiguous",
  ll1: "LL(1)",
  deterministic: "a deterministic automaton",
};

const OPERATIONS = {
  union: "union with the second",
  concat: "followed by the second",
  star: "star",
  reverse: "reversal",
  "intersect pattern": "intersection with a pattern",
  "minus pattern": "without a pattern",
  intersect: "intersection with a regular second",
  minus: "without a regular second",
};

export function requirement() {
  return choice("Require", setting("require"), FORMS);
}

/** @param {HTMLElement} secondEditor */
export function comparePanel(secondEditor) {
  return new Panel({
    title: "Compare with a second grammar",
    view: "compare",
    downloads: WITH_GRAPH,
    ask: () => ({
      other: second.file,
      options: { steps: !!settings.proof, require: settings.require },
    }),
    controls: [requirement(), tick("Show the proof", setting("proof"))],
    above: [secondEditor],
  });
}

export function ambiguityPanel() {
  return new Panel({ title: "Ambiguity", view: "ambiguity", downloads: WITH_GRAPH });
}

/** @param {HTMLElement} secondEditor */
export function operationsPanel(secondEditor) {
  const method = () => settings.operation.replace(" pattern", "");
  const hasPattern = () => settings.operation.endsWith(" pattern");
  const hasSecond = () => !hasPattern() && !["star", "reverse"].includes(method());
  return new Panel({
    title: "Operations on the language",
    view: "combine",
    ask: () => ({
      method: method(),
      other: hasSecond() ? second.file : null,
      options: {
        steps: !!settings.operationSteps,
        pattern: hasPattern() ? main.document.pattern : null,
      },
    }),
    controls: [
      choice("Operation", setting("operation"), OPERATIONS),
      shownIf(field("Pattern", main.field("pattern"), "(aa)*b*"), hasPattern),
      tick("Steps", setting("operationSteps")),
    ],
    above: [shownIf(secondEditor, hasSecond)],
    resultName: method,
  });
}
