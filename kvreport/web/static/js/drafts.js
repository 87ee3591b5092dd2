// Projects kept in this browser. A tab remembers which of them it has open.

const PREFIX = "kvreport.draft.";
const OPEN = "kvreport.open";

/** Storage may be full, forbidden or hold something else. */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export function loadDraft(id) {
  const draft = attempt(() => JSON.parse(localStorage.getItem(PREFIX + id)));
  return typeof draft?.text === "string" && Array.isArray(draft.edits) ? { ...draft, id } : null;
}

/** The latest first. */
export function listDrafts() {
  const ids = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  return ids
    .map((key) => loadDraft(key.slice(PREFIX.length)))
    .filter(Boolean)
    .sort((a, b) => b.saved - a.saved);
}

/** False if it could not be kept. */
export function saveDraft({ id, ...draft }) {
  return attempt(() => localStorage.setItem(PREFIX + id, JSON.stringify({ ...draft, saved: Date.now() }))) !== null;
}

export const deleteDraft = (id) => attempt(() => localStorage.removeItem(PREFIX + id));

export const rememberOpen = (open) => attempt(() => sessionStorage.setItem(OPEN, JSON.stringify(open)));

export const recallOpen = () => attempt(() => JSON.parse(sessionStorage.getItem(OPEN)));

/** Calls back with the id of a draft that another tab has changed. */
export function watchDrafts(changed) {
  addEventListener("storage", ({ key }) => key?.startsWith(PREFIX) && changed(key.slice(PREFIX.length)));
}
