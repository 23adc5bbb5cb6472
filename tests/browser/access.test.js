// Contrast, keyboard and narrow windows.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { TABS, control, example, page, panel, press, settled, shot, tab } from "./harness.js";

async function violations() {
  await settled();
  await page.evaluate(axe.source);
  const found = await page.evaluate(async () => (await globalThis.axe.run()).violations);
  return found.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 80)}`));
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing in the ${colorScheme} theme`, async () => {
    await page.emulateMedia({ colorScheme });
    for (const name of TABS) {
      await tab(name);
      await settled();
      if (name === "Automaton") await press("automaton", "Last");
      assert.deepEqual(await violations(), [], name);
      await shot(`${colorScheme}-${name.split(" ")[0]}`);
    }
    await tab("Practice");
    await control("derive", "Exercise").selectOption("cyk");
    await press("fill", "Check all");
    assert.deepEqual(await violations(), []);
    await control("fill", "Exercise").selectOption("stage");
    assert.deepEqual(await violations(), []);
    await example("wwr-final.pda");
    await tab("Automaton");
    await control("automaton", "Follow").selectOption("all");
    await settled();
    await press("automaton", "Last");
    assert.deepEqual(await violations(), []);
  });

  test(`the keyboard reaches each tab of a narrow ${colorScheme} window`, async () => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 400, height: 1500 });
    await page.getByRole("tab", { name: "Grammar" }).focus();
    for (const name of [...TABS.slice(1), TABS[0]]) {
      await page.keyboard.press("ArrowRight");
      await page.getByRole("tab", { name, exact: true, selected: true }).waitFor();
      await shot(`narrow-${colorScheme}-${name.split(" ")[0]}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400, name);
    }
  });
}

test("the Show buttons are in sight on a narrow window", async () => {
  await page.setViewportSize({ width: 400, height: 800 });
  await tab("Words");
  const box = await panel("words").getByRole("button", { name: "Show" }).first().boundingBox();
  assert.ok(box.x >= 0 && box.x + box.width <= 400);
});

test("the theme can be switched", async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.getByRole("button", { name: "Light or dark" }).press("Enter");
  assert.equal(await background(), light);
});
