// The open project. Its text is the one truth: a form queues edits, and the service applies them to the text.
// The text with its queue is saved on every keystroke, so neither a reload nor a lost connection loses work.

import { post } from "./api.js";
import { listDrafts, loadDraft, rememberOpen, saveDraft, watchDrafts } from "./drafts.js";
import { isTable, isTables, own, put, same, valueAt } from "./values.js";

const PAUSE = 150;
const RETRY = 3000;
const BATCH = 200;
const HISTORY = 200;

export const state = {
  /** The forms, series and examples that the service describes. */
  setup: null,
  id: null,
  name: "",
  text: "",
  edits: [],
  /** The text as data, with the queued edits; null if it is not valid TOML. It lags the text until `parsed`. */
  data: null,
  parsed: false,
  /** The first line of each loop. */
  lines: [],
  /** "project", "defaults", "plant", or the index of a loop. */
  place: "project",
  tab: "form",
  /** The last calculation, and whether a newer one is due. */
  view: null,
  busy: false,
  saved: true,
  failure: null,
};

// "data": the forms must be drawn anew; "text": the text, queue or name changed; "view": a calculation came.
const listeners = { data: [], text: [], view: [], refused: [] };
export const on = (event, listener) => listeners[event].push(listener);
const emit = (...events) => events.forEach((event) => listeners[event].forEach((listener) => listener()));

const past = [];
const future = [];
/** What the last change was to, so that typing in one field is one step of the history. */
let subject = null;
/** While this is set, edits join one step of the history. */
let grouped = false;
/** Grows whenever an answer on its way is no longer about this text. */
let epoch = 0;
let sent = 0;
let timer = null;
let running = null;
let due = false;

export const loops = () => (isTables(state.data?.loop) ? state.data.loop : []);
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

function save() {
  const { id, name, text, edits } = state;
  state.saved = saveDraft({
    id,
    name,
    text,
    edits,
    title: String(state.data?.project?.name ?? ""),
    loops: loops().length,
  });
}

function schedule(delay = PAUSE) {
  due = state.busy = true;
  rememberOpen({ id: state.id, place: state.place, tab: state.tab });
  clearTimeout(timer);
  timer = setTimeout(settle, delay);
}

async function applyEdits() {
  const [began, edits] = [epoch, state.edits.slice(0, BATCH)];
  sent = edits.length;
  const answer = await post("api/page/edit", { text: state.text, edits }).finally(() => (sent = 0));
  if (began !== epoch) return;
  const redraw = !state.parsed || answer.refused > 0;
  Object.assign(state, { text: answer.text, lines: answer.lines, edits: state.edits.slice(edits.length) });
  if (state.edits.length) due = true;
  if (redraw || !state.edits.length) state.data = answer.data;
  if (redraw && state.data) state.edits.forEach(applyLocally);
  state.parsed = true;
  if (state.data && state.place >= loops().length) state.place = loops().length ? loops().length - 1 : "project";
  if (edits.length || answer.data) keep();
  emit("text", ...(redraw ? ["data"] : []), ...(answer.refused ? ["refused"] : []));
}

/** Save, unless the draft already holds just this: saving would wake the other tabs and change its date. */
function keep() {
  const stored = loadDraft(state.id);
  if (stored?.text !== state.text || stored.edits.length || state.edits.length || stored.loops !== loops().length)
    save();
}

async function synchronize() {
  try {
    while (due && state.id) {
      due = false;
      if (state.edits.length || !state.parsed) await applyEdits();
      if (due) continue;
      const loop = typeof state.place === "number" ? state.place : null;
      const view = await post("api/page/view", { text: state.text, loop, plant: state.place === "plant" });
      if (!due) Object.assign(state, { view: { ...view, place: state.place }, busy: false, failure: null });
    }
  } catch (error) {
    state.failure = error;
    due = true;
    if (!error.status || [502, 503].includes(error.status)) schedule(RETRY);
  }
  if (state.id) emit("view");
}

/** Resolves when the text and the result are up to date, or the service has failed. */
export function settle() {
  clearTimeout(timer);
  running ??= synchronize().finally(() => (running = null));
  return running;
}

