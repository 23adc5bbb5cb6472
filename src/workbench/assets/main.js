// Puts the page together, and refreshes what is in view when the state changes.

import { button } from "./controls.js";
import { byId, html, notify } from "./dom.js";
import { Editor } from "./editor.js";
import { followLink, link, onChange, restore, state, update } from "./state.js";
import { tabs } from "./tabs.js";

const TYPING_PAUSE_MS = 150;

restore();
await followLink();
const examples = await (await fetch("/api/examples")).json();
const editor = new Editor("Grammar or automaton", ["name", "text"], examples);
const second = new Editor("Second grammar", ["otherName", "otherText"], examples);
byId("source").append(editor.element);

const pages = Object.entries(tabs(second.element)).map(([name, panels], index) => {
  const tab = Object.assign(
    button(name, () => update({ tab: name })),
    { role: "tab", id: `tab-${index}` },
  );
  const page = html(
    "div",
    { role: "tabpanel", "aria-labelledby": tab.id },
    panels.map((panel) => panel.element),
  );
  byId("tabs").append(tab);
  byId("pages").append(page);
  return { name, panels, tab, page };
});

const current = () =>
  Math.max(
    0,
    pages.findIndex(({ name }) => name === state.tab),
  );

function arrange() {
  document.documentElement.dataset.theme = state.theme;
  pages.forEach(({ tab, page }, index) => {
    page.hidden = index !== current();
    tab.ariaSelected = String(!page.hidden);
    tab.tabIndex = page.hidden ? -1 : 0;
  });
}

function refresh() {
  editor.refresh();
  if (second.element.checkVisibility()) second.refresh();
  for (const { panels, page } of pages) {
    for (const panel of panels) {
      if (page.hidden) panel.rest();
      else panel.refresh();
    }
  }
}

let pause = 0;
onChange(() => {
  arrange();
  clearTimeout(pause);
  pause = setTimeout(refresh, TYPING_PAUSE_MS);
});

byId("tabs").addEventListener("keydown", ({ key }) => {
  const index = {
    ArrowLeft: current() - 1,
    ArrowRight: (current() + 1) % pages.length,
    Home: 0,
    End: -1,
  }[key];
  const tab = index === undefined ? undefined : pages.at(index)?.tab;
  tab?.focus();
  tab?.click();
});

byId("theme").addEventListener("click", () => {
  const isDark = state.theme
    ? state.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  update({ theme: isDark ? "light" : "dark" });
});

byId("link").addEventListener("click", async () => {
  const address = await link();
  await navigator.clipboard.writeText(address).then(
    () => notify("The link is copied."),
    () => prompt("Copy this link:", address),
  );
});

addEventListener("hashchange", followLink);
arrange();
refresh();
