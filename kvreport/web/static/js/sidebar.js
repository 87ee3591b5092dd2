// The list of the project's parts, with each loop's valve and status.

import { badge, byId, fill, h } from "./dom.js";
import { hasPlant, methodOf } from "./layout.js";
import { addLoop } from "./loops.js";
import { concerns, isMissing } from "./problems.js";
import { loops, show, state } from "./store.js";
import { asText, isTables } from "./values.js";
import { addMenu, moveFocus } from "./widgets.js";

const sidebar = byId("sidebar");
const parts = h("div.parts");
const list = h("div.loops");
const methods = () => [
  ...state.setup.methods.map((method) => ({
    title: method.title,
    note: method.id,
    group: method.family,
    choose: () => addLoop(method),
  })),
  { title: "Система с питанием от тепловой сети", group: "ИТП по техническим условиям", choose: () => show({ place: "plant" }) },
];
const adder = addMenu("Добавить контур", methods, { id: "add-loop" });
sidebar.append(parts, h("h2", "Контуры"), list, adder);

/** Entries are kept and refilled: one replaced between a press and its release would lose the click. */
function update(holder, entries) {
  while (holder.children.length > entries.length) holder.lastChild.remove();
  entries.forEach(({ place, sign, title, note }, index) => {
    const button =
      holder.children[index] ??
      holder.appendChild(h("button", { id: `place-${place}`, onclick: () => show({ place }) }));
    const current = place === state.place;
    if (current && button.tabIndex) button.scrollIntoView({ block: "nearest" });
    button.tabIndex = current ? 0 : -1;
    button.setAttribute("aria-current", current);
    button.title = note ?? "";
    fill(button, h("span", h("b", title), note && h("small", note)), sign);
  });
}

function trouble(place) {
  const problems = state.view?.problems.filter((problem) => problem.path.length && concerns(problem, place)) ?? [];
  if (!problems.length) return null;
  return problems.every(isMissing) ? ["skipped", "Не всё заполнено"] : ["invalid", "Ошибка в данных"];
}

function loopEntry(loop, place) {
  const [brief, fault] = [state.view?.loops[place], trouble(place)];
  const note = fault?.[1] ?? brief?.designation ?? brief?.verdict ?? methodOf(loop)?.title;
  return {
    place,
    title: asText(loop.tag) || "Без позиции",
    note,
    sign: fault ? badge(...fault) : brief && badge(brief.status, brief.verdict),
  };
}

let listedProject = null;

export function drawSidebar() {
  const part = (place, title) => ({ place, title, sign: trouble(place) && badge(...trouble(place)) });
  const entries = [part("project", "Проект"), part("defaults", "Общие данные")];
  if (hasPlant() || state.place === "plant") {
    const [entry, brief] = [part("plant", "Тепловой пункт"), state.view?.plant];
    entries.push({ ...entry, sign: entry.sign ?? (brief && badge(brief.status, brief.verdict)) });
  }
  update(parts, entries);
  // While the text cannot be read, the list stays as it last was.
  if (state.data || listedProject !== state.id) update(list, loops().map(loopEntry));
  listedProject = state.id;
  list.classList.toggle("stale", !state.data || state.failure !== null);
  adder.disabled = !state.parsed || !state.data || !isTables(state.data.loop ?? []);
}

sidebar.addEventListener("keydown", (event) => moveFocus(event, [...parts.children, ...list.children])?.click());
