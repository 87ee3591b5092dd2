// The control for one value. A slot is {path, get(), set(value), inherited}: the value's place in the case.

import { fill, h, iconButton } from "./dom.js";
import { edit } from "./store.js";
import { asText, asToml, fromText, listed, splitQuantity } from "./values.js";
import { addMenu } from "./widgets.js";

export const idOf = (path) => `field-${encodeURIComponent(JSON.stringify(path))}`;

/** A number without a unit. */
const BARE = /^[-+−]?[\d\s.,]+(e[-+]?\d+)?$/i;
const TYPED = ["quantity", "number", "count", "share", "text", "date"];

/** A mode's field shows no figure of its loop's: that is in the same form, and may be changed at any moment. */
const inheritance = (slot, shown) => (slot.merges ? slot.origin : `${shown(slot.inherited)} (${slot.origin})`);

/** What an empty field stands for. An example is marked as one, so that it is never taken for a value. */
function placeholder(field, slot, shown = asText) {
  if (slot.merges || slot.inherited !== undefined) return inheritance(slot, shown);
  if (field.default) return `${shown(field.default)} (по умолчанию)`;
  const example = field.example ?? field.sample;
  return example ? `напр. ${shown(example)}` : "";
}

function input(slot, value, hint, oninput) {
  return h("input", {
    id: idOf(slot.path),
    value,
    placeholder: hint,
    autocomplete: "off",
    spellcheck: "false",
    oninput,
  });
}

function typed(field, slot) {
  return input(slot, asText(slot.get()), placeholder(field, slot), ({ target }) =>
    slot.set(fromText(field.form, target.value)),
  );
}

/** A number and its unit. A unit typed after the number wins, and moves into the list when the field is left. */
function quantity(field, slot) {
  const [amount, unit] = splitQuantity(asText(slot.get()));
  const offered = splitQuantity(asText(slot.inherited ?? field.example ?? field.sample))[1];
  const choose = (name) => {
    if (!field.units.includes(name)) units.append(h("option", { value: name }, name || "единица?"));
    units.value = name;
  };
  const store = () => {
    const text = number.value.trim();
    const bare = BARE.test(text);
    units.classList.toggle("overridden", Boolean(text) && !bare);
    // The figure in the placeholder holds only in its own unit.
    number.placeholder = units.value === offered ? hint : "";
    slot.set((bare ? `${text} ${units.value}`.trim() : text) || undefined);
  };
  const hint = placeholder(field, slot, (value) => splitQuantity(asText(value))[0]);
  const number = input(slot, amount, hint, store);
  const options = field.units.map((name) => h("option", { value: name }, name));
  const units = h(
    "select.unit",
    { id: `${number.id}-unit`, "aria-label": `Единица: ${field.title}`, onchange: store },
    options,
  );
  number.addEventListener("change", () => {
    const [typedAmount, typedUnit] = splitQuantity(number.value);
    if (!typedUnit) return;
    number.value = typedAmount;
    units.classList.remove("overridden");
    choose(typedUnit);
  });
  choose(slot.get() === undefined ? offered || field.units[0] : unit);
  if (units.value !== offered) number.placeholder = "";
  return h("div.quantity", number, units);
}

/** One figure, or the lowest and the highest, in one unit. A unit typed after a number wins. */
function range(field, slot) {
  const [[low, unit], [high]] = [0, 1].map((end) => splitQuantity(asText(listed(slot.get())[end])));
  const offered = splitQuantity(asText(listed(field.example)[0]))[1];
  const store = () => {
    const texts = numbers.map((number) => number.value.trim()).filter(Boolean);
    slot.set(collapsed(field, texts.map((text) => (BARE.test(text) ? `${text} ${units.value}`.trim() : text))));
  };
  const numbers = [input(slot, low, "от", store), input({ path: [...slot.path, 1] }, high, "до", store)];
  numbers[1].setAttribute("aria-label", `Наибольшее: ${field.title}`);
  const chosen = slot.get() === undefined ? offered || field.item.units[0] : unit;
  const options = [...new Set([...field.item.units, chosen])].map((name) => h("option", { value: name }, name || "единица?"));
  const units = h(
    "select.unit",
    { id: `${numbers[0].id}-unit`, "aria-label": `Единица: ${field.title}`, onchange: store },
    options,
  );
  units.value = chosen;
  return h("div.quantity.range", numbers, units);
}

/** Ends in different units are left to be typed in full. */
function isRange(field, value) {
  const units = listed(value).map((end) => splitQuantity(asText(end))[1]);
  return field.pair && field.item.form === "quantity" && units.length <= 2 && new Set(units).size <= 1;
}

const FLAGS = [
  { value: true, title: "да" },
  { value: false, title: "нет" },
];

