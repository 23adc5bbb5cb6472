// The tab LL and LR.

import { choice, field, shownIf, tick } from "./controls.js";
import { main } from "./documents.js";
import { BLANKS, Panel, WITH_GRAPH } from "./panel.js";
import { setting, settings } from "./settings.js";

const PARSERS = {
  "ll 1": "LL(1)",
  "strong 2": "strong LL(2)",
  "ll 2": "LL(2)",
  "strong 3": "strong LL(3)",
  "ll 3": "LL(3)",
  "lr0 0": "LR(0)",
  "slr 1": "SLR(1)",
  "lalr 1": "LALR(1)",
  "lr 1": "LR(1)",
  "lr 2": "LR(2)",
  "lr 3": "LR(3)",
};

export function tablesPanel() {
  const isTopDown = () => /^(ll|strong) /.test(settings.parser);
  return new Panel({
    title: "Parser tables",
    view: "tables",
    downloads: { ...WITH_GRAPH, ...BLANKS },
    ask: () => ({
      method: settings.parser,
      word: main.document.tracedWord || null,
      options: { steps: !!settings.rounds, tokens: settings.tokens },
    }),
    controls: [
      choice("Method", setting("parser"), PARSERS),
      field("Trace", main.field("tracedWord"), "a word, or ε"),
      shownIf(tick("FIRST and FOLLOW by rounds", setting("rounds")), isTopDown),
    ],
  });
}
