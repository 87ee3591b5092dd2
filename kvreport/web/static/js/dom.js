// Building elements. Text only ever becomes a text node; nothing here parses HTML.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** h("button.icon", {onclick}, "text"). False and null attributes and children are left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  if (classes.length) element.classList.add(...classes);
  if (tag === "button") element.type = "button";
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(rest));
  return element;
}

/** Replace the content, keeping the focus on the element of the same id. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...present(children));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

const STYLES = { italic: "i", sub: "sub", sup: "sup" };

/** A word joiner keeps «м³/ч» on one line. */
const wholeUnits = (text) => text.replace(/([а-я³]\/)(?=[а-я])/g, "$1\u2060");

/** The server's marked text: a list of [text, style]. */
export const marked = (runs) =>
  runs.map(([text, style]) => (STYLES[style] ? h(STYLES[style], text) : wholeUnits(text)));

/** Only a Russian word: a message may start with a key. */
export const capitalized = (text) => text.replace(/^[а-яё]/, (letter) => letter.toUpperCase());

/** counted(2, "контур", "контура", "контуров") */
export function counted(count, one, few, many) {
  return `${count} ${{ one, few }[new Intl.PluralRules("ru").select(count)] ?? many}`;
}

export function table({ columns, rows, strong }, rowAttributes = () => ({})) {
  const cells = (row) => row.map((cell, index) => h(`td.${columns[index].align}`, cell.length ? marked(cell) : "—"));
  return h(
    "table",
    h(
      "thead",
      h(
        "tr",
        columns.map((column) => h(`th.${column.align}`, { scope: "col" }, marked(column.title))),
      ),
    ),
    h(
      "tbody",
      rows.map((row, index) => h(strong.includes(index) ? "tr.strong" : "tr", rowAttributes(index), cells(row))),
    ),
  );
}

const ICONS = {
  ok: "M3.5 8.5l3 3 6-7",
  warning: "M8 3.5v5.5M8 12.2v.1",
  failed: "M4.5 4.5l7 7m0-7l-7 7",
  skipped: "M4.5 8h7",
  invalid: "M8 3.5v5.5M8 12.2v.1",
  plus: "M8 3v10M3 8h10",
  close: "M4 4l8 8m0-8l-8 8",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  trash: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  undo: "M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 000 7H9",
};

export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("class", "glyph");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

/** A status as a sign as well as a colour. */
export const badge = (status, label) =>
  h(`span.badge.${status}`, { role: "img", "aria-label": label, title: label }, icon(status));

export function iconButton(name, label, onclick, attributes = {}) {
  return h("button.icon", { "aria-label": label, title: label, onclick, ...attributes }, icon(name));
}
