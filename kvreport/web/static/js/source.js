// The TOML view: a plain text area over a coloured copy of the lines that are in sight.

import { byId, fill, h } from "./dom.js";
import { loops, setText, show, state } from "./store.js";

const area = byId("text");
const painted = byId("painted");
/** As in editor.css, in pixels. */
const LINE = 20;
const TOKEN = /("(?:\\.|[^"\\])*"?|'[^']*'?)|(#.*)|(^\s*\[[^#]*)|([\w-]+(?=\s*=))|[\w-]+|[^]/g;
const KINDS = ["string", "comment", "header", "key"];

let lines = [];

function coloured(line) {
  if (line.length > 2000) return line;
  return [...line.matchAll(TOKEN)].map((match) => {
    const kind = KINDS.find((_, index) => match[index + 1] !== undefined);
    return kind ? h(`span.${kind}`, match[0]) : match[0];
  });
}

function paint() {
  const first = Math.floor(area.scrollTop / LINE);
  const faulty = new Set(state.view?.problems.map((problem) => problem.line));
  const rows = lines.slice(first, first + Math.ceil(area.clientHeight / LINE) + 1).map((line, index) => {
    const number = first + index + 1;
    return h(faulty.has(number) ? "div.faulty" : "div", h("b", number), h("code", coloured(line)));
  });
  fill(painted, rows);
  painted.style.setProperty("--top", `${first * LINE - area.scrollTop}px`);
  painted.style.setProperty("--left", `${-area.scrollLeft}px`);
}

export function drawSource() {
  if (state.tab !== "source") return;
  if (area.value !== state.text) area.value = state.text;
  // Typing over a text that the forms' edits have yet to reach would undo them.
  area.readOnly = state.edits.length > 0;
  lines = state.text.split("\n");
  paint();
}

export function showLine(number, focus = false) {
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  area.setSelectionRange(start, start);
  if (focus) area.focus();
  area.scrollTo(0, (number - (focus ? 6 : 2)) * LINE);
  paint();
}

/** Scroll to the chosen loop, unless it was the caret that chose it. */
export function showPlace() {
  if (state.tab !== "source" || document.activeElement === area) return;
  const header = lines.findIndex((line) => line.trim().startsWith(`[${state.place === "plant" ? "network" : state.place}]`));
  showLine(state.lines[state.place] ?? Math.max(header, 0) + 1);
}

/** The result follows the loop that the caret is in. */
export function followCaret() {
  if (document.activeElement !== area || !state.parsed || !loops().length) return;
  const line = area.value.slice(0, area.selectionStart).split("\n").length;
  const index = state.lines.filter((first) => first <= line).length - 1;
  if (index >= 0 && index !== state.place) show({ place: index });
}

area.addEventListener("input", () => setText(area.value));
area.addEventListener("scroll", paint);
area.addEventListener("keyup", followCaret);
area.addEventListener("click", followCaret);
addEventListener("resize", paint);
