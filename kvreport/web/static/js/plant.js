// The form of a whole substation: the technical conditions, the systems to tick, and the regulators.

import { idOf } from "./controls.js";
import { capitalized, h, icon, iconButton } from "./dom.js";
import { fieldFor, fieldsOf, located, said, section, slotAt, strangers } from "./fields.js";
import {
  addBackPressure,
  addCircuit,
  addMakeUp,
  addRegulator,
  backPressures,
  circuits,
  makeUps,
  makeUpsOf,
  pathOf,
  regulators,
  removeLoop,
  roleOf,
  systemOf,
} from "./layout.js";
import { offerUndo } from "./loops.js";
import { loops, setValue, show, state, together } from "./store.js";
import { asText, isTable } from "./values.js";

const INLET_LOSSES = { filter: "", meter: "" };
const USUAL_SYSTEM_KEYS = ["t_supply", "t_return", "height", "first_stage", "fills"];
const VALVES = { "two-way": "двухходовой", "three-way": "трёхходовой" };

const plant = () => state.setup.plant;
const defaults = () => (isTable(state.data.defaults) ? state.data.defaults : {});
const keysOf = (fields) => fields.map((field) => field.key);

/** A change of the substation's make-up is one step of the history, and draws the form anew. */
function reshape(change) {
  together(null, change);
  show();
}

/** Each answer of the service brings new objects for the same loops, so a handler finds its loop by the place. */
function tracked(loop) {
  const index = loops().indexOf(loop);
  return () => loops()[index];
}

/** A handler that removes loops. What was typed goes with them, so the way back is offered. */
function remover(list) {
  const finders = list.map(tracked);
  return () => {
    const [before, doomed] = [[...loops()], finders.map((find) => find())];
    reshape(() => doomed.forEach((loop) => loops().includes(loop) && removeLoop(loop)));
    const gone = before.filter((loop) => !loops().includes(loop));
    offerUndo(`Удалено: ${gone.map((loop) => asText(loop.tag)).join(", ")}.`);
  };
}

/** Ticked while there are `present` loops. */
function tick(id, title, present, add, disabled = false) {
  const remove = remover(present);
  const onchange = ({ target }) => (target.checked ? reshape(add) : remove());
  const box = h("input", { type: "checkbox", id: `tick-${id}`, checked: present.length > 0, disabled, onchange });
  return h("label.tick", box, title);
}

/** The keys that the new connection does not take would be errors, so they go. */
function connect(loop, connection) {
  const kept = ["kind", "connection", ...plant().keys[connection]];
  for (const key of Object.keys(systemOf(loop))) if (!kept.includes(key)) setValue(pathOf(loop, "system", key), undefined);
  setValue(pathOf(loop, "system", "connection"), connection);
  if (connection !== "dependent") return;
  setValue(pathOf(loop, "losses", "heat_exchanger"), undefined);
  makeUpsOf(loop).forEach(removeLoop);
}

function connectionRow(loop, field, connections) {
  const [slot, current] = [slotAt(pathOf(loop, "system", "connection")), tracked(loop)];
  const set = (value) => reshape(() => value && connect(current(), value));
  const options = field.options.filter(({ value }) => connections.includes(value));
  return fieldFor({ ...field, options, required: true }, { ...slot, set });
}

/** The keys of `system` that its connection takes, as [the connection's row, the usual rows, the other fields]. */
function systemParts(loop) {
  const [system, slot] = [systemOf(loop), slotAt(pathOf(loop, "system"))];
  const { fields } = plant().roles[roleOf(loop)].fields.find(({ key }) => key === "system");
  const connections = plant().kinds.find(({ kind }) => kind === system.kind)?.connections ?? [];
  const isMakeUp = system.kind === "make-up";
  if (!isMakeUp && !connections.length) return [null, fieldsOf(slot, fields)];
  const taken = plant().keys[isMakeUp ? "" : system.connection] ?? [];
  const isFilled = makeUpsOf(loop).length > 0;
  const isRequired = (key) => plant().required.includes(key) || (isFilled && ["volume", "height"].includes(key));
  const own = fields.filter(({ key }) => taken.includes(key)).map((own) => ({ ...own, required: isRequired(own.key) }));
  const isUsual = ({ key, required }) => isMakeUp || required || USUAL_SYSTEM_KEYS.includes(key);
  const connection = fields.find(({ key }) => key === "connection");
  return [
    !isMakeUp && connectionRow(loop, connection, connections),
    [
      fieldsOf(slot, own, isUsual, "Другие данные системы"),
      strangers(slot, ["kind", ...(isMakeUp ? [] : ["connection"]), ...keysOf(own)]),
    ],
  ];
}

function valveRow(loop) {
  const options = Object.entries(VALVES).map(([kind, title]) => ({ value: plant().roles[kind].method, title }));
  const [slot, current] = [slotAt(pathOf(loop, "method")), tracked(loop)];
  const change = (method) => {
    slot.set(method);
    if (roleOf(current()) === "three-way") setValue(pathOf(current(), "position"), undefined);
  };
  const field = { key: "method", title: "Клапан", form: "choice", required: true, options };
  return fieldFor(field, { ...slot, set: (method) => reshape(() => method && change(method)) });
}

