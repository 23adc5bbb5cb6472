// Building elements. Strings only ever become text nodes.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {[style: string, text: string][]} Text */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, children = []) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {Text} text
 * @param {"span" | "tspan"} tag
 */
export function spans(text, tag = "span") {
  return text.map(([style, content]) => {
    const shown = [style === "arrow" ? "→" : content];
    return tag === "span" ? html(tag, { class: style }, shown) : svg(tag, { class: style }, shown);
  });
}

/**
 * A frame that scrolls what does not fit, also by keyboard.
 * @param {Child[]} children
 */
export function scrolling(children) {
  return html("div", { class: "scroll", tabindex: 0 }, children);
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} message */
export function notify(message) {
  byId("notice").textContent = message;
}
