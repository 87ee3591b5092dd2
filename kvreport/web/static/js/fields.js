// A labelled row for each key, and groups of rows for tables, free-key tables and lists of tables.

import { control, idOf, literal } from "./controls.js";
import { byId, capitalized, h, icon, iconButton } from "./dom.js";
import { edit, setValue, show, state } from "./store.js";
import { asToml, isTable, isTables, own, valueAt } from "./values.js";
import { addMenu, ask } from "./widgets.js";

/** The paths of the folds that the user has opened or closed. */
const folds = new Map();

/** `inherited` is what applies while the value is absent, and `origin` says where that comes from. */
export function slotAt(path, inheritance = {}) {
  return { path, get: () => valueAt(state.data, path), set: (value) => setValue(path, value), ...inheritance };
}

/** A mode changes a table entry by entry (`merges`); a loop's own table takes the place of the default one. */
function inside(slot, key, whole = false) {
  const { origin, merges } = slot;
  return slotAt([...slot.path, key], {
    origin,
    merges,
    inherited: whole || merges ? own(slot.inherited, key) : undefined,
  });
}

/** The row or group that stands for a path. */
export const elementAt = (path) => byId("form").querySelector(`[data-path="${CSS.escape(JSON.stringify(path))}"]`);

/** Messages are put into `.said` by their path. */
export const located = (selector, slot, ...content) => h(selector, { "data-path": JSON.stringify(slot.path) }, content);
export const said = (slot) => h("div.said", { id: `${idOf(slot.path)}-said` });
export const section = (title, ...content) => h("section.group", h("h2", title), content);
const named = (field) => [field.title, field.required && h("span.required", { "aria-hidden": "true" }, " *")];
/** Messages and hints name keys as the file does, so each label shows its key. */
const note = (field) => [
  field.key !== field.title && [" ", h("code.key", field.key)],
  field.hint && h("small", field.hint),
];

function row(field, slot, widget = control(field, slot), onremove = null) {
  const label = h("div.label", h("label", { for: idOf(slot.path) }, named(field)), note(field));
  const remove = onremove && iconButton("close", `Удалить: ${field.title}`, () => onremove(element));
  const element = located("div.row", slot, label, h("div.control", widget, remove), said(slot));
  const main = element.querySelector(`[id="${idOf(slot.path)}"]`);
  main.setAttribute("aria-describedby", said(slot).id);
  if (field.required) main.setAttribute("aria-required", "true");
  return element;
}

function removing(slot) {
  return (element) => {
    slot.set(undefined);
    const stops = [...byId("form").querySelectorAll("input, select, button, summary")];
    stops[stops.indexOf(element.querySelector(".control > .icon")) + 1]?.focus();
    element.remove();
  };
}

function fold(path, summary, content, opened = false) {
  const key = JSON.stringify(path);
  const details = h(
    "details",
    { open: folds.get(key) ?? opened },
    h("summary", { id: `${idOf(path)}-fold` }, summary),
    content,
  );
  details.firstChild.addEventListener("click", () => folds.set(key, !details.open));
  return details;
}

function replaced(slot) {
  if (slot.inherited === undefined || slot.merges) return null;
  return h("p.aside", "В общих данных: ", h("code", asToml(slot.inherited)), ". Свои значения заменят их целиком.");
}

/** The keys of a table that no field stands for. They stay in the file until the user removes them. */
export function strangers(slot, known) {
  const keys = isTable(slot.get()) ? Object.keys(slot.get()).filter((key) => !known.includes(key)) : [];
  return keys.map((key) => {
    const [field, inner] = [{ key, title: key }, inside(slot, key)];
    return row(field, inner, literal(field, inner), removing(inner));
  });
}

function rows(field, slot) {
  const known = field.fields.map((inner) => inner.key);
  return [field.fields.map((inner) => fieldFor(inner, inside(slot, inner.key))), strangers(slot, known)];
}

function subtable(field, slot) {
  const summary = [h("span", named(field)), note(field)];
  return located(
    "div.nested",
    slot,
    fold(slot.path, summary, [replaced(slot), rows(field, slot)], field.required || slot.get() !== undefined),
    said(slot),
  );
}

