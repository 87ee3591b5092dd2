// The forms of the project, the defaults and a loop. Which fields a method has comes from the service.

import { byId, fill, h } from "./dom.js";
import { cards, fieldFor, fieldsOf, section, slotAt, strangers } from "./fields.js";
import { methodOf, renamer, roleOf } from "./layout.js";
import { loopActions } from "./loops.js";
import { memberRows, plantForm } from "./plant.js";
import { loops, show, state, together } from "./store.js";
import { asText, isTable, isTables, listed, own } from "./values.js";

const HEAD = ["tag", "name", "method"];
const USUAL_KEYS = ["catalog", "medium"];
/** The keys that most methods share come first, in one order. */
const LEADING = ["medium", "flow", "heat_load", "serves", "flow_min", "t_supply", "t_return", "temperature"];
const USUAL_DETAILS = [
  "name",
  "code",
  "title",
  "organization",
  "city",
  "date",
  "stage",
  "pressure_basis",
  "signatures",
  "specification",
];
const SERVES = { key: "serves", title: "Обслуживаемые контуры", form: "list", short: true, required: true, item: {} };
const USUAL_DEFAULTS = ["medium", "temperature", "t_supply", "t_return", "p_in", "catalog"];

const keysOf = (fields) => fields.map((field) => field.key);
const defaults = () => (isTable(state.data.defaults) ? state.data.defaults : {});
const seriesFor = (kinds) => state.setup.series.filter((series) => series.kinds.some((kind) => kinds.includes(kind)));

/** A field with what only the rest of the case can tell: the series and tags on offer, and a series' options. */
function inContext(field, table, kinds) {
  if (field.key === "catalog") {
    const offer = () => seriesFor(kinds).map(({ id, title }) => ({ value: id, title, note: id }));
    return { ...field, offer, changed: () => show() };
  }
  if (field.key === "serves") {
    const others = () => loops().filter((loop) => loop.tag && loop.tag !== table.tag);
    return {
      ...field,
      offer: () => others().map((loop) => ({ value: loop.tag, title: asText(loop.tag), note: asText(loop.name) })),
    };
  }
  if (field.key === "valve") {
    const isSize = ({ key }) => ["name", "dn", "kvs"].includes(key);
    return { ...field, fields: [...field.fields].sort((a, b) => isSize(b) - isSize(a)) };
  }
  if (field.key === "select") {
    const ids = listed(table.catalog ?? defaults().catalog).map((id) => asText(id).toLowerCase());
    const fields = new Map(field.fields.map((inner) => [inner.key, inner]));
    for (const option of seriesFor(kinds)
      .filter(({ id }) => ids.includes(id))
      .flatMap((series) => series.fields)) {
      const known = fields.get(option.key)?.options ?? [];
      const added = option.options.filter(({ value }) => !known.some((other) => other.value === value));
      fields.set(option.key, { ...option, options: [...known, ...added] });
    }
    return { ...field, fields: [...fields.values()] };
  }
  return field;
}

function unknownKeys(slot, known) {
  const rows = strangers(slot, known);
  return rows.length > 0 && section("Прочие ключи", rows);
}

