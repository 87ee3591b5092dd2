// Adding, copying, moving and deleting loops.

import { idOf } from "./controls.js";
import { byId, h, iconButton } from "./dom.js";
import { edit, loops, setValue, show, undo } from "./store.js";
import { asText } from "./values.js";
import { toast } from "./widgets.js";

/** The first free number after the prefix of a tag: «РК-1» gives «РК-3» if there are two already. */
function freeTag(like) {
  const prefix = asText(like).replace(/\d+$/, "");
  let number = 1;
  while (loops().some((loop) => loop.tag === `${prefix}${number}`)) number += 1;
  return `${prefix}${number}`;
}

/** A new loop has no figures: one left over from an example would look just like the engineer's own. */
export function addLoop(method) {
  const index = loops().length;
  edit("set", ["loop", index], { tag: freeTag(method.starter.tag), method: method.id });
  show({ place: index });
  byId(idOf(["loop", index, "tag"]))?.select();
}

export function loopActions(index) {
  const [loop, path] = [loops()[index], ["loop", index]];
  const move = (upper, place) => () => {
    edit("lower", ["loop", upper]);
    show({ place });
  };
  const copy = () => {
    const tag = freeTag(loop.tag);
    edit("copy", path);
    setValue(["loop", index + 1, "tag"], tag);
    show({ place: index + 1 });
  };
  const remove = () => {
    edit("remove", path);
    show({ place: loops().length ? Math.min(index, loops().length - 1) : "project" });
    toast(
      `Контур ${asText(loop.tag)} удалён.`,
      h("button", { onclick: ({ target }) => (target.remove(), undo()) }, "Вернуть"),
    );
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
