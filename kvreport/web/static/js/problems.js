// The service's messages: at their fields, and as a list that leads to them.

import { badge, byId, capitalized, fill, h } from "./dom.js";
import { elementAt } from "./fields.js";
import { circuits, roleOf } from "./layout.js";
import { showLine } from "./source.js";
import { loops, show, state } from "./store.js";
import { asText, isTable, same, valueAt } from "./values.js";

/** The form that a path belongs to. */
export function placeOf({ path }) {
  if (path[0] === "loop" && typeof path[1] === "number") return path[1];
  if (path[0] === "network") return "plant";
  return path[0] === "defaults" && path.length > 1 ? "defaults" : "project";
}

/** The substation's form shows its loops as well. */
export function concerns(problem, place) {
  const own = placeOf(problem);
  return own === place || (place === "plant" && loops()[own] !== undefined && roleOf(loops()[own]) !== undefined);
}

const lacksSystems = ({ path }) => same(path, ["network"]) && isTable(state.data?.network) && !circuits().length;
const NO_SYSTEMS = "Отметьте системы теплового пункта";

/** A value that is yet to be typed is no mistake, and is not shown as one. */
export const isMissing = ({ path, message }) =>
  lacksSystems({ path }) || (/нужен ключ/.test(message) && state.data !== null && valueAt(state.data, path) === undefined);

/** The innermost row or group that holds the path. */
function holderOf(path) {
  for (let length = path.length; length > 0; length -= 1) {
    const found = elementAt(path.slice(0, length));
    if (found) return [found, length === path.length];
  }
  return [byId("form"), false];
}

/** Beside its field, a message need not name the key. */
function wording(problem, exact) {
  const { message, path } = problem;
  if (lacksSystems(problem)) return NO_SYSTEMS;
  if (exact && isMissing(problem))
    return capitalized(`${message.slice(0, message.indexOf("нужен ключ"))}нужно заполнить`);
  const [keys, ...rest] = message.split(": ");
  return capitalized(exact && rest.length && keys.endsWith(path.at(-1)) ? rest.join(": ") : message);
}

export function markFields() {
  const form = byId("form");
  for (const element of form.querySelectorAll(".said")) fill(element);
  for (const element of form.querySelectorAll("[data-said]")) element.removeAttribute("data-said");
  for (const element of form.querySelectorAll("[aria-invalid]")) element.removeAttribute("aria-invalid");
  if (!state.view || !state.data) return;
  const { problems, doubts } = state.view;
  for (const problem of [...doubts, ...problems].filter(
    (found) => found.path.length && concerns(found, state.place),
  )) {
    const [holder, exact] = holderOf(problem.path);
    const kind = doubts.includes(problem) ? "doubt" : isMissing(problem) ? "missing" : "error";
    holder.querySelector(":scope > .said")?.append(h(`p.${kind}`, wording(problem, exact)));
    if (holder.matches(".row")) holder.dataset.said = kind;
    if (holder.matches(".row") && kind !== "doubt")
      holder.querySelector("input, select")?.setAttribute("aria-invalid", "true");
    for (let fold = holder.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
}

function reveal(problem) {
  if (state.tab === "source" || !state.data) {
    show({ tab: "source" });
    showLine(problem.line ?? 1, true);
    return;
  }
  if (!concerns(problem, state.place) || !holderOf(problem.path)[1]) show({ place: placeOf(problem) });
  const holder = lacksSystems(problem) ? byId("form").querySelector(".ticks") : holderOf(problem.path)[0];
  holder.querySelector("input, select, button.add")?.focus();
  holder.scrollIntoView({ block: "center" });
}

function entry(problem, index) {
  const place = placeOf(problem);
  const names = { project: "Проект", defaults: "Общие данные", plant: "Тепловой пункт" };
  const where = [state.data && (names[place] ?? asText(loops()[place]?.tag)), problem.line && `строка ${problem.line}`];
  const missing = isMissing(problem) && /^(.*?)нужен ключ \S+ \((.+?)\)(?:, например|$)/.exec(problem.message);
  const text =
    missing && state.tab === "form"
      ? `${missing[1]}нужно заполнить поле «${capitalized(missing[2].split(/[;:]/)[0])}»`
      : problem.message;
  const told = lacksSystems(problem) && state.tab === "form" ? NO_SYSTEMS : text;
  const sign = isMissing(problem) ? badge("skipped", "Не заполнено") : badge("invalid", "Ошибка");
  const button = h(
    "button",
    { id: `problem-${index}`, onclick: () => reveal(problem) },
    sign,
    h("span", capitalized(told)),
    h("small", where.filter(Boolean).join(", ")),
  );
  return h("li", button);
}

export const problemList = (problems) => h("ul.problems", problems.map(entry));