function remember(about) {
  if (about === null || !same(about, subject)) past.push(snapshot());
  past.splice(0, past.length - HISTORY);
  future.length = 0;
  subject = about;
}

const snapshot = () => ({ text: state.text, edits: [...state.edits], place: state.place });

function replace(content, delay = 0) {
  epoch += 1;
  Object.assign(state, content, { parsed: false });
  schedule(delay);
}

function applyLocally({ action, path, value }) {
  const last = path.at(-1);
  const empty = (index) => (typeof path[index + 1] === "number" ? [] : {});
  const holder = path
    .slice(0, -1)
    .reduce((outer, key, index) => own(outer, key) ?? put(outer, key, empty(index)), state.data);
  if (typeof holder !== "object") return;
  if (action === "copy") holder.splice(last, 0, structuredClone(holder[last]));
  else if (action === "lower") holder.splice(last + 1, 0, ...holder.splice(last, 1));
  else if (action !== "remove") put(holder, last, structuredClone(value));
  else if (Array.isArray(holder)) holder.splice(last, 1);
  else delete holder[last];
}

/** Queue an edit. One that adds, removes or moves an item of a list is a step of its own in the history. */
export function edit(action, path, value) {
  const typing = typeof path.at(-1) === "string";
  const change = { action, path, value };
  if (!grouped) remember(typing ? path : null);
  if (typing && state.edits.length > sent && same(state.edits.at(-1).path, path)) state.edits.pop();
  state.edits.push(change);
  applyLocally(change);
  if (!typing) state.view = null;
  save();
  schedule();
  emit("text");
}

/** Set a key, or with `undefined` remove it, along with a table that it leaves empty. */
export function setValue(path, value) {
  if (value !== undefined) return edit("set", path, value);
  if (valueAt(state.data, path) === undefined) return undefined;
  const outer = path.slice(0, -1);
  const holder = valueAt(state.data, outer);
  const emptied =
    outer.length > 1 && typeof outer.at(-1) === "string" && isTable(holder) && Object.keys(holder).length === 1;
  return emptied ? setValue(outer, undefined) : edit("remove", path);
}

/** The edits that `change` makes are undone as one. So are those of several calls in a row `about` one path. */
export function together(about, change) {
  remember(about);
  grouped = true;
  try {
    change();
  } finally {
    grouped = false;
  }
}

export function setText(text) {
  remember("text");
  replace({ text }, PAUSE);
  save();
  emit("text");
}

export function rename(name) {
  state.name = name;
  save();
  emit("text");
}

/** Draw the forms anew, at another place or tab if given. */
export function show(where = {}) {
  Object.assign(state, where);
  subject = null;
  schedule(0);
  emit("data");
}

function travel(from, to) {
  if (!from.length) return;
  to.push(snapshot());
  subject = null;
  replace({ ...from.pop(), view: null });
  save();
  emit("text");
}

export const undo = () => travel(past, future);
export const redo = () => travel(future, past);

function forgetHistory() {
  past.length = future.length = 0;
  subject = null;
}

/** Open a draft; with `null`, close the project. */
export function open(draft, { place = 0, tab = "form" } = {}) {
  const { id = null, name = "", text = "", edits = [] } = draft ?? {};
  forgetHistory();
  replace({ id, name, text, edits, place, tab, data: null, lines: [], view: null, failure: null, saved: true });
  if (id && !loadDraft(id)) save();
  emit("text", "data");
}

/** An example or a file that is opened twice and never changed is one project. */
export function create(name, text, where) {
  const twin = listDrafts().find((draft) => draft.name === name && draft.text === text && !draft.edits.length);
  open(twin ?? { id: `${Date.now()}-${Math.random().toString(36).slice(2)}`, name, text }, where);
}

watchDrafts((id) => {
  const draft = id === state.id && loadDraft(id);
  // The other tab will apply its own queue; only a finished text is taken over.
  if (!draft || draft.edits.length) return;
  state.name = draft.name;
  if (draft.text !== state.text) {
    forgetHistory();
    replace({ text: draft.text, edits: [] });
  }
  emit("text");
});
