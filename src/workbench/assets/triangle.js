// The CYK table, filled cell by cell. Choosing a cell shows its substring and what made it.

import { Stepper } from "./controls.js";
import { html, spans } from "./dom.js";

/** @typedef {import("./dom.js").Text} Text */
/** @typedef {{symbols: string[], pointers: {production: Text, split: number}[], total: number}} Cell */
/** @typedef {{letters: Text[], rows: Cell[][]}} Table */
/** @typedef {{start: number, length: number, cell: Cell, element: HTMLButtonElement}} Place */

const SHOWN_SYMBOLS = 4;

/** @type {Record<string, [start: number, length: number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {string[]} symbols */
function summary(symbols) {
  const more = symbols.length - SHOWN_SYMBOLS;
  return symbols.slice(0, SHOWN_SYMBOLS).join(" ") + (more > 0 ? ` +${more}` : "");
}

export class Triangle {
  /** @type {Place[]} In the order in which CYK fills them. */
  #places = [];
  #letters;
  #table;
  #reasons = html("div", { class: "reasons", "aria-live": "polite" });
  #stepper = new Stepper((filled) => this.#fill(filled));

  /** @param {Table} table */
  constructor(table) {
    this.#table = table;
    const size = table.letters.length;
    /** A cell is two columns wide, so that each row can shift by half a cell. */
    const put = (
      /** @type {HTMLElement} */ element,
      /** @type {number} */ start,
      /** @type {number} */ length,
    ) => {
      element.style.gridArea = `${size - length + 1} / ${2 * start + Math.max(length, 1)} / auto / span 2`;
      return element;
    };
    table.rows.forEach((row, index) =>
      row.forEach((cell, start) => this.#add(start, index + 1, cell)),
    );
    this.#letters = table.letters.map((letter, start) =>
      put(html("div", { class: "letter" }, spans(letter)), start, 0),
    );
    const cells = this.#places.map(({ element, start, length }) => put(element, start, length));
    const grid = html("div", { class: "triangle", role: "group", "aria-label": "Cells" }, [
      ...cells,
      ...this.#letters,
    ]);
    const longest = Math.max(
      2,
      ...[...cells, ...this.#letters].map((own) => own.textContent.length),
    );
    grid.style.gridTemplateColumns = `repeat(${2 * size}, ${Math.min(longest, 14) * 4.3 + 8}px)`;
    const both = html("div", { class: "beside" }, [
      html("div", { class: "scroll" }, [grid]),
      this.#reasons,
    ]);
    this.element = html("div", {}, [this.#stepper.element, both]);
    this.#stepper.reset(this.#places.length, Infinity);
  }

  /**
   * @param {number} start
   * @param {number} length
   * @param {Cell} cell
   */
  #add(start, length, cell) {
    const label = `start ${start + 1}, length ${length}`;
    const element = html("button", { type: "button", class: "nonterminal", title: label }, [
      summary(cell.symbols),
    ]);
    const place = { start, length, cell, element };
    element.addEventListener("click", () => this.#pick(place));
    element.addEventListener("keydown", (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      const next = this.#at(
        Math.min(start + arrow[0], this.#letters.length - length - arrow[1]),
        length + arrow[1],
      );
      next?.element.focus();
      if (next) this.#pick(next);
    });
    this.#places.push(place);
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  #at(start, length) {
    return this.#places.find((place) => place.start === start && place.length === length);
  }

  /** @param {Place} place */
  #pick(place) {
    const filled = this.#places.indexOf(place) + 1;
    if (filled > this.#stepper.step) this.#stepper.go(filled);
    else this.#choose(place);
  }

  /** @param {number} filled */
  #fill(filled) {
    this.#places.forEach(({ element }, index) =>
      element.classList.toggle("pending", index >= filled),
    );
    this.#choose(this.#places[filled - 1]);
  }

  /** @param {Place | undefined} chosen */
  #choose(chosen) {
    for (const place of this.#places) {
      place.element.ariaPressed = String(place === chosen);
      place.element.tabIndex = place === (chosen ?? this.#places[0]) ? 0 : -1;
    }
    const { start = 0, length = 0, cell } = chosen ?? {};
    this.#letters.forEach((own, at) =>
      own.classList.toggle("covered", at >= start && at < start + length),
    );
    this.#highlight(start, length, cell?.pointers.map(({ split }) => split) ?? []);
    if (!cell) return this.#reasons.replaceChildren();

    const derives =
      cell.symbols.length > 0
        ? html("span", { class: "nonterminal" }, [cell.symbols.join(", ")])
        : "nothing";
    const head = html("p", {}, [...this.#part(start, length), " is derived by ", derives]);
    const reasons = cell.pointers.map(({ production, split }) => {
      const left = html("span", { class: "left" }, this.#part(start, split));
      const right = html("span", { class: "right" }, this.#part(start + split, length - split));
      const reason = html("button", { type: "button" }, [
        ...spans(production),
        ...(length > 1 ? [left, right] : []),
      ]);
      for (const type of ["focus", "mouseenter"])
        reason.addEventListener(type, () => this.#highlight(start, length, [split]));
      return reason;
    });
    const more =
      cell.total > reasons.length
        ? [html("p", { class: "muted" }, [`and ${cell.total - reasons.length} more`])]
        : [];
    this.#reasons.replaceChildren(head, ...reasons, ...more);
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  #part(start, length) {
    return this.#table.letters
      .slice(start, start + length)
      .flatMap((letter, at) => [at > 0 && " ", ...spans(letter)]);
  }

  /**
   * @param {number} start
   * @param {number} length
   * @param {number[]} splits
   */
  #highlight(start, length, splits) {
    for (const own of this.#places) {
      const isShorter = own.length < length;
      const endsAlike = own.start + own.length === start + length;
      own.element.classList.toggle(
        "left",
        isShorter && own.start === start && splits.includes(own.length),
      );
      own.element.classList.toggle(
        "right",
        isShorter && endsAlike && splits.includes(length - own.length),
      );
    }
  }
}
