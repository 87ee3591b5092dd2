// The result pane: a loop's valve, checks, charts and formulas, or the summary of the project.

import { badge, byId, capitalized, counted, fill, h, marked, table } from "./dom.js";
import { applyCure, methodOf } from "./layout.js";
import { offerUndo } from "./loops.js";
import { concerns, isMissing, problemList } from "./problems.js";
import { loops, show, state, together } from "./store.js";
import { asText, same } from "./values.js";
import { tabs } from "./widgets.js";

const SEVERITY = ["failed", "warning", "ok", "skipped"];
const outcome = byId("outcome");

let tab = "checks";
/** What the pane holds, so that it is not drawn again for nothing and keeps its scroll. */
let drawn = {};

const markTab = tabs(byId("result-tabs"), (chosen) => {
  tab = chosen;
  outcome.scrollTop = 0;
  drawResult();
});

/** The service escapes the text in its drawings, and the content security policy would stop a script anyway. */
function drawing(item, label) {
  if (item.error) return h("p.aside", item.error);
  const svg = new DOMParser().parseFromString(item.svg, "image/svg+xml").documentElement;
  svg.classList.add("drawing");
  if (label) {
    svg.setAttribute("role", "img");
    svg.setAttribute("aria-label", label.map(([text]) => text).join(""));
  }
  return svg;
}

const figure = (item, caption) => h("figure", drawing(item, item.title), h("figcaption", marked(caption)));

const ITEMS = {
  heading: (item) => h("h3", marked(item.text)),
  prose: (item) => h(`p.${item.style}`, marked(item.text)),
  formula: (item) => h("div.formula", drawing(item)),
  table: (item) => [h("p.caption", marked(item.caption)), table(item)],
  figure: (item) => figure(item, item.caption),
};

function note({ sections }) {
  return h(
    "article.sheet",
    sections.map(({ title, items }) => [h("h2", marked(title)), items.map((item) => ITEMS[item.kind](item))]),
  );
}

const modeALine = ([text, style]) => [text.replace(/;\s(?=в\sрежим)/g, ";\n"), style];

function checksAndCharts({ checks, sections }) {
  const ordered = [...checks].sort((a, b) => SEVERITY.indexOf(a.status) - SEVERITY.indexOf(b.status));
  const row = (check) =>
    h(
      `li.${check.status}`,
      badge(check.status, check.word),
      h("b", marked(check.title)),
      h(
        "span",
        check.status === "skipped" && `${check.word}. `,
        check.condition.length > 0 && h("span.condition", marked(check.condition.map(modeALine))),
        marked(check.comment),
        check.requirement.length > 0 && [" Требование к поставщику: ", marked(check.requirement), "."],
      ),
    );
  return [
    h("ul.checks", ordered.map(row)),
    sections[0].items.filter((item) => item.chart).map((item) => figure(item, item.title)),
  ];
}

function card(loop, detail) {
  const fact = (name, value, title) => h("div", { title }, h("dt", name), h("dd", value));
  const facts = [
    detail.dn && fact("DN", detail.dn, "Номинальный диаметр"),
    detail.kvs && fact("Kvs", `${asText(detail.kvs)} м³/ч`, "Условная пропускная способность"),
    detail.figures.map(({ label, amount, title }) => fact(label, marked(amount), capitalized(title))),
  ];
  const subject = [
    asText(loop.tag),
    asText(loop.name) || methodOf(loop)?.title,
    detail.mode && `определяющий режим: ${detail.mode}`,
  ];
  return h(
    `div.card.${detail.status}`,
    h("p", subject.filter(Boolean).join(" · ")),
    h(
      "div.verdict",
      h(
        "h2",
        detail.designation ??
          (detail.kvs
            ? "Арматура вне каталога"
            : detail.status === "failed"
              ? "Арматура не выбрана"
              : "Серия не задана"),
      ),
      h("span.pill", detail.verdict),
    ),
    h("dl", facts),
    detail.requirements.length > 0 &&
      h(
        "p.requirements",
        "Поставщик должен подтвердить: ",
        detail.requirements.map((text, index) => [index > 0 && "; ", marked(text)]),
        ".",
      ),
  );
}

const notice = (kind, title, text) => h(`div.card.${kind}`, h("div.verdict", h("h2", title)), text && h("p", text));

