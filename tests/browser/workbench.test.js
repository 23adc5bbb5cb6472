// Walks every view in headless Chromium. CYKADA names the binary, and SCREENSHOTS a folder for pictures.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { chromium } from "playwright-core";

const binary = process.env.CYKADA ?? join(import.meta.dirname, "../../target/release/cykada");
const TABS = ["Grammar", "Normal forms", "Words", "Automaton", "LL and LR", "Compare"];
let server, address, browser, page, problems;

before(async () => {
  server = spawn(binary, ["serve", "--port", "0", "--no-open"]);
  address = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = candidates.find(existsSync) ?? assert.fail("chromium is not on the PATH");
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  server.kill();
});

async function open(url) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 860 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page = await context.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on(
    "request",
    (request) =>
      /^http/.test(request.url()) &&
      !request.url().startsWith(address) &&
      problems.push(request.url()),
  );
  await page.goto(url);
}

beforeEach(async () => {
  problems = [];
  await open(address);
});

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(problems, []);
});

const panel = (view) => page.locator(`[data-view=${view}]`);
const editor = () => page.getByRole("textbox", { name: "Grammar or automaton" });
const tab = (name) => page.getByRole("tab", { name, exact: true }).click();
const press = (view, name) => panel(view).getByRole("button", { name, exact: true }).click();
const example = (name) => page.locator("#source").getByLabel("Examples").selectOption(name);
const sees = (view, text) => panel(view).filter({ hasText: text }).waitFor();

async function settled() {
  await page.waitForTimeout(250);
  await page.waitForFunction(
    () => !document.querySelector("[role=tabpanel]:not([hidden]) [aria-busy=true]"),
  );
}

