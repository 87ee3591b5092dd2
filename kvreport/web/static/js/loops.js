// Adding, copying, moving and deleting loops.

import { idOf } from "./controls.js";
import { byId, h, iconButton } from "./dom.js";
import { circuits, freeTag, regulators, removeLoop, serve } from "./layout.js";
import { edit, loops, setValue, show, together, undo } from "./store.js";
import { asText, listed } from "./values.js";
import { toast } from "./widgets.js";

/** A new loop has no figures: one left over from an example would look just like the engineer's own. */
export function addLoop(method) {
  const index = loops().length;
  edit("set", ["loop", index], { tag: freeTag(method.starter.tag), method: method.id });
  show({ place: index });
  byId(idOf(["loop", index, "tag"]))?.select();
}

export const offerUndo = (message) =>
  toast(message, h("button", { onclick: ({ target }) => (target.remove(), undo()) }, "Вернуть"));

export function loopActions(index) {
  // Read at the click: each answer of the service replaces the data, while these buttons stay.
  const current = () => loops()[index];
  const move = (upper, place) => () => {
    edit("lower", ["loop", upper]);
    show({ place });
  };
  const copy = () => {
    const tag = freeTag(current().tag);
    const regulator = regulators().find((own) => listed(own.serves).includes(current().tag));
    together(null, () => {
      edit("copy", ["loop", index]);
      setValue(["loop", index + 1, "tag"], tag);
      if (circuits().includes(loops()[index + 1])) serve(regulator, loops()[index + 1]);
    });
    show({ place: index + 1 });
  };
  const remove = () => {
    const loop = current();
    together(null, () => removeLoop(loop));
    show({ place: loops().length ? Math.min(index, loops().length - 1) : "project" });
    offerUndo(`Контур ${asText(loop.tag)} удалён.`);
  };
  return [
    iconButton("up", "Переместить выше", move(index - 1, index - 1), { id: "raise", disabled: index === 0 }),
    iconButton("down", "Переместить ниже", move(index, index + 1), {
      id: "lower",
      disabled: index === loops().length - 1,
    }),
    iconButton("copy", "Создать копию контура", copy, { id: "copy" }),
    iconButton("trash", "Удалить контур", remove, { id: "delete" }),
  ];
}
