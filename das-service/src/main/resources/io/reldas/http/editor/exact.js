/** JSON whose numbers keep their text: a JavaScript number would round big keys and decimals. */

/** @typedef {null | boolean | string | Exact | Values | Members} Value */
/** @typedef {Value[]} Values */
/** @typedef {{[member: string]: Value}} Members */

export class Exact {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }
}

export const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/**
 * @param {string} text
 * @returns {unknown}
 */
export function parse(text) {
  /** @type {(key: string, value: unknown, context?: {source: string}) => unknown} */
  const keepSource = (_key, value, context) => {
    if (typeof value !== "number") {
      return value;
    }
    if (!context) {
      throw new Error("This browser would round large numbers. Please use a newer one.");
    }
    return new Exact(context.source);
  };
  return JSON.parse(text, keepSource);
}

/**
 * @param {Value} value
 * @returns {string}
 */
export function stringify(value) {
  if (value instanceof Exact) {
    return value.text;
  }
  if (Array.isArray(value)) {
    return `[${value.map(stringify).join(",")}]`;
  }
  if (value !== null && typeof value === "object") {
    const members = Object.entries(value).map(([name, member]) => `${JSON.stringify(name)}:${stringify(member)}`);
    return `{${members.join(",")}}`;
  }
  return JSON.stringify(value);
}

/**
 * @param {Value | undefined} value
 * @returns {value is Members}
 */
export function isObject(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Exact);
}

/**
 * An object's own member; a column may be named "constructor".
 * @param {Members} object
 * @param {string} name
 */
export function member(object, name) {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}