function usualLosses(loop) {
  if (systemOf(loop).connection !== "dependent") return { heat_exchanger: "", pipes: "" };
  return roleOf(loop) === "three-way" ? { system: "", pipes: "" } : { pipes: "" };
}

/** The rows of what the substation reads from one of its loops. `withValve` adds the choice of a circuit's valve. */
export function memberRows(loop, withValve = false) {
  const [role, slot] = [roleOf(loop), slotAt(pathOf(loop), { inherited: defaults(), origin: "общие" })];
  const { fields } = plant().roles[role];
  const rows = (...keys) => fieldsOf(slot, keys.flatMap((key) => fields.filter((field) => field.key === key)));
  if (role === "back-pressure") return rows("p_in");
  if (role === "dp-regulator") return rows("position", "setpoint", "losses");
  const [connection, system] = systemParts(loop);
  if (role === "pressure-reducer") return located("div", slotAt(pathOf(loop, "system")), system, h("div.said"));
  const losses = { ...fields.find(({ key }) => key === "losses"), usual: usualLosses(loop) };
  return [
    connection,
    rows("heat_load"),
    located("div", slotAt(pathOf(loop, "system")), system, h("div.said")),
    withValve && systemOf(loop).kind !== "hot-water" && valveRow(loop),
    role === "two-way" && rows("position"),
    rows("dp_valve"),
    fieldsOf(slot, [losses]),
  ];
}

function card(loop, title, ...more) {
  const [slot, tag] = [slotAt(pathOf(loop)), asText(loop.tag)];
  const open = h(
    "button.add",
    { id: `${idOf(slot.path)}-open`, title: "Позиция, серия, привод и условия подбора", onclick: () => show({ place: slot.path[1] }) },
    "Подробнее",
  );
  const remove = iconButton("trash", `Удалить ${tag}`, remover([loop]));
  const header = h("header", h("h3", `${tag} · ${title}`), open, remove);
  const element = located("section.item", slot, header, said(slot), memberRows(loop, true), more);
  element.setAttribute("aria-label", tag);
  return element;
}

function circuitCard(loop, title) {
  const [filling, current] = [makeUpsOf(loop), tracked(loop)];
  const canFill = systemOf(loop).connection === "independent" || filling.length > 0;
  return [
    card(loop, title, canFill && tick(`make-up-${pathOf(loop)[1]}`, "Подпитка из обратного трубопровода", filling, () => addMakeUp(current()))),
    filling.map((own) => card(own, "подпитка")),
  ];
}

function systems() {
  const kinds = plant().kinds.filter(({ connections }) => connections.length);
  const ofKind = (kind) => circuits().filter((loop) => systemOf(loop).kind === kind);
  const adding = ({ kind, connections }) => () => addCircuit(kind, connections.includes("independent") ? "independent" : connections[0]);
  const another = (own) =>
    h("button.add", { id: `more-${own.kind}`, onclick: () => reshape(adding(own)) }, icon("plus"), `Ещё одна система: ${own.title}`);
  // Those with a mistake in `kind` or `fills` are shown too, so that it can be mended.
  const shown = kinds.flatMap(({ kind }) => ofKind(kind)).flatMap((loop) => [loop, ...makeUpsOf(loop)]);
  const strays = [...circuits(), ...makeUps()].filter((loop) => !shown.includes(loop));
  return section(
    "Системы",
    h("div.ticks", kinds.map((own) => tick(own.kind, capitalized(own.title), ofKind(own.kind), adding(own)))),
    kinds.map((own) => ofKind(own.kind).length > 0 && [ofKind(own.kind).map((loop) => circuitCard(loop, own.title)), another(own)]),
    strays.map((loop) => card(loop, "система")),
  );
}

function inlet() {
  const isEmpty = !circuits().length;
  return section(
    "Регуляторы на вводе",
    h(
      "div.ticks",
      tick("dp-regulator", "Регулятор перепада давления", regulators(), addRegulator, isEmpty),
      tick("back-pressure", "Регулятор подпора", backPressures(), addBackPressure, isEmpty),
    ),
    regulators().map((loop) => card(loop, "регулятор перепада")),
    backPressures().map((loop) => card(loop, "регулятор подпора")),
  );
}

function conditions() {
  const slot = slotAt(["network"]);
  const fields = plant().network.map((field) => (field.form === "map" ? { ...field, usual: INLET_LOSSES } : field));
  const rows = fieldsOf(slot, fields, ({ required, usual }) => required || usual, "Другие условия");
  return section("Технические условия", located("div", slot, rows, strangers(slot, keysOf(fields)), said(slot)));
}

/** `series` is the row of the catalogs, which the defaults hold. */
export const plantForm = (series) => [conditions(), systems(), inlet(), section("Арматура", series)];
