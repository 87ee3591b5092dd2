// The first screen: a new project, a file, an example, or a project kept in this browser.

import { byId, counted, fill, h, iconButton } from "./dom.js";
import { deleteDraft, listDrafts } from "./drafts.js";
import { chooseFile, downloadBlank, stemOf } from "./files.js";
import { create, open, state } from "./store.js";
import { ask } from "./widgets.js";

const EMPTY = "format = 1\n\n[project]\n";
const MOMENT = new Intl.DateTimeFormat("ru", { dateStyle: "long", timeStyle: "short" });

const loopCount = (count) => counted(count, "контур", "контура", "контуров");
const tile = (title, text, onclick, kind = "") => h(`button.tile${kind}`, { onclick }, h("b", title), h("small", text));

function draftRow(draft) {
  const title = draft.title || draft.name || "Без названия";
  const remove = async () => {
    const warning = h(
      "p",
      `Проект «${title}» хранится только в этом браузере. Если он не скачан, восстановить его будет нельзя.`,
    );
    if (!(await ask("Удалить проект?", warning, "Удалить"))) return;
    deleteDraft(draft.id);
    drawStart();
  };
  const facts = `${draft.name}.toml · ${loopCount(draft.loops)} · ${MOMENT.format(draft.saved)}`;
  return h(
    "li",
    h("button", { onclick: () => open(draft) }, h("b", title), h("small", facts)),
    iconButton("trash", `Удалить проект ${title}`, remove),
  );
}

export function drawStart() {
  const { examples, plant, version } = state.setup;
  const drafts = listDrafts();
  const example = ({ name, title, tags, text, place }) =>
    tile(title, `${loopCount(tags.length)}: ${tags.join(", ")}`, () => create(stemOf(name), text, { place }));
  fill(
    byId("start"),
    h("h1", "Расчёт и подбор регулирующей арматуры"),
    h(
      "p.intro",
      "Опишите тепловой пункт или отдельные контуры — программа определит Kv, подберёт клапаны и регуляторы по каталогу, проверит их и выпустит расчётную записку.",
    ),
    h("h2", "Начать"),
    h(
      "div.tiles",
      tile(
        "ИТП по техническим условиям",
        "Введите условия сети и нагрузки — получите схему, все клапаны и регуляторы",
        () => create("ИТП", plant.blank, { place: "plant" }),
        ".leading",
      ),
      tile("Пустой проект", "Добавляйте контуры и заполняйте формы", () =>
        create("Проект", EMPTY, { place: "project" }),
      ),
      tile(
        "Открыть файл",
        "Исходные данные .toml или таблица контуров .xlsx. Файл можно перетащить в это окно",
        chooseFile,
        ".drop",
      ),
      tile("Бланк для Excel", "Скачайте таблицу, заполните по строке на контур и откройте её здесь", downloadBlank),
    ),
    examples.length > 0 && [h("h2", "Примеры"), h("div.tiles", examples.map(example))],
    drafts.length > 0 && [h("h2", "Проекты в этом браузере"), h("ul.drafts", drafts.map(draftRow))],
    h(
      "footer",
      `kvreport ${version} · Служба не хранит данные: проекты остаются в вашем браузере · `,
      h("a", { href: "docs" }, "HTTP API"),
    ),
  );
}
