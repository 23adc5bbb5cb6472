// Inputs that are tied to the state, and a stepper.

import { html } from "./dom.js";
import { onChange, state, update } from "./state.js";

/** @typedef {import("./state.js").Key} Key */

/**
 * @template {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} E
 * @param {E} input
 * @param {Key} key
 */
export function bound(input, key) {
  const show = () => {
    if (input.value !== state[key]) input.value = state[key];
  };
  show();
  onChange(show);
  input.addEventListener("input", () => update({ [key]: input.value }));
  return input;
}

/**
 * @param {string} label
 * @param {() => void} action
 */
export function button(label, action) {
  const element = html("button", { type: "button" }, [label]);
  element.addEventListener("click", () => element.ariaDisabled === "true" || action());
  return element;
}

/** @param {Record<string, string>} choices */
function options(choices) {
  return Object.entries(choices).map(([value, name]) => html("option", { value }, [name]));
}

/**
 * @param {string} label
 * @param {Key} key
 * @param {Record<string, string>} choices
 */
export function choice(label, key, choices) {
  return html("label", {}, [
    label,
    bound(html("select", { "aria-label": label }, options(choices)), key),
  ]);
}

/**
 * @param {string} label
 * @param {Key} key
 * @param {string} placeholder
 */
export function field(label, key, placeholder) {
  const input = html("input", {
    type: "text",
    size: 30,
    placeholder,
    spellcheck: false,
    autocapitalize: "off",
  });
  return html("label", {}, [label, bound(input, key)]);
}

/**
 * A list that acts when an entry is picked.
 * @param {string} label
 * @param {Record<string, string>} choices
 * @param {(value: string) => void} action
 */
export function menu(label, choices, action) {
  const select = html("select", { "aria-label": label }, options({ "": `${label}…`, ...choices }));
  // Some browsers pick an entry with every arrow key unless the list is open.
  select.addEventListener("keydown", (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    select.showPicker();
  });
  select.addEventListener("change", () => {
    action(select.value);
    select.value = "";
  });
  return select;
}

/** Moves through the steps 0 to `last`, by buttons or by a slider. */
export class Stepper {
  #slider = html("input", { type: "range", min: 0, max: 0, "aria-label": "Step" });
  #count = html("span", { class: "muted" });
  #backward = [button("First", () => this.go(0)), button("Back", () => this.go(this.step - 1))];
  #forward = [
    button("Next", () => this.go(this.step + 1)),
    button("Last", () => this.go(Infinity)),
  ];
  #show;
  element = html("div", { class: "bar" }, [
    ...this.#backward,
    ...this.#forward,
    this.#slider,
    this.#count,
  ]);

  /** @param {(step: number) => void} show */
  constructor(show) {
    this.#show = show;
    this.#slider.addEventListener("input", () => this.go(this.step));
  }

  get step() {
    return this.#slider.valueAsNumber;
  }

  /**
   * @param {number} last
   * @param {number} step
   */
  reset(last, step) {
    this.#slider.max = String(last);
    this.go(step);
  }

  /** @param {number} wanted */
  go(wanted) {
    const last = Number(this.#slider.max);
    const step = Math.max(0, Math.min(wanted, last));
    this.#slider.value = String(step);
    this.#count.textContent = `step ${step} of ${last}`;
    for (const own of this.#backward) own.ariaDisabled = String(step === 0);
    for (const own of this.#forward) own.ariaDisabled = String(step === last);
    this.#show(step);
  }
}