async function shot(name) {
  await settled();
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

async function downloaded(menu, format) {
  const [file] = await Promise.all([page.waitForEvent("download"), menu.selectOption(format)]);
  return readFileSync(await file.path(), "utf8");
}

test("an error is marked in place, and the last good result stays", async () => {
  await sees("check", "6 productions");
  await editor().fill('S -> 😀 A\nA -> "b\n');
  assert.equal(await page.locator("#source mark.error").textContent(), '"b');
  await sees("check", "last good result");
  await sees("check", "6 productions");
  await shot("error");
  await editor().fill("S -> 😀 A\n");
  assert.equal(await page.locator("#source mark.warning").last().textContent(), "A");
  await sees("check", "1 production,");
});

test("files open in any format and encoding", async () => {
  const buffer = Buffer.from('\ufeffword = 1*"é"\r\n', "utf16le");
  await page
    .locator("#source input[type=file]")
    .setInputFiles({ name: "w.abnf", mimeType: "text/plain", buffer });
  await page.getByText("Read as ABNF").waitFor();
  assert.equal(await editor().inputValue(), 'word = 1*"é"\n');
  assert.match(
    await downloaded(page.locator("#source").getByLabel("Save as"), "gbnf"),
    /^root ::= word/,
  );
  await example("previous text");
  await sees("check", "6 productions");
});

test("normal forms go stage by stage, with reasons", async () => {
  await example("untidy.cfg");
  await tab("Normal forms");
  await press("normal", "4. Remove ε-productions");
  await sees("normal", /from S → A X1 without A/);
  await shot("normal");
  await page.getByLabel("Goal").selectOption("gnf");
  await sees("normal", "Begin at the left corner");
  assert.match(await downloaded(panel("normal").getByLabel("Download"), "tex"), /^\\documentclass/);
});

test("words get verdicts, a table to step through, and trees to page through", async () => {
  await example("baaba.cfg");
  await tab("Words");
  await page.getByLabel("Test words, one a line").fill("baaba\nbb");
  await sees("words", /baabaaccept2.*bbreject0ends too early/);
  await panel("words").getByRole("button", { name: "Show" }).first().click();
  await sees("cyk", "step 15 of 15");
  await shot("words");
  await press("cyk", "First");
  await press("cyk", "Next");
  assert.equal(await page.locator(".triangle .pending").count(), 14);
  await page.getByTitle("start 2, length 3").click();
  await sees("cyk", "a a b is derived by B");
  const titles = (kind) =>
    page.locator(`.triangle .${kind}`).evaluateAll((cells) => cells.map((cell) => cell.title));
  assert.deepEqual(
    [await titles("left"), await titles("right")],
    [["start 2, length 1"], ["start 3, length 2"]],
  );
  await page.keyboard.press("ArrowDown");
  await sees("cyk", "a a is derived by B");
  await sees("trees", "1 of 2");
  await press("trees", "Next");
  await sees("trees", "2 of 2");
  await shot("trees");
  assert.match(await downloaded(panel("trees").getByLabel("Download"), "dot"), /^digraph/);
});

test("a run steps forward and back", async () => {
  await example("wcwr.pda");
  await tab("Automaton");
  await panel("automaton").getByLabel("Word").fill("abcba");
  await settled();
  await sees("automaton", "step 0 of 6");
  await press("automaton", "Last");
  await sees("automaton", "statedone");
  for (let step = 0; step < 3; step++) await press("automaton", "Back");
  await sees("automaton", /statepop.*stack, top firstBAZ/);
  assert.equal(await page.locator("svg .current").count(), 1);
  await shot("automaton");
  assert.match(await downloaded(panel("automaton").getByLabel("Download"), "svg"), /^<svg/);
});

test("tables come with their conflicts and traces", async () => {
  await tab("LL and LR");
  await sees("tables", "is LALR(1), with 12 states");
  await shot("lr");
  await page.getByLabel("Method").selectOption("ll 1");
  await sees("tables", /FIRST and FOLLOW.*Conflict 1.*derivation.*left-recursive/);
  await shot("ll");
  await example("arithmetic-ll.cfg");
  await page.getByLabel("Trace").fill("id + id");
  await sees("tables", /match id.*Accepted/);
  assert.match(
    await downloaded(panel("tables").getByLabel("Download"), "md"),
    /\| FIRST \| FOLLOW \|/,
  );
});

test("two grammars are compared, and ambiguity shows both trees", async () => {
  await example("dangling-else.cfg");
  await tab("Compare");
  await page.getByLabel("Second grammar", { exact: true }).fill("S -> if cond then S | other");
  await sees("compare", "if cond then other else other is only in the first");
  await sees("ambiguity", "has two trees");
  assert.equal(await panel("ambiguity").locator("svg text", { hasText: "else" }).count(), 2);
  await panel("ambiguity").scrollIntoViewIfNeeded();
  await shot("compare");
});

test("a reload loses nothing, and a link carries the grammar", async () => {
  await editor().fill("S -> ü S | ε");
  await tab("Words");
  await page.reload();
  assert.equal(await editor().inputValue(), "S -> ü S | ε");
  await sees("words", "unknown terminal");
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is copied").waitFor();
  await open(await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await editor().inputValue(), "S -> ü S | ε");
});

test("terminals that are HTML stay text in every view", async () => {
  const markup = "<img/src=x/onerror=document.title=1>";
  await editor().fill(`S -> "${markup}" S | S "</svg><i>" | <b>\n<b> -> ε`);
  for (const name of TABS) {
    await tab(name);
    if (name === "Words")
      await panel("cyk").getByLabel("Word", { exact: true }).fill(`${markup} </svg><i>`);
    await page
      .locator("[role=tabpanel]:not([hidden]) .body", { hasText: markup })
      .first()
      .waitFor();
    await settled();
    assert.equal(await page.locator("main img, main i, main b").count(), 0);
  }
  assert.equal(await page.title(), "cykada workbench");
});

test("it works by keyboard, in the dark and on a narrow window", async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.setViewportSize({ width: 380, height: 1100 });
  await page.getByRole("tab", { name: "Grammar" }).focus();
  for (const name of [...TABS.slice(1), TABS[0]]) {
    await page.keyboard.press("ArrowRight");
    await page.getByRole("tab", { name, exact: true, selected: true }).waitFor();
    await shot(`narrow-${name.split(" ")[0]}`);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380, name);
  }
  await page.getByRole("button", { name: "Light or dark" }).press("Enter");
  assert.equal(await background(), light);
});

test("a large grammar puts only a page of each table into the document", async () => {
  const buffer = Buffer.from(
    Array.from({ length: 3000 }, (_, i) => `N${i} -> a N${(i + 1) % 3000} b | id\n`).join(""),
  );
  await page
    .locator("#source input[type=file]")
    .setInputFiles({ name: "large.cfg", mimeType: "text/plain", buffer });
  await sees("check", "2900 more rows");
  await press("check", "Show more");
  await sees("check", "2800 more rows");
  for (const name of TABS) {
    await tab(name);
    await shot(`large-${name.split(" ")[0]}`);
  }
  assert.ok((await page.locator("*").count()) < 20_000);
});
