/** The page: choosing a view, and the commands that join the grid, the dialogs and the session. */

import { Problem, credentials, request } from "./api.js";
import { rowName } from "./cells.js";
import { choose } from "./conflicts.js";
import { drawDiagram } from "./diagram.js";
import { ask, askToken, pick, review, showShortcuts } from "./dialogs.js";
import { button, byId, counted, html } from "./dom.js";
import { member } from "./exact.js";
import { Grid } from "./grid.js";
import { showPending } from "./pending.js";
import { Session } from "./session.js";
import { captionOf, keyOf } from "./tree.js";

/** @import {Members, Value} from "./exact.js" */
/** @import {Model, Property, View} from "./api.js" */
/** @import {Row} from "./tree.js" */

/** The address and the graph that this tab was on, so that a reload keeps pending changes. */
const RESUME = "das.graph";
const NOTICE_MILLIS = 5000;

/** @type {Model} */ let model;
/** @type {Session | undefined} */ let session;
let tasks = 0;
let noticeTimer = 0;

const filter = /** @type {HTMLInputElement} */ (byId("filter"));

const grid = new Grid(byId("grid"), {
  set: (row, column, value) => onGraph((graph) => graph.set(row, column, value)),
  refer: (row, column) => onGraph((graph) => refer(graph, row, column)),
  add: (table) => onGraph(async (graph) => reveal(await graph.add(table))),
  move: (row) => onGraph((graph) => move(graph, row)),
  remove: (row) => onGraph((graph) => graph.remove(row)),
  revert: (row) => onGraph((graph) => graph.revert(row.change)),
  report,
});

/**
 * An error stays until it is clicked away or replaced.
 * @param {string} text
 * @param {"done" | "error"} tone
 */
function notify(text, tone = "done") {
  const notice = byId("notice");
  clearTimeout(noticeTimer);
  notice.replaceChildren(
    html("div", { class: tone }, html("span", {}, text), button({ "aria-label": "Dismiss" }, "×", () => notice.replaceChildren())),
  );
  if (tone === "done") {
    noticeTimer = setTimeout(() => notice.replaceChildren(), NOTICE_MILLIS);
  }
}

/** @param {unknown} failure */
function report(failure) {
  notify(failure instanceof Error ? failure.message : String(failure), "error");
}

/** @param {() => Promise<unknown>} work */
async function run(work) {
  if (tasks++ === 0) {
    byId("notice").replaceChildren();
  }
  document.body.setAttribute("aria-busy", "true");
  await work().catch(report);
  document.body.setAttribute("aria-busy", String(--tasks > 0));
}

/** @param {(graph: Session) => Promise<unknown>} work */
function onGraph(work) {
  return run(async () => session && work(session));
}

/** @param {Row | undefined} row */
function reveal(row) {
  if (row) {
    showTab("data");
    grid.reveal(row);
  }
}

/** @param {Row} row */
function label(row) {
  return [rowName(row.table.kind.type.name, keyOf(row)), captionOf(row)].filter(Boolean).join(" · ");
}

/**
 * @param {Session} graph
 * @param {Row} row
 * @param {Property} column
 */
async function refer(graph, row, column) {
  const candidates = graph.tree?.kinds.get(column.target ?? "")?.rows.filter(({ path }) => path) ?? [];
  const options = candidates.flatMap((target) => {
    const key = Object.values(keyOf(target.table.kind.type.inheritsKey ? (target.table.owner ?? target) : target));
    const held = column.references === undefined ? key[0] : member(target.data, column.references);
    /** @type {Value} */
    const value = target.data.$id ? { $ref: target.data.$id } : (held ?? null);
    return value === null ? [] : [{ label: label(target), value }];
  });
  const value = await pick(`Set ${column.name}`, [...options, { label: "nothing (null)", value: null }]);
  if (value !== undefined) {
    await graph.set(row, column, value);
  }
}

/**
 * @param {Session} graph
 * @param {Row} row
 */
