/** Requests to the service, and the shapes of its answers. */

import { parse } from "./exact.js";

/** @import {Members, Value} from "./exact.js" */

/**
 * @typedef {object} Property
 * @property {string} name
 * @property {"column" | "reference" | "composite" | "list" | "single"} kind
 * @property {string} [target]
 * @property {string} [references] the target's member that is referred to, unless that is its key
 * @property {string} [type]
 * @property {boolean} [key]
 */
/** @typedef {{name: string, inheritsKey: boolean, properties: Property[]}} Type */
/** @typedef {{root: Property[], types: Type[]}} Model */
/** @typedef {{columns: string[], create: boolean, delete: boolean, move: boolean}} Rights */
/** @typedef {{name: string, type: string, required: boolean, default: string | null}} Parameter */
/** @typedef {{name: string, description: string, params: Parameter[], write: Record<string, Rights>}} View */
/**
 * @typedef {object} Change
 * @property {"created" | "modified" | "deleted"} change
 * @property {string} type
 * @property {Members} key
 * @property {string | null} path
 * @property {string | null} [from]
 * @property {boolean} moved
 * @property {Members} old
 * @property {Members} new
 */
/**
 * @typedef {object} Conflict
 * @property {string} id
 * @property {"changed" | "deleted" | "parent-deleted" | "child-added" | "left-view"} kind
 * @property {Change["change"]} myChange
 * @property {string} type
 * @property {Members} key
 * @property {{name: string, original: Value, mine: Value, theirs: Value, overlapping: boolean}[]} columns
 */
/** @typedef {{sql: string, values: Value[]}} Statement */

const TOKEN = "das.token";

/** A problem document. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {{title?: string, detail?: string, conflicts?: Conflict[]}} body
   */
  constructor(status, body) {
    super(body.detail ?? body.title ?? `The service answered with status ${status}`);
    this.status = status;
    this.conflicts = body.conflicts;
  }
}

export const credentials = {
  get token() {
    return sessionStorage.getItem(TOKEN);
  },
  set token(token) {
    if (token === null) {
      sessionStorage.removeItem(TOKEN);
    } else {
      sessionStorage.setItem(TOKEN, token);
    }
  },

  /** Asks for another token; true if there is one now. */
  renew: async () => false,
};

/**
 * @param {string} method
 * @param {string} path relative to the page, so that a proxy may put the service under a prefix
 * @param {{body?: string, tag?: string, keepalive?: boolean}} [options]
 * @returns {Promise<{text: string, tag: string, location: string}>}
 */
export async function request(method, path, options = {}) {
  const headers = new Headers();
  if (credentials.token) {
    headers.set("Authorization", `Bearer ${credentials.token}`);
  }
  if (options.tag) {
    headers.set("If-Match", options.tag);
  }
  if (options.body) {
    headers.set("Content-Type", method === "PATCH" ? "application/json-patch+json" : "application/json");
  }
  const response = await fetch(path, { method, headers, body: options.body, keepalive: options.keepalive }).catch(() => {
    throw new Error("The service gave no answer, so this may or may not have been done. Refresh to see.");
  });
  const text = await response.text();
  if (response.status === 401 && (await credentials.renew())) {
    return request(method, path, options);
  }
  if (!response.ok) {
    const isProblem = response.headers.get("Content-Type")?.includes("problem+json");
    throw new Problem(response.status, isProblem ? /** @type {object} */ (parse(text)) : {});
  }
  return { text, tag: response.headers.get("ETag") ?? "", location: response.headers.get("Location") ?? "" };
}
