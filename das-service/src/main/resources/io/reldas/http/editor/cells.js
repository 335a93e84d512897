/** Values to and from the text that people see and type. */

import { html } from "./dom.js";
import { Exact, NUMBER, isObject, parse, stringify } from "./exact.js";

/** @import {Members, Value} from "./exact.js" */
/** @import {Property} from "./api.js" */

const NUMERIC = ["int", "long", "big_integer", "decimal", "float", "double"];
const LONGEST_SHOWN = 300;

/** @param {Value | undefined} value */
export function textOf(value) {
  if (value === undefined || value === null || isObject(value)) {
    return "";
  }
  return typeof value === "string" ? value : stringify(value);
}

/** @param {Value | undefined} value */
export function shown(value) {
  if (value === null || value === "") {
    return html("span", { class: "nothing" }, value === null ? "null" : "empty");
  }
  const text = textOf(value);
  return html("span", {}, text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
}

/**
 * @param {string} type
 * @param {Members} key
 */
export function rowName(type, key) {
  const parts = Object.values(key).map(textOf);
  return parts.every((part) => part === "") ? `new ${type}` : `${type} ${parts.join(", ")}`;
}

/**
 * What typed text means. The service converts text to the column's type, or refuses; the other
 * kinds matter where a column has no fixed type.
 * @param {string} text
 * @param {Property} property
 * @param {Value | undefined} example what the column holds here or elsewhere
 * @returns {Value}
 */
export function valueOf(text, property, example) {
  const type = property.type ?? "any";
  const trimmed = text.trim();
  const open = type === "any";
  if (property.kind === "column" && (type === "string" || (open && typeof (example ?? "") === "string"))) {
    return text;
  }
  if (trimmed === "") {
    return null;
  }
  if (NUMBER.test(trimmed) && (NUMERIC.includes(type) || example instanceof Exact)) {
    return new Exact(trimmed);
  }
  if (/^(true|false)$/i.test(trimmed) && (type === "boolean" || typeof example === "boolean")) {
    return trimmed.toLowerCase() === "true";
  }
  if (trimmed.startsWith("[") && (type === "array" || Array.isArray(example))) {
    return /** @type {Value} */ (parse(trimmed));
  }
  return trimmed;
}