function obstacles(problems) {
  const own = problems.filter((problem) => concerns(problem, state.place));
  const listed = own.length ? own : problems;
  if (listed.every(isMissing))
    return [
      notice("idle", "Заполните исходные данные", "Расчёт появится, как только их будет достаточно."),
      problemList(listed),
    ];
  const why =
    own.length || !state.data
      ? "Расчёт появится, как только они будут исправлены."
      : "Этот контур зависит от данных, в которых есть ошибки.";
  return [notice("failed", "В исходных данных есть ошибки", why), problemList(listed)];
}

/** `places` are those of its rows' loops. */
function summaryTable(rows, places, briefs) {
  const opening = (row) => ({
    class: `pick ${briefs[places[row]].status}`,
    onclick: () => show({ place: places[row] }),
  });
  return h("div.summary", table(rows, opening));
}

function cure({ text, changes }, index) {
  const onclick = () => {
    if (state.busy) return;
    together(null, () => applyCure(changes));
    show();
    offerUndo("Решение внесено в исходные данные.");
  };
  return h("div.cure", h("p", marked(text)), h("button", { id: `cure-${index}`, onclick }, "Применить"));
}

const schemes = (items) => items.map((item) => figure(item, item.title));

/** While figures are lacking or wrong, the scheme is still drawn, without them. */
function substation(view) {
  const { plant, sketch } = view;
  if (!plant) {
    const started = state.data?.network !== undefined || view.problems.some((own) => concerns(own, "plant"));
    const [head, list] = started || !state.data ? obstacles(view.problems) : [notice("idle", "Заполните технические условия")];
    return [head, [schemes(sketch), list]];
  }
  const head = h(
    `div.card.${plant.status}`,
    h("div.verdict", h("h2", "Тепловой пункт"), h("span.pill", plant.verdict)),
    h("p", marked(plant.conclusion)),
  );
  if (tab === "note") return [head, note(plant)];
  return [
    head,
    [
      plant.cures.map(cure),
      schemes(plant.sections[0].items.filter((item) => item.kind === "figure" && !item.chart)),
      summaryTable(plant.summary, plant.places, view.loops),
      checksAndCharts(plant),
    ],
  ];
}

function summary({ summary: rows, loops: briefs, problems }) {
  const places = Object.keys(briefs).map(Number);
  const count = (status) => Object.values(briefs).filter((brief) => brief.status === status).length;
  const totals = {
    "без замечаний": count("ok"),
    "с замечаниями": count("warning"),
    "не принято": count("failed"),
    "не рассчитано": loops().length - places.length,
  };
  const text = Object.entries(totals)
    .filter(([, total]) => total)
    .map(([name, total]) => `${name}: ${total}`)
    .join(" · ");
  const status = count("failed") || problems.length ? "failed" : count("warning") ? "warning" : "ok";
  return [
    notice(status, `В проекте ${counted(loops().length, "контур", "контура", "контуров")}`, capitalized(text)),
    [rows && summaryTable(rows, places, briefs), problems.length > 0 && problemList(problems)],
  ];
}

/** A result is never shown beside data that it does not come from: while a loop has errors, they take its place. */
function content(view) {
  if (state.place === "plant") return substation(view);
  if (state.data && !loops().length) {
    const others = view.problems.filter((problem) => problem.path.length);
    return [
      notice("idle", "Контуров пока нет", "Нажмите «Добавить контур» слева и выберите метод расчёта."),
      problemList(others),
    ];
  }
  if (view.detail)
    return [card(loops()[state.place], view.detail), tab === "note" ? note(view.detail) : checksAndCharts(view.detail)];
  return typeof state.place === "number" || !state.data ? obstacles(view.problems) : summary(view);
}

export function drawResult() {
  const { view, place } = state;
  byId("result").setAttribute("aria-busy", state.busy);
  markTab(tab);
  if (state.busy || view?.place !== place) {
    if (drawn.id !== state.id) [byId("card"), outcome].forEach((element) => fill(element));
    return;
  }
  const now = { id: state.id, place, tab, view, editor: state.tab, loop: structuredClone(loops()[place]) };
  if (same(now, drawn)) return;
  if (drawn.place !== place) outcome.scrollTop = 0;
  drawn = now;
  const [head, body] = content(view);
  byId("result-bar").hidden = !(place === "plant" ? view.plant : view.detail);
  fill(byId("card"), head);
  fill(outcome, body);
  const spoken = [...head.querySelectorAll(".verdict > *")].map((part) => part.textContent).join(". ");
  if (byId("spoken").textContent !== spoken) fill(byId("spoken"), spoken);
}