/** A mode that is off has no flow, and is offered only the `standing` keys: pressures and temperatures. */
function modes(slot, fields, inherited, standing) {
  const list = slotAt([...slot.path, "mode"]);
  const varying = fields.filter(
    ({ key }) => !state.setup.notInMode.includes(key) && !keysOf(state.setup.mode).includes(key),
  );
  const [name, off] = ["name", "off"].map((key) => state.setup.mode.find((field) => field.key === key));
  const offRow = (item) => {
    const plain = slotAt([...item.path, "off"]);
    const set = (value) => {
      plain.set(value);
      show();
    };
    return fieldFor(off, { ...plain, set });
  };
  const isOff = (item) => item.get().off === true;
  const offered = (item) => varying.filter(({ key }) => !isOff(item) || standing.includes(key) || key in item.get());
  const content = (item) => [
    fieldsOf(item, [name]),
    offRow(item),
    fieldsOf(
      { ...item, inherited, origin: "как в контуре", merges: true },
      offered(item).map((field) => ({ ...field, required: false, usual: null })),
      () => false,
      isOff(item) ? "Давления и температуры без расхода" : "Изменить в этом режиме",
    ),
    strangers(item, keysOf([...state.setup.mode, ...varying])),
  ];
  return section(
    "Режимы работы",
    h("p.aside", "Арматура подбирается так, чтобы подойти во всех режимах. В режиме задают только то, что отличается."),
    cards(list, {
      title: "Режим",
      adding: "Добавить режим",
      content,
      blank: (count) => ({ name: `Режим ${count + 1}` }),
    }),
  );
}

function methodRow(slot) {
  const options = state.setup.methods.map(({ id, title, family }) => ({ value: id, title, group: family }));
  const plain = slotAt([...slot.path, "method"]);
  const set = (value) => {
    plain.set(value);
    show();
  };
  return fieldFor(
    {
      key: "method",
      title: "Метод расчёта",
      hint: methodOf(slot.get())?.family,
      form: "choice",
      required: true,
      options,
    },
    { ...plain, set },
  );
}

function tagRow(field, index) {
  const [slot, rename] = [slotAt(["loop", index, "tag"]), renamer(index)];
  return fieldFor(field, { ...slot, set: (tag) => together(slot.path, () => rename(tag)) });
}

/** The network gives such a loop its flow, temperatures, pressures and modes, so it has no fields for them. */
function memberForm(loop, slot, method) {
  const { fields: read, given } = state.setup.plant.roles[roleOf(loop)];
  const links = read.some(({ key }) => key === "system") ? [] : [inContext(SERVES, loop, [])];
  const taken = [...given, ...keysOf([...read, ...links]), ...HEAD];
  const rest = method.fields.filter(({ key }) => !taken.includes(key)).map((field) => inContext(field, loop, [method.kind]));
  const origin = h(
    "p.aside",
    "Расход, температуры, давления и режимы следуют из технических условий. ",
    h("button.add", { id: "to-plant", onclick: () => show({ place: "plant" }) }, "Тепловой пункт"),
  );
  const isUsual = ({ key }) => key === "catalog" || own(defaults(), key) !== undefined;
  return [
    section("Исходные данные", origin, fieldsOf(slot, links), memberRows(loop)),
    section("Арматура", fieldsOf(slot, rest, isUsual, "Другие условия подбора")),
    unknownKeys(slot, [...keysOf([...read, ...links, ...rest]), ...HEAD]),
  ];
}

function loopForm(index) {
  const [loop, slot] = [loops()[index], slotAt(["loop", index], { inherited: defaults(), origin: "общие" })];
  const method = methodOf(loop);
  const head = (name) => (method ?? state.setup.methods[0]).fields.find(({ key }) => key === name);
  const top = h("section.group.wide", tagRow(head("tag"), index), fieldsOf(slot, [head("name")]), methodRow(slot));
  if (!method) return [top, unknownKeys(slot, HEAD)];
  if (roleOf(loop)) return [top, memberForm(loop, slot, method)];

  const fields = method.fields.map((field) => ({
    ...inContext(field, loop, [method.kind]),
    usual: method.starter[field.key],
  }));
  const isUsual = ({ key, required, usual, hint }) =>
    required ||
    usual !== undefined ||
    hint.startsWith("вместо") ||
    own(defaults(), key) !== undefined ||
    USUAL_KEYS.includes(key);
  const rank = (field) => (LEADING.includes(field.key) ? LEADING.indexOf(field.key) : LEADING.length + !isUsual(field));
  fields.sort((a, b) => rank(a) - rank(b));
  const isCommon = ({ key }) => (method.kind ? state.setup.common : HEAD).includes(key);
  const ofValve = fields.filter((field) => isCommon(field) && !HEAD.includes(field.key));
  const hasModes = loop.mode === undefined || isTables(loop.mode);
  return [
    top,
    section(
      "Исходные данные",
      fieldsOf(
        slot,
        fields.filter((field) => !isCommon(field)),
        isUsual,
        "Другие исходные данные",
      ),
    ),
    ofValve.length > 0 && section("Арматура", fieldsOf(slot, ofValve, isUsual, "Другие условия подбора")),
    hasModes && modes(slot, fields, { ...defaults(), ...loop }, method.standing),
    unknownKeys(slot, [...keysOf(fields), ...(hasModes ? ["mode"] : [])]),
  ];
}

