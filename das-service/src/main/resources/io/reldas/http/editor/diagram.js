/** The model as boxes and arrows. Each table stands to the right of those it depends on. */

import { html, svg } from "./dom.js";
import { isContainment } from "./tree.js";

/** @import {Model, Property, Type} from "./api.js" */

/** @typedef {{type: Type, fields: Property[], rank: number, x: number, y: number, height: number}} Box */
/** @typedef {{from: Box, to: Box, field: number}} Arrow a field of -1 marks a containment */

const WIDTH = 196;
const TITLE = 32;
const FIELD = 21;
const FIELD_CHARACTERS = 24;
const GAP_X = 72;
const GAP_Y = 26;
const MARGIN = 24;

/** @param {Model} model */
export function drawDiagram(model) {
  /** @type {Map<string | undefined, Box>} */
  const boxes = new Map();
  for (const type of model.types) {
    const fields = type.properties.filter((property) => !isContainment(property));
    boxes.set(type.name, { type, fields, rank: 0, x: 0, y: 0, height: TITLE + fields.length * FIELD + 10 });
  }
  const all = [...boxes.values()];
  const arrows = all.flatMap((box) =>
    box.type.properties.flatMap((property) => {
      const other = boxes.get(property.target);
      if (!other) {
        return [];
      }
      return isContainment(property)
        ? { from: other, to: box, field: -1 }
        : { from: box, to: other, field: box.fields.indexOf(property) };
    }),
  );
  rank(arrows);
  place(all, arrows);
  const width = Math.max(...all.map(({ x }) => x)) + WIDTH + GAP_X / 2;
  const height = Math.max(...all.map(({ y, height }) => y + height)) + MARGIN;
  const picture = svg(
    "svg",
    { width, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "The tables and their keys" },
    svg("g", {}, ...arrows.map(drawArrow)),
    svg("g", {}, ...all.map(drawBox)),
  );
  picture.style.setProperty("--natural-width", `${width}px`);
  return [
    html(
      "p",
      { class: "legend" },
      html("span", { class: "contains" }, "contains"),
      html("span", { class: "refers" }, "refers to"),
    ),
    picture,
  ];
}

/**
 * Containments come first, so that it is a reference that points backwards where keys form a ring.
 * @param {Arrow[]} arrows
 */
function rank(arrows) {
  /** @type {Map<Box, Box[]>} */
  const dependants = new Map();
  /** @type {(box: Box) => Set<Box>} */
  const behind = (box) => {
    const found = new Set([box]);
    found.forEach((next) => dependants.get(next)?.forEach((dependant) => found.add(dependant)));
    return found;
  };
  /** @type {(box: Box, least: number) => void} */
  const push = (box, least) => {
    if (box.rank < least) {
      box.rank = least;
      dependants.get(box)?.forEach((dependant) => push(dependant, least + 1));
    }
  };
  for (const { from, to } of arrows.toSorted((a, b) => a.field - b.field)) {
    if (!behind(from).has(to)) {
      dependants.set(to, [...(dependants.get(to) ?? []), from]);
      push(from, to.rank + 1);
    }
  }
  for (const [box, others] of [...dependants].sort(([a], [b]) => b.rank - a.rank)) {
    box.rank = Math.min(...others.map(({ rank }) => rank)) - 1;
  }
}

/**
 * @param {Box[]} boxes
 * @param {Arrow[]} arrows
 */
function place(boxes, arrows) {
  /** @type {(box: Box) => number} */
  const pull = (box) => {
    const left = arrows.filter(({ from, to }) => from === box && to.rank < box.rank);
    return left.length === 0 ? Number.MAX_VALUE : left.reduce((sum, { to }) => sum + to.y, 0) / left.length;
  };
  for (let rank = 0; rank <= Math.max(...boxes.map((box) => box.rank)); rank++) {
    let y = MARGIN;
    for (const box of boxes.filter((box) => box.rank === rank).sort((a, b) => pull(a) - pull(b))) {
      box.x = 1 + rank * (WIDTH + GAP_X);
      box.y = y;
      y += box.height + GAP_Y;
    }
  }
}

/** @param {Box} box */
function drawBox({ type, fields, x, y, height }) {
  /** @type {(text: string, most: number) => string} */
  const cut = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
  const lines = fields.flatMap((field, index) => {
    const baseline = TITLE + (index + 1) * FIELD - 2;
    const name = cut(field.name, FIELD_CHARACTERS);
    const kind = field.target ?? (field.type === "any" ? "" : (field.type ?? ""));
    const note = name.length + kind.length < FIELD_CHARACTERS ? kind : "";
    return [
      svg("text", { x: 12, y: baseline, class: field.key ? "primary-key" : undefined }, svg("title", {}, field.name), name),
      svg("text", { x: WIDTH - 12, y: baseline, class: "note" }, note),
    ];
  });
  return svg(
    "g",
    { class: "box", transform: `translate(${x} ${y})` },
    svg("rect", { width: WIDTH, height, rx: 8 }),
    svg("path", { class: "title-bar", d: `M0.5 ${TITLE}V8q0-7.5 7.5-7.5H${WIDTH - 8}q7.5 0 7.5 7.5V${TITLE}z` }),
    svg("text", { x: 12, y: 21, class: "title" }, svg("title", {}, type.name), cut(type.name, 20)),
    ...lines,
  );
}

/** @param {Arrow} arrow */
function drawArrow({ from, to, field }) {
  const contains = field < 0;
  const startY = from.y + (contains ? TITLE / 2 : TITLE + field * FIELD + 15);
  const endY = to.y + (contains ? TITLE / 2 : TITLE + 15);
  const leaves = to.rank < from.rank ? -1 : 1;
  const enters = to.rank > from.rank ? -1 : 1;
  const startX = from.x + (leaves > 0 ? WIDTH : 0);
  const endX = to.x + (enters > 0 ? WIDTH : 0);
  const bend = GAP_X * 0.6;
  // An arrow that points backwards passes beneath the boxes.
  const dip = enters < 0 ? Math.max(from.y + from.height, to.y + to.height) + GAP_Y / 2 : undefined;
  const way =
    dip !== undefined && to.rank > from.rank + 1
      ? `C${startX + bend} ${startY} ${startX} ${dip + GAP_Y / 4} ${startX + GAP_X} ${dip + GAP_Y / 4}H${endX - GAP_X}C${endX} ${dip + GAP_Y / 4} `
      : `C${startX + leaves * bend} ${startY} `;
  const tip = contains ? `l${enters * 6} -4l${enters * 6} 4l${-enters * 6} 4z` : `l${enters * 8} -4v8z`;
  return svg(
    "g",
    { class: contains ? "contains" : "refers" },
    svg("path", { class: "wire", d: `M${startX} ${startY}${way}${endX + enters * bend} ${endY} ${endX} ${endY}` }),
    svg("path", { d: `M${endX} ${endY}${tip}` }),
  );
}
