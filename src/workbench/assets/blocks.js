// Showing the server's blocks.

import { button } from "./controls.js";
import { html, spans, svg } from "./dom.js";

/** @typedef {import("./dom.js").Text} Text */
/** @typedef {[number, number]} Point */
/**
 * @typedef {{kind: "label", at: Point, centred: boolean, text: Text}
 *   | {kind: "path" | "tip", data: string}
 *   | {kind: "backing", at: Point, size: Point}
 *   | {kind: "frame", at: Point, size: Point, radius: number, marked: boolean, node: number | null}
 * } Shape
 */
/**
 * @typedef {{kind: "heading" | "paragraph", text: Text}
 *   | {kind: "lines", rows: Text[], total: number}
 *   | {kind: "rules", rows: [Text, Text[], number][], total: number}
 *   | {kind: "table", header: Text[], rows: Text[][][], total: number}
 *   | {kind: "scene", size: Point, shapes: Shape[]}
 * } Block
 */

// A long table is built this many rows at a time, when they are asked for.
const PAGE = 100;
const MARGIN = 8;

/**
 * @template Row
 * @param {{kind: string, rows: Row[], total: number, header?: Text[]}} block
 * @param {(row: Row) => import("./dom.js").Child[][]} cells
 */
function paged({ kind, rows, total, header = [] }, cells) {
  const body = html("tbody");
  const rest = html("span", { class: "muted" });
  const more = button("Show more", extend);
  const footer = html("div", { class: "bar" }, [more, rest]);
  function extend() {
    for (const row of rows.slice(body.rows.length, body.rows.length + PAGE)) {
      body.append(
        html(
          "tr",
          {},
          cells(row).map((cell) => html("td", {}, cell)),
        ),
      );
    }
    more.hidden = body.rows.length === rows.length;
    footer.hidden = body.rows.length === total;
    rest.textContent = `${total - body.rows.length} more rows${more.hidden ? " are in the download" : ""}`;
  }
  extend();
  const heads = header.map((head) => html("th", { scope: "col" }, spans(head)));
  const head = heads.length > 0 && html("thead", {}, [html("tr", {}, heads)]);
  return html("div", { class: "scroll" }, [html("table", { class: kind }, [head, body]), footer]);
}

/** @param {[Text, Text[], number]} rule */
function ruleCells([left, rights, total]) {
  const muted = (/** @type {string} */ text) => html("span", { class: "muted" }, [text]);
  const alternatives = rights.flatMap((right, at) => [
    at > 0 && muted("\u00a0|\u00a0"),
    html("span", {}, spans(right)),
  ]);
  const more = total > rights.length && muted(`\u00a0and ${total - rights.length} more`);
  return [spans(left), [muted("→")], [...alternatives, more]];
}

/** @param {Shape} shape */
function drawn(shape) {
  switch (shape.kind) {
    case "label": {
      const anchor = shape.centred ? "middle" : "start";
      return svg(
        "text",
        { x: shape.at[0], y: shape.at[1] + 5, "text-anchor": anchor },
        spans(shape.text, "tspan"),
      );
    }
    case "backing": {
      const [[x, y], [width, height]] = [shape.at, shape.size];
      return svg("rect", { x, y, width, height, class: "backing" });
    }
    case "frame": {
      const [[x, y], [width, height]] = [shape.at, shape.size];
      const kind = shape.marked ? "frame marked" : "frame";
      return svg("rect", {
        x,
        y,
        width,
        height,
        rx: shape.radius,
        class: kind,
        "data-node": shape.node ?? "",
      });
    }
    default:
      return svg("path", { d: shape.data, class: shape.kind });
  }
}

/**
 * A picture shrinks a little to fit, and scrolls past that.
 * @param {{size: Point, shapes: Shape[]}} scene
 */
function picture({ size, shapes }) {
  const [width, height] = [size[0] + 2 * MARGIN, size[1] + 2 * MARGIN];
  const element = svg(
    "svg",
    { viewBox: `${-MARGIN} ${-MARGIN} ${width} ${height}` },
    shapes.map(drawn),
  );
  element.style.width = `clamp(${0.7 * width}px, 100%, ${width}px)`;
  return html("div", { class: "scroll picture" }, [element]);
}

/** @param {Block} block */
export function shown(block) {
  switch (block.kind) {
    case "heading":
      return html("h3", {}, spans(block.text));
    case "paragraph":
      return html("p", {}, spans(block.text));
    case "lines":
      return paged(block, (line) => [spans(line)]);
    case "rules":
      return paged(block, ruleCells);
    case "table":
      return paged(block, (row) =>
        row.map((cell) => cell.map((line) => html("div", {}, spans(line)))),
      );
    case "scene":
      return picture(block);
  }
}

/**
 * @param {import("./api.js").Diagnostic} diagnostic
 * @param {"button" | "div"} tag
 */
export function remark({ severity, message, help, line }, tag) {
  const head = html("strong", {}, [line ? `${severity} in line ${line}: ` : `${severity}: `]);
  return html(tag, { class: `remark ${severity}` }, [
    head,
    message,
    help && html("small", {}, [help]),
  ]);
}