/** A table that may be given by its first key alone, as a medium is by its name. */
function shortTable(field, slot) {
  const [first, ...others] = field.fields;
  const isShort = () => !isTable(slot.get());
  const name = {
    ...slot,
    inherited: isTable(slot.inherited) ? own(slot.inherited, first.key) : slot.inherited,
    get: () => (isShort() ? slot.get() : slot.get()[first.key]),
    set: (value) => (isShort() ? slot : inside(slot, first.key)).set(value),
  };
  const property = (inner) => {
    const plain = inside({ ...slot, merges: slot.merges && name.get() === undefined }, inner.key);
    const set = (value) => {
      // A table that names no medium would mean the default one, unless it is merged into the loop's table.
      const shown = name.get() ?? (slot.merges && isTable(slot.inherited) ? undefined : name.inherited);
      if (value !== undefined && isShort() && shown !== undefined) slot.set({ [first.key]: shown });
      plain.set(value);
    };
    return fieldFor(inner, { ...plain, set });
  };
  const properties = [
    isTable(slot.inherited) && replaced(slot),
    others.map(property),
    strangers(
      slot,
      field.fields.map((inner) => inner.key),
    ),
  ];
  return [
    row({ ...field, form: first.form, default: first.default }, name),
    h("div.nested", fold(slot.path, h("span", `${field.title}: свои свойства`), properties, !isShort())),
  ];
}

function map(field, slot) {
  const options = field.options ?? [];
  const entries = h("div");
  const entry = (key) => {
    const title = options.find((option) => option.value === key)?.title;
    const inner = inside(slot, key);
    const described = { ...field.item, key, title: title ? capitalized(title) : key };
    return described.form === "table"
      ? fieldFor(described, inner)
      : row(described, inner, control(described, inner), removing(inner));
  };
  const isShown = (key) => elementAt([...slot.path, key]);
  const add = (key) => {
    if (!isShown(key)) entries.append(entry(key));
    isShown(key).querySelector("summary, input, select").focus();
  };
  const addOwn = async () => {
    const name = h("input", { required: true, pattern: ".*\\S.*", maxlength: 200 });
    if (await ask(field.title, h("label.stacked", "Название", name), "Добавить")) add(name.value.trim());
  };
  const items = () => [
    ...options
      .filter(({ value }) => !isShown(value))
      .map(({ value, title }) => ({ title: capitalized(title), note: value, choose: () => add(value) })),
    { title: "Своё название…", choose: addOwn },
  ];
  const inherited = slot.merges && isTable(slot.inherited) ? slot.inherited : null;
  const keys = Object.keys({
    ...inherited,
    ...(slot.get() ?? (slot.inherited === undefined && isTable(field.usual) ? field.usual : {})),
  });
  entries.append(...keys.map(entry));
  const adder = addMenu("Добавить", items, { id: idOf(slot.path), "aria-label": `Добавить: ${field.title}` });
  return located(
    "fieldset.map",
    slot,
    h("legend", h("span", named(field)), note(field)),
    replaced(slot),
    entries,
    adder,
    said(slot),
  );
}

/** A list of tables, a card each. `content` draws the rows of one, and `blank` gives a new one. */
export function cards(slot, { title, adding, content, blank = () => ({}) }) {
  const items = slot.get() ?? [];
  const card = (_, index) => {
    const item = slotAt([...slot.path, index]);
    const remove = () => {
      if (items.length > 1) edit("remove", item.path);
      else edit("remove", slot.path);
      show();
      byId(idOf(slot.path)).focus();
    };
    const header = h(
      "header",
      h("h3", `${title} ${index + 1}`),
      iconButton("trash", `Удалить: ${title} ${index + 1}`, remove),
    );
    return located("section.item", item, header, said(item), content(item));
  };
  const add = () => {
    const path = [...slot.path, items.length];
    edit("set", path, blank(items.length));
    show();
    elementAt(path)?.querySelector("input")?.select();
  };
  return located(
    "div.items",
    slot,
    items.map(card),
    h("button.add", { id: idOf(slot.path), onclick: add }, icon("plus"), adding),
    said(slot),
  );
}

export function fieldFor(field, slot) {
  const value = slot.get();
  if (field.form === "table" && field.short && !Array.isArray(value)) return shortTable(field, slot);
  if (value === undefined || isTable(value)) {
    if (field.form === "table") return subtable(field, slot);
    if (field.form === "map") return map(field, slot);
  }
  if (field.form === "list" && field.item.form === "table" && (value === undefined || isTables(value))) {
    const list = cards(slot, { title: "№", adding: "Добавить", content: (item) => rows(field.item, item) });
    return h("fieldset.map", h("legend", h("span", named(field)), note(field)), replaced(slot), list);
  }
  return row(field, slot);
}

/** Rows for the fields of a table. Those neither `usual` nor filled in go under a fold named `more`. */
export function fieldsOf(slot, fields, usual = () => true, more = "") {
  const draw = (field) => fieldFor(field, inside(slot, field.key, true));
  const isShown = (field) => usual(field) || own(slot.get(), field.key) !== undefined;
  const rest = fields.filter((field) => !isShown(field));
  const folded = rest.length > 0 && fold([...slot.path, more], h("span", `${more} (${rest.length})`), rest.map(draw));
  return [fields.filter(isShown).map(draw), folded && h("div.more", folded)];
}