async function move(graph, row) {
  /** @type {(owner: Row | null) => boolean} */
  const isInside = (owner) => owner !== null && (owner.id === row.id || isInside(owner.table.owner));
  const places = [...(graph.tree?.tables.values() ?? [])].filter(
    (table) =>
      table.kind.type === row.table.kind.type &&
      table.id !== row.table.id &&
      !isInside(table.owner) &&
      (table.property.kind === "list" || table.rows.every(({ path }) => !path)),
  );
  const table = await pick(
    `Move ${label(row)} to`,
    places.map((place) => ({ label: place.owner ? label(place.owner) : "the top level", value: place })),
  );
  if (table) {
    await graph.move(row, table);
    reveal(graph.tree?.rows.get(row.id));
  }
}

/**
 * Rebases, asking about conflicts until none is left; false if the user backs out.
 * @param {Session} graph
 */
async function merge(graph) {
  /** @type {Members} */
  const choices = {};
  for (;;) {
    try {
      await graph.rebase(choices);
      return true;
    } catch (failure) {
      if (!(failure instanceof Problem) || !failure.conflicts) {
        throw failure;
      }
      const more = await choose(failure.conflicts);
      if (!more) {
        return false;
      }
      Object.assign(choices, more);
    }
  }
}

/** @param {Session} graph */
async function save(graph) {
  for (let merged = false; ; merged = true) {
    const statements = await graph.plan();
    if (graph.changes.length === 0) {
      notify(merged ? "Merged. Nothing is left to save." : "There is nothing to save.");
      return;
    }
    if (!(await review(statements, merged))) {
      return;
    }
    try {
      const { inserted, updated, deleted } = await graph.apply();
      const counts = Object.entries({ inserted, updated, deleted }).filter(([, rows]) => rows > 0);
      notify(counts.length > 0 ? `Saved: ${counts.map(([verb, rows]) => `${rows} ${verb}`).join(", ")}.` : "Saved.");
      return;
    } catch (failure) {
      if (!(failure instanceof Problem) || !failure.conflicts) {
        throw failure;
      }
    }
    if (!(await merge(graph))) {
      return;
    }
  }
}

function showState() {
  const changes = session?.changes ?? [];
  const enabled = { save: changes.length > 0, discard: changes.length > 0, undo: session?.canUndo, refresh: session };
  Object.entries(enabled).forEach(([id, on]) => byId(id).toggleAttribute("disabled", !on));
  byId("pending-count").textContent = changes.length.toLocaleString("en");
  const kinds = [...(session?.tree?.kinds.values() ?? [])].filter(({ rows }) => rows.length > 0);
  const readOnly = session && Object.keys(session.view.write).length === 0 ? " · read-only" : "";
  byId("status").textContent = session?.tree
    ? `${counted(session.tree.size, "row")} in ${counted(kinds.length, "table")}${readOnly}`
    : "";
  showPending(byId("pending"), session?.tree, {
    reveal: (change) => reveal(session?.tree?.changed.get(change)),
    revert: (change) => onGraph((graph) => graph.revert(change)),
  });
}

/** @param {"data" | "model"} tab */
function showTab(tab) {
  byId("show-data").setAttribute("aria-pressed", String(tab === "data"));
  byId("show-model").setAttribute("aria-pressed", String(tab === "model"));
  byId("grid").hidden = byId("data-tools").hidden = tab !== "data";
  byId("diagram").hidden = tab !== "model";
  if (tab === "model" && !byId("diagram").hasChildNodes()) {
    byId("diagram").append(...drawDiagram(model));
  }
}

/**
 * @param {View} view
 * @param {Record<string, string>} params
 */
