// Browsing the valve series.

import { get } from "./api.js";
import { fill, h, marked, table } from "./dom.js";
import { loops, state } from "./store.js";
import { listed } from "./values.js";
import { dialog, moveFocus } from "./widgets.js";

export function browseCatalogs() {
  const [list, detail] = [h("div.list"), h("article", { tabindex: 0, "aria-label": "Данные серии" })];
  const all = state.setup.series;
  const used = listed(loops()[state.place]?.catalog ?? state.data?.defaults?.catalog);
  let chosen = all.find((series) => used.includes(series.id)) ?? all[0];

  const load = async (series) => {
    const content = await get(`api/page/catalogs/${encodeURIComponent(series.id)}`).then(
      ({ lines, tables }) => [
        lines.map((line) => h("p", marked(line))),
        tables.map((item) => [h("h4", marked(item.caption)), table(item)]),
      ],
      (error) => h("p", error.message),
    );
    if (series !== chosen) return;
    fill(detail, h("h3", series.title, " ", h("code", series.id)), content);
    detail.scrollTop = 0;
  };
  const choose = (series) => {
    chosen = series;
    draw();
    load(series);
  };
  const draw = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    const found = all.filter(({ id, title, purpose }) =>
      words.every((word) => `${id} ${title} ${purpose}`.toLowerCase().includes(word)),
    );
    const current = found.includes(chosen) ? chosen : found[0];
    const entry = (series) =>
      h(
        "button",
        {
          id: `series-${series.id}`,
          "aria-current": String(series === chosen),
          tabindex: series === current ? 0 : -1,
          onclick: () => choose(series),
        },
        h("span", h("b", series.title), h("small", series.purpose)),
      );
    fill(list, found.length ? found.map(entry) : h("p.aside", "Ничего не найдено"));
  };
  const search = h("input", {
    type: "search",
    placeholder: "Серия, изготовитель, назначение",
    "aria-label": "Поиск серии",
    oninput: draw,
  });
  list.addEventListener("keydown", (event) => moveFocus(event, [...list.children])?.click());

  dialog(
    "Каталоги арматуры",
    h("div.catalogs", h("nav.sidebar", { "aria-label": "Серии" }, search, list), detail),
    "large",
  );
  choose(chosen);
  list.querySelector("[aria-current=true]").scrollIntoView({ block: "center" });
  search.focus();
}
