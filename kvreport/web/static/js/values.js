// Values of a case, and the text that stands for them in a field. Reading them is the service's job.

export const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

export const isTables = (value) => Array.isArray(value) && value.every(isTable);

export const listed = (value) => (value === undefined ? [] : [value].flat());

/** A user's key may be «constructor» or «__proto__», so only own properties count. */
export const own = (holder, key) =>
  holder !== null && typeof holder === "object" && Object.hasOwn(holder, key) ? holder[key] : undefined;

export const valueAt = (data, path) => path.reduce(own, data);

export function put(holder, key, value) {
  Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
  return value;
}

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export function asToml(value) {
  if (Array.isArray(value)) return `[${value.map(asToml).join(", ")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  const pairs = Object.entries(value).map(
    ([key, item]) => `${/^[\w-]+$/.test(key) ? key : asToml(key)} = ${asToml(item)}`,
  );
  return pairs.length ? `{ ${pairs.join(", ")} }` : "{}";
}

export function asText(value) {
  if (value == null) return "";
  if (Array.isArray(value)) return value.map(asText).join("; ");
  if (typeof value === "boolean") return value ? "да" : "нет";
  if (typeof value !== "number") return isTable(value) ? asToml(value) : value;
  // «1,125» could be read as a thousand; a point cannot.
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(value) ? String(value) : String(value).replace(".", ",");
}

/** A plain number becomes a number. Anything else, «1,000» too, goes as typed for the service to read or refuse. */
export function fromText(form, typed) {
  const text = typed.trim();
  if (!text) return undefined;
  const plain = /^-?\d{1,12}([.,]\d{1,12})?$/.test(text) && !/^-?[1-9]\d{0,2},\d{3}$/.test(text);
  return plain && ["number", "count", "share"].includes(form) ? Number(text.replace(",", ".")) : text;
}

/** «6,5 м³/ч» gives ["6,5", "м³/ч"]. Text that starts with no number stays whole. */
export function splitQuantity(text) {
  const match = /^\s*([-+−]?\d[\d\s.,]*(?:e[-+]?\d+)?)(.*)$/is.exec(text);
  return match ? [match[1].trim(), match[2].replace(/\s+/g, " ").trim()] : [text.trim(), ""];
}
