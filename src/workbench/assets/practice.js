// The Practice tab: one exercise at a time.

import { choice, shownIf } from "./controls.js";
import { cykExercise } from "./practice-cyk.js";
import { derivationExercise } from "./practice-derivation.js";
import { stageExercise } from "./practice-stage.js";
import { setting, settings } from "./settings.js";

const NAMES = {
  derive: "derive a word",
  cyk: "fill in a CYK table",
  stage: "do a stage of the CNF",
};

export function practicePanels() {
  const exercises = { derive: derivationExercise, cyk: cykExercise, stage: stageExercise };
  return Object.entries(exercises).map(([name, exercise]) => {
    const chooser = choice("Exercise", setting("exercise"), NAMES);
    // Each panel has the list, so the keyboard goes on in the next one's.
    chooser.addEventListener("input", () => {
      const lists = [...document.querySelectorAll("select")].filter(
        (it) => it.ariaLabel === "Exercise",
      );
      lists.find((list) => list.checkVisibility())?.focus();
    });
    const panel = exercise(chooser);
    shownIf(
      panel.element,
      () => (settings.exercise in NAMES ? settings.exercise : "derive") === name,
    );
    return panel;
  });
}