function projectForm() {
  const [slot, fields] = [slotAt(["project"]), state.setup.project];
  const tables = ["project", "defaults", "network"].filter((key) => isTable(state.data[key]));
  const known = [
    ...tables,
    ...(isTables(state.data.loop) ? ["loop"] : []),
    ...(state.data.format === 1 ? ["format"] : []),
  ];
  return [
    section(
      "Титульный лист и основная надпись",
      fieldsOf(slot, fields, ({ key }) => USUAL_DETAILS.includes(key), "Другие реквизиты"),
      strangers(slot, keysOf(fields)),
    ),
    unknownKeys(slotAt([]), known),
  ];
}

function defaultsForm() {
  const used = loops().map(methodOf).filter(Boolean);
  const methods = used.length ? [...new Set(used)] : state.setup.methods;
  const kinds = methods.map((method) => method.kind);
  const fields = new Map();
  for (const field of methods.flatMap((method) => method.fields)) {
    if (state.setup.notDefaults.includes(field.key)) continue;
    // One key may mean somewhat different things to the methods, and the default goes to them all.
    const first = fields.get(field.key) ?? {
      ...inContext(field, defaults(), kinds),
      required: false,
      meanings: new Set(),
    };
    const others = [...first.meanings.add(field.title)].slice(1);
    fields.set(
      field.key,
      others.length ? { ...first, hint: `в других методах: ${others.join("; ").toLowerCase()}` } : first,
    );
  }
  const slot = slotAt(["defaults"]);
  return [
    section(
      "Общие данные",
      h("p.aside", "Действуют в каждом контуре, у метода которого есть такая величина, пока контур не задаёт её сам."),
      fieldsOf(slot, [...fields.values()], ({ key }) => USUAL_DEFAULTS.includes(key), "Другие величины"),
    ),
    unknownKeys(slot, [...fields.keys()]),
  ];
}

/** The series are chosen once, in the defaults: each loop takes those of its kind. */
function substationForm() {
  const kinds = Object.keys(state.setup.plant.roles);
  const field = state.setup.methods[0].fields.find(({ key }) => key === "catalog");
  return plantForm(fieldsOf(slotAt(["defaults"]), [inContext(field, defaults(), kinds)]));
}

function unreadable() {
  const button = h("button", { onclick: () => show({ tab: "source" }) }, "Открыть текст");
  return h(
    "div.empty",
    h("p", "В тексте исходных данных есть ошибка записи. Форма откроется, когда она будет исправлена."),
    button,
  );
}

const PARTS = { defaults: defaultsForm, plant: substationForm };
let drawnPlace = null;

export function drawForm() {
  const [form, { place, data, parsed }] = [byId("form"), state];
  const isLoop = parsed && loops()[place] !== undefined;
  fill(byId("loop-actions"), isLoop && state.tab === "form" && loopActions(place));
  if (state.tab !== "form" || !parsed) fill(form);
  else if (!data) fill(form, unreadable());
  else fill(form, h("div.said"), isLoop ? loopForm(place) : (PARTS[place] ?? projectForm)());
  if (drawnPlace !== place) form.scrollTop = 0;
  drawnPlace = place;
}
