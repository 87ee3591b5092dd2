// Tabs, menus, dialogs and passing messages, all usable by keyboard.

import { byId, fill, h, icon, iconButton } from "./dom.js";

/** Arrow keys, Home and End move the focus among the items; returns the one that got it. */
export function moveFocus(event, items, [back, forward] = ["ArrowUp", "ArrowDown"]) {
  const at = items.indexOf(document.activeElement);
  const to = { [back]: at - 1, [forward]: at + 1, Home: 0, End: -1 }[event.key];
  if (to === undefined || at < 0 || event.altKey) return null;
  event.preventDefault();
  const item = items.at(to % items.length);
  item.focus();
  return item;
}

/** Returns the function that marks a tab as the chosen one. */
export function tabs(list, choose) {
  const buttons = [...list.children];
  for (const button of buttons) button.addEventListener("click", () => choose(button.dataset.tab));
  list.addEventListener("keydown", (event) => moveFocus(event, buttons, ["ArrowLeft", "ArrowRight"])?.click());
  return (chosen) => {
    for (const button of buttons) {
      button.setAttribute("aria-selected", button.dataset.tab === chosen);
      button.tabIndex = button.dataset.tab === chosen ? 0 : -1;
    }
  };
}

function openMenu(button, items) {
  const close = () => {
    button.setAttribute("aria-expanded", "false");
    menu.removeEventListener("focusout", leave);
    menu.remove();
  };
  const leave = (event) => menu.contains(event.relatedTarget) || close();
  const back = () => {
    close();
    button.focus();
  };
  const pick = (item) => () => {
    back();
    item.choose();
  };
  const buttons = items.map((item) =>
    h(
      "button",
      { role: "menuitem", tabindex: -1, onclick: pick(item) },
      h("span", item.title),
      item.note && h("small", item.note),
    ),
  );
  const headed = (entry, index) => [
    items[index].group !== items[index - 1]?.group && h("h3", { role: "presentation" }, items[index].group),
    entry,
  ];
  const onkeydown = (event) => (["Escape", "Tab"].includes(event.key) ? back() : moveFocus(event, buttons));
  // Safari gives a pressed button no focus, which would close the menu before the click.
  const onmousedown = (event) => event.target.closest("button") && event.preventDefault();
  const menu = h(
    "div.menu",
    { role: "menu", tabindex: -1, onkeydown, onmousedown, onfocusout: leave },
    buttons.map(headed),
  );
  document.body.append(menu);
  const anchor = button.getBoundingClientRect();
  menu.style.left = `${Math.max(8, Math.min(anchor.left, innerWidth - menu.offsetWidth - 8))}px`;
  menu.style.top = `${Math.max(8, Math.min(anchor.bottom + 4, innerHeight - menu.offsetHeight - 8))}px`;
  button.setAttribute("aria-expanded", "true");
  buttons[0].focus();
}

/** A button that adds one of `items()`, each {title, note, group, choose}. */
export function addMenu(label, items, attributes = {}) {
  const onclick = () => {
    const offered = items();
    if (offered.length) openMenu(button, offered);
    else toast("Добавить больше нечего");
  };
  const button = h(
    "button.add",
    { "aria-haspopup": "menu", "aria-expanded": "false", onclick, ...attributes },
    icon("plus"),
    label,
  );
  return button;
}

export function dialog(title, content, kind = "small") {
  const element = h(
    `dialog.${kind}`,
    { "aria-label": title, onclose: () => element.remove() },
    h(
      "header",
      h("h2", title),
      iconButton("close", "Закрыть", () => element.close()),
    ),
    content,
  );
  document.body.append(element);
  element.showModal();
  return element;
}

/** Resolves to true if the form was submitted, and to false if it was dismissed. */
export function ask(title, content, action, dismissal = "Отмена") {
  return new Promise((resolve) => {
    const onsubmit = (event) => {
      event.preventDefault();
      element.close("submitted");
    };
    const submit = action && h("button.primary", { type: "submit" }, action);
    const dismiss = h("button", { onclick: () => element.close() }, dismissal);
    const form = h("form", { onsubmit }, h("div.content", content), h("footer", dismiss, submit));
    const element = dialog(title, form);
    element.addEventListener("close", () => resolve(element.returnValue === "submitted"));
    (form.querySelector("input, select") ?? dismiss).focus();
  });
}

export const tell = (title, content) => ask(title, content, null, "Закрыть");

let toastTimer;

export function toast(...content) {
  fill(byId("toast"), content);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(byId("toast")), 6000);
}