function showHeading(view, params) {
  document.title = `${view.name} · Relational DAS`;
  byId("title").textContent = view.name;
  byId("description").textContent = view.description;
  for (const link of byId("views").children) {
    link.setAttribute("aria-current", String(link.textContent === view.name));
  }
  const form = /** @type {HTMLFormElement} */ (byId("params"));
  const inputs = view.params.map(({ name, type, required, default: fallback }) =>
    html("input", { "data-name": name, required, placeholder: type, value: params[name] ?? fallback ?? "" }),
  );
  form.hidden = inputs.length === 0;
  form.replaceChildren(
    ...inputs.map((input) => html("label", {}, input.dataset.name, input)),
    html("button", { type: "submit" }, "Load"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const given = inputs.filter(({ value }) => value !== "").map((input) => [input.dataset.name, input.value]);
    run(() => open(view, Object.fromEntries(given)));
  };
  inputs.find((input) => !input.checkValidity())?.focus();
}

/**
 * @param {View} view
 * @param {Record<string, string>} params
 */
async function open(view, params) {
  await session?.settled();
  const note = `${counted(session?.changes.length ?? 0, "change")} in ${session?.view.name} will be lost.`;
  if (session?.changes.length && !(await ask({ id: "leave", title: "Discard your changes?", note, accept: "Discard" }))) {
    return;
  }
  if (session) {
    session.drop();
    session = undefined;
    sessionStorage.removeItem(RESUME);
  }
  const address = `#${encodeURIComponent(view.name)}?${new URLSearchParams(params)}`.replace(/\?$/, "");
  history.replaceState(null, "", address);
  filter.value = "";
  grid.filter("");
  grid.reset();
  showState();
  showTab("data");
  showHeading(view, params);
  if (view.params.some(({ name, required }) => required && !Object.hasOwn(params, name))) {
    return;
  }
  const opened = (await resume(view, address)) ?? (await Session.load(model, view, params));
  if (session || location.hash !== address) {
    opened.drop();
    return;
  }
  session = opened;
  sessionStorage.setItem(RESUME, JSON.stringify([address, opened.path]));
  opened.onChange = () => {
    grid.show(opened.tree);
    showState();
  };
  grid.reset(opened.tree);
  showState();
  grid.element.focus();
}

/**
 * @param {View} view
 * @param {string} address
 */
async function resume(view, address) {
  const [earlier, path] = /** @type {string[]} */ (JSON.parse(sessionStorage.getItem(RESUME) ?? "[]"));
  if (earlier !== address) {
    return undefined;
  }
  const resumed = new Session(model, view, path);
  try {
    await resumed.reload();
    return resumed;
  } catch (failure) {
    if (failure instanceof Problem && failure.status === 404) {
      notify("Your unsaved changes had been left too long, and are gone.", "error");
      return undefined;
    }
    throw failure;
  }
}

function listen() {
  /** @type {Record<string, () => unknown>} */
  const clicks = {
    save: () => onGraph(save),
    undo: () => onGraph((graph) => graph.undo()),
    discard: () => onGraph((graph) => graph.revert()),
    refresh: () => onGraph(async (graph) => (await merge(graph)) && notify("Up to date.")),
    expand: () => grid.openAll(true),
    collapse: () => grid.openAll(false),
    help: showShortcuts,
    "show-data": () => showTab("data"),
    "show-model": () => showTab("model"),
    "sign-out": () => {
      session?.drop();
      session = undefined;
      sessionStorage.clear();
      location.reload();
    },
  };
  Object.entries(clicks).forEach(([id, action]) => byId(id).addEventListener("click", action));
  filter.addEventListener("input", () => grid.filter(filter.value));
  filter.addEventListener("keydown", (event) => event.key === "Enter" && grid.element.focus());
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    /** @type {Record<string, (() => unknown) | false>} */
    const keys = { s: clicks.save, z: !typing && clicks.undo, f: () => filter.select() };
    const action = (event.ctrlKey || event.metaKey) && !event.altKey && keys[event.key];
    if (action && !document.querySelector("dialog")) {
      event.preventDefault();
      grid.finishEditing();
      action();
    }
  });
  addEventListener("beforeunload", (event) => session?.changes.length && event.preventDefault());
  addEventListener("pagehide", ({ persisted }) => {
    if (session?.changes.length === 0 && tasks === 0 && !persisted) {
      sessionStorage.removeItem(RESUME);
      session.drop();
    }
  });
}

async function start() {
  credentials.renew = async () => (credentials.token = await askToken(credentials.token !== null)) !== null;
  /** @type {{views: View[]}} */
  const { views } = JSON.parse((await request("GET", "views")).text);
  model = JSON.parse((await request("GET", "model")).text);
  byId("sign-out").hidden = credentials.token === null;
  byId("views").append(...views.map((view) => button({ title: view.description }, view.name, () => run(() => open(view, {})))));
  listen();
  const [name, query] = location.hash.slice(1).split("?");
  const named = views.find((view) => encodeURIComponent(view.name) === name);
  if (views.length > 0) {
    await open(named ?? views[0], Object.fromEntries(new URLSearchParams(named && query)));
  }
}

run(start);
