// Which loops make up the substation, and the changes that keep their `serves` and `fills` true.

import { edit, loops, setValue, state } from "./store.js";
import { asText, isTable, listed, same } from "./values.js";

const PREFIXES = { "dp-regulator": "РПД-", "back-pressure": "РДС-", "pressure-reducer": "РД-", "two-way": "РК-" };

export const methodOf = (loop) =>
  state.setup.methods.find((method) => method.id === asText(loop.method).trim().toLowerCase());

export const systemOf = (loop) => (isTable(loop.system) ? loop.system : {});
export const hasPlant = () => state.data?.network !== undefined || loops().some((loop) => loop.system !== undefined);

/** The kind of valve that gives a loop its part in the substation; undefined for a loop outside it. */
export function roleOf(loop) {
  const { roles } = state.setup.plant;
  const kind = Object.keys(roles).find((key) => roles[key].method === methodOf(loop)?.id);
  const fed = loops().filter((other) => other.system !== undefined);
  let belongs = loop.system !== undefined;
  if (kind === "dp-regulator") belongs = fed.some((other) => listed(loop.serves).includes(other.tag));
  if (kind === "back-pressure") belongs = fed.length > 0 && loop.serves !== undefined;
  return belongs ? kind : undefined;
}

const inRole = (...kinds) => loops().filter((loop) => kinds.includes(roleOf(loop)));
export const circuits = () => inRole("two-way", "three-way");
export const regulators = () => inRole("dp-regulator");
export const backPressures = () => inRole("back-pressure");
export const makeUps = () => inRole("pressure-reducer");
export const makeUpsOf = (circuit) => makeUps().filter((loop) => systemOf(loop).fills === circuit.tag);
export const pathOf = (loop, ...keys) => ["loop", loops().indexOf(loop), ...keys];

/** The first free number after the prefix of a tag: «РК-1» gives «РК-3» if there are two already. */
export function freeTag(like) {
  const prefix = asText(like).replace(/\d+$/, "");
  let number = 1;
  while (loops().some((loop) => loop.tag === `${prefix}${number}`)) number += 1;
  return `${prefix}${number}`;
}

function add(role, keys) {
  const { method } = state.setup.plant.roles[role];
  edit("set", ["loop", loops().length], { tag: freeTag(PREFIXES[role]), method, ...keys });
  return loops().at(-1);
}

/** The loops that face the network: the regulators, and the circuits that have none. */
function heads() {
  const served = regulators().flatMap((loop) => listed(loop.serves));
  return [...regulators(), ...circuits().filter((loop) => !served.includes(loop.tag))].map((loop) => loop.tag);
}

/** The whole flow of the inlet passes the back-pressure regulator, whatever is added or removed. */
export function relink() {
  for (const loop of backPressures()) {
    if (!same(listed(loop.serves), heads())) setValue(pathOf(loop, "serves"), heads());
  }
}

export function serve(regulator, circuit) {
  if (regulator) setValue(pathOf(regulator, "serves"), [...listed(regulator.serves), circuit.tag]);
  relink();
}

export function addRegulator() {
  add("dp-regulator", { serves: circuits().map((loop) => loop.tag) });
  relink();
}

/** The first circuit brings a Δp regulator along, as nearly every substation has one. */
export function addCircuit(kind, connection) {
  const circuit = add("two-way", { system: { kind, connection } });
  if (circuits().length === 1 && !regulators().length) addRegulator();
  else serve(regulators()[0], circuit);
}

export const addBackPressure = () => add("back-pressure", { serves: heads() });
export const addMakeUp = (circuit) => add("pressure-reducer", { system: { kind: "make-up", fills: circuit.tag } });

/** A loop of the substation takes with it those that are then left with nothing to do. */
export function removeLoop(loop) {
  const role = roleOf(loop);
  const isLast = circuits().length === 1 && circuits().includes(loop);
  const serving = role ? regulators().filter((other) => listed(other.serves).includes(loop.tag)) : [];
  const idle = serving.filter((other) => listed(other.serves).length === 1);
  const gone = role ? [loop, ...makeUpsOf(loop), ...idle, ...(isLast ? backPressures() : [])] : [loop];
  for (const other of serving.filter((own) => !idle.includes(own))) {
    const rest = listed(other.serves).filter((tag) => tag !== loop.tag);
    setValue(pathOf(other, "serves"), rest);
  }
  for (const other of new Set(gone)) edit("remove", pathOf(other));
  if (role) relink();
}

/**
 * A function that renames the loop at `index` wherever other loops name it. The places are found at once, because a
 * tag that is being typed may pass through that of another loop.
 */
export function renamer(index) {
  const { tag } = loops()[index];
  const isUnique = tag !== undefined && loops().filter((loop) => loop.tag === tag).length === 1;
  const places = (isUnique ? loops() : []).flatMap((loop, at) => [
    ...(loop.serves === tag ? [["loop", at, "serves"]] : []),
    ...(Array.isArray(loop.serves) && loop.serves.includes(tag) ? [["loop", at, "serves", loop.serves.indexOf(tag)]] : []),
    ...(systemOf(loop).fills === tag ? [["loop", at, "system", "fills"]] : []),
  ]);
  return (name) => {
    setValue(["loop", index, "tag"], name);
    if (name !== undefined) places.forEach((path) => setValue(path, name));
  };
}

/** The changes of a cure, each {tag, table, new, values}. */
export function applyCure(changes) {
  for (const { tag, table, values, new: isNew } of changes) {
    const loop = loops().find((own) => asText(own.tag).trim() === tag);
    if (isNew) edit("set", ["loop", loops().length], values);
    else for (const key of Object.keys(values)) setValue(pathOf(loop, ...(table ? [table] : []), key), values[key]);
  }
}
