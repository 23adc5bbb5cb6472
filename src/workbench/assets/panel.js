// One result that follows the text.

import { Channel, download } from "./api.js";
import { remark, shown } from "./blocks.js";
import { menu } from "./controls.js";
import { html } from "./dom.js";
import { state } from "./state.js";

/** @typedef {import("./blocks.js").Block} Block */

const FORMATS = { svg: "SVG", html: "HTML", tex: "LaTeX", md: "Markdown", txt: "Text" };

/**
 * @typedef {object} Plan
 * @property {string} title
 * @property {string} view
 * @property {() => object} [ask] The request's own fields.
 * @property {Node[]} [controls] What stands beside the title.
 * @property {Node[]} [above] What stands between the title and the result.
 * @property {boolean} [hasGraph] Whether DOT can draw it.
 * @property {(blocks: Block[], data: unknown) => Node[]} [show]
 */

export class Panel {
  #plan;
  #channel = new Channel();
  #asked = "";
  #problem = html("div", { role: "status" });
  #body = html("div", { class: "body" });

  /** @param {Plan} plan */
  constructor(plan) {
    this.#plan = plan;
    const formats = plan.hasGraph ? { ...FORMATS, dot: "DOT" } : FORMATS;
    const save = menu("Download", formats, (format) =>
      download(this.#request(), plan.view, format),
    );
    save.classList.add("end");
    const bar = html("div", { class: "bar" }, [
      html("h2", {}, [plan.title]),
      ...(plan.controls ?? []),
      save,
    ]);
    const attributes = { class: "panel", "data-view": plan.view, "aria-label": plan.title };
    this.element = html("section", attributes, [
      bar,
      ...(plan.above ?? []),
      this.#problem,
      this.#body,
    ]);
  }

  #request() {
    return {
      view: this.#plan.view,
      source: { name: state.name, text: state.text },
      ...this.#plan.ask?.(),
    };
  }

  /** Stops a job whose result nobody is looking at. */
  rest() {
    if (this.element.ariaBusy !== "true") return;
    this.#channel.abort();
    this.#asked = "";
  }

  /** After an error the last good result stays, dimmed. */
  async refresh() {
    const request = this.#request();
    if (this.#asked === (this.#asked = JSON.stringify(request))) return;
    this.element.ariaBusy = "true";
    const reply = await this.#channel.ask(request);
    if (!reply) return;
    const kept = this.#body.hasChildNodes() ? ", so this is its last good result" : "";
    const errors = reply.broken
      ? [{ severity: "note", message: `the text has an error${kept}` }]
      : reply.errors;
    this.#problem.replaceChildren(...(errors ?? []).map((error) => remark(error, "div")));
    this.element.classList.toggle("stale", !reply.blocks);
    if (reply.blocks) {
      this.#body.replaceChildren(
        ...(this.#plan.show?.(reply.blocks, reply.data) ?? reply.blocks.map(shown)),
      );
    }
    this.element.ariaBusy = "false";
  }
}
