// Wires the parts of the page to the state of the open project.

import { get } from "./api.js";
import { browseCatalogs } from "./catalogs.js";
import { byId, fill, icon } from "./dom.js";
import { loadDraft, recallOpen, watchDrafts } from "./drafts.js";
import { acceptFiles, chooseFile, download } from "./files.js";
import { drawForm } from "./forms.js";
import { markFields } from "./problems.js";
import { drawResult } from "./result.js";
import { drawSidebar } from "./sidebar.js";
import { drawSource, followCaret, showPlace } from "./source.js";
import { drawStart } from "./start.js";
import { canRedo, canUndo, on, open, redo, rename, setValue, show, state, undo } from "./store.js";
import { ask, tabs, tell } from "./widgets.js";

const TITLE = document.title;
const UNSAVED =
  "Браузер не смог сохранить проект: его хранилище заполнено или запрещено. Скачайте данные, прежде чем закрыть страницу.";

const markTab = tabs(byId("editor-tabs"), (tab) => show({ tab }));

function complain(message) {
  byId("trouble").hidden = !message;
  if (byId("trouble").textContent !== message) fill(byId("trouble"), message);
}

function drawStatus() {
  const kept = state.saved ? " Всё введённое сохранено в браузере; результат пока не обновляется." : "";
  complain([state.failure && `${state.failure.message}.${kept}`, !state.saved && UNSAVED].filter(Boolean).join(" "));
  document.title = state.id ? `${state.name} — kvreport` : TITLE;
  if (byId("name").value !== state.name) byId("name").value = state.name;
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  byId("detail").value = state.data?.project?.detail === "brief" ? "brief" : "full";
  byId("detail").disabled = !state.parsed || !state.data;
  // A form drawn from an older text must not queue edits for this one.
  byId("form").inert = byId("loop-actions").inert = !state.parsed;
}

function drawAll() {
  document.body.classList.toggle("working", Boolean(state.id));
  byId("start").hidden = Boolean(state.id);
  byId("work").hidden = !state.id;
  drawStatus();
  if (!state.id) return drawStart();
  markTab(state.tab);
  byId("work").dataset.tab = state.tab;
  byId("form").hidden = state.tab !== "form";
  byId("source").hidden = state.tab !== "source";
  for (const draw of [drawSidebar, drawForm, markFields, drawSource, showPlace, drawResult]) draw();
  return undefined;
}

/** By the key's place, not its letter, so that a Russian layout works too. */
function shortcut(event) {
  if (document.querySelector("dialog")) return null;
  if (event.code === "F6" && state.id) return () => nextPane(event.shiftKey ? -1 : 1);
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return null;
  if (event.code === "KeyO") return chooseFile;
  if (!state.id) return null;
  if (event.code === "KeyS") return () => download("toml");
  if (event.target.matches("input, textarea")) return null;
  return { KeyZ: event.shiftKey ? redo : undo, KeyY: redo }[event.code];
}

function nextPane(step) {
  const panes = [...byId("work").children];
  const pane = panes.at((panes.findIndex((element) => element.contains(document.activeElement)) + step) % panes.length);
  const stops = pane.querySelectorAll("[aria-current=true], #form input, textarea, #outcome");
  [...stops].find((element) => element.offsetParent)?.focus();
}

async function leave() {
  if (state.saved || (await ask("Закрыть проект?", UNSAVED, "Закрыть без сохранения"))) open(null);
}

function wire() {
  on("data", drawAll);
  on("text", () => [drawStatus, drawSource, drawResult].forEach((draw) => draw()));
  on("view", () =>
    [drawStatus, drawSidebar, markFields, drawSource, drawResult, followCaret].forEach((draw) => draw()),
  );
  on("refused", () =>
    tell(
      "Правка не внесена",
      "Её не удалось записать в текст, не затронув остального. Внесите её на вкладке «Текст TOML».",
    ),
  );
  for (const [id, action] of Object.entries({ home: leave, open: chooseFile, catalogs: browseCatalogs, undo, redo })) {
    byId(id).addEventListener("click", () => action());
  }
  for (const name of ["undo", "redo"]) byId(name).append(icon(name));
  for (const button of document.querySelectorAll("[data-download]"))
    button.addEventListener("click", () => download(button.dataset.download));
  byId("name").addEventListener("input", ({ target }) => rename(target.value));
  byId("detail").addEventListener("change", ({ target }) => {
    setValue(["project", "detail"], target.value);
    show();
  });
  addEventListener("keydown", (event) => {
    const action = shortcut(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  addEventListener("beforeunload", (event) => state.saved || event.preventDefault());
  watchDrafts(() => state.id || drawStart());
  acceptFiles();
}

try {
  state.setup = await get("api/page/setup");
  wire();
  const last = recallOpen();
  open(last?.id ? loadDraft(last.id) : null, last ?? {});
} catch (error) {
  complain(`Страница не загрузилась. ${error.message}.`);
}