function emptyOption(field, slot, options) {
  const title = (value) => options.find((option) => option.value === value)?.title ?? asText(value);
  if (slot.merges || slot.inherited !== undefined) return inheritance(slot, title);
  return field.default == null ? "не задано" : `${title(field.default)} (по умолчанию)`;
}

function dropDown(field, slot, options, onchange) {
  const select = h("select", { id: idOf(slot.path) }, h("option", emptyOption(field, slot, field.options ?? options)));
  for (const { title, group } of options) {
    if (group && select.lastChild.label !== group) select.append(h("optgroup", { label: group }));
    (group ? select.lastChild : select).append(h("option", title));
  }
  const mark = () => select.classList.toggle("unset", select.selectedIndex === 0);
  select.selectedIndex = 1 + options.findIndex((option) => option.value === slot.get());
  select.addEventListener("change", () => {
    mark();
    onchange(options[select.selectedIndex - 1]);
  });
  mark();
  return select;
}

/** A value that is none of the options is offered too, so that it shows and is not lost. */
function choice(field, slot) {
  const [known, value] = [field.options ?? FLAGS, slot.get()];
  const foreign =
    value === undefined || known.some((option) => option.value === value) ? [] : [{ value, title: asText(value) }];
  return dropDown(field, slot, [...known, ...foreign], (option) => slot.set(option?.value));
}

/** One of the options, or any other text. */
function suggested(field, slot) {
  const isOwn = slot.get() !== undefined && !field.options.some((option) => option.value === slot.get());
  const other = { value: isOwn ? slot.get() : null, title: "ввести своё…" };
  const text = typed({ form: "text" }, { path: [...slot.path, ""], get: slot.get, set: slot.set });
  const select = dropDown(field, slot, [...field.options, other], (option) => {
    text.hidden = option !== other;
    text.value = asText(slot.get());
    if (text.hidden) slot.set(option?.value);
  });
  text.setAttribute("aria-label", `${field.title}: своё значение`);
  text.hidden = !isOwn;
  return h("div.stack", select, text);
}

const collapsed = (field, items) => (items.length > 1 || (items.length && !field.short) ? items : items[0]);

/** Several of `field.offer()`, each {value, title, note}. */
function chips(field, slot) {
  const offer = field.offer ?? (() => field.item.options);
  const title = (value) => offer().find((option) => option.value === value)?.title ?? asText(value);
  const box = h("div.chips");
  const change = (items) => {
    slot.set(collapsed(field, items));
    draw();
    add.focus();
    field.changed?.();
  };
  const rest = () => offer().filter((option) => !listed(slot.get()).includes(option.value));
  const items = () =>
    rest().map((option) => ({ ...option, choose: () => change([...listed(slot.get()), option.value]) }));
  const add = addMenu("Добавить", items, { id: idOf(slot.path) });
  const chip = (value, index, all) =>
    h(
      "span.chip",
      { title: asText(value) },
      h("span", title(value)),
      iconButton("close", `Убрать ${title(value)}`, () => change(all.filter((_, at) => at !== index))),
    );
  const draw = () => {
    const inherited = slot.get() === undefined && slot.inherited !== undefined;
    fill(
      box,
      inherited && h("span.inherited", `${listed(slot.inherited).map(title).join("; ")} (${slot.origin})`),
      listed(slot.get()).map(chip),
      add,
    );
  };
  draw();
  return box;
}

/** A comma parts only whole numbers: elsewhere it is the decimal sign. */
function series(field, slot) {
  const separator = field.item.form === "count" ? /[;,]/ : ";";
  const items = (text) =>
    text
      .split(separator)
      .map((part) => fromText(field.item.form, part))
      .filter((item) => item !== undefined);
  return input(slot, asText(slot.get()), placeholder(field, slot), ({ target }) =>
    slot.set(collapsed(field, items(target.value))),
  );
}

/** Any value, typed as it would be in the file. */
export function literal(field, slot) {
  const oninput = ({ target }) => (target.value.trim() ? edit("write", slot.path, target.value) : slot.set(undefined));
  const control = input(
    slot,
    slot.get() === undefined ? "" : asToml(slot.get()),
    placeholder(field, slot, asToml),
    oninput,
  );
  control.classList.add("code");
  return control;
}

export function control(field, slot) {
  const isPlain = (value) => typeof value !== "object";
  if (["list", "row"].includes(field.form) && listed(slot.get()).every(isPlain)) {
    if (field.offer || field.item.options) return chips(field, slot);
    if (isRange(field, slot.get())) return range(field, slot);
    if (TYPED.includes(field.item.form)) return series(field, slot);
  } else if (isPlain(slot.get())) {
    if (field.form === "quantity") return quantity(field, slot);
    if (field.form === "choice" || field.form === "flag") return choice(field, slot);
    if (TYPED.includes(field.form)) return field.options ? suggested(field, slot) : typed(field, slot);
  }
  return literal(field, slot);
}
