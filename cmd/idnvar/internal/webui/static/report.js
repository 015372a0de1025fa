// The parts that reports share.
import {el} from "./dom.js";
import {badge, codes, number} from "./text.js";

const step = 25;

// section shows a few rows, and more on request. The total counts those that the server left out too.
export function section(title, items, total, row) {
  if (!items?.length) return null;
  const list = el("ul.rows"), rest = el("span"), button = el("button.small", {onclick: () => show(list.children.length * 4)}, "Show more");
  const foot = el("p.row.dim", rest, button);
  function show(n) {
    list.append(...items.slice(list.children.length, n).map(item => el("li", row(item).map(part => el("div", part)))));
    button.hidden = list.children.length === items.length;
    foot.hidden = list.children.length === total;
    rest.textContent = `… and ${number(total - list.children.length)} more${button.hidden ? ", which the command line lists" : ""}`;
  }
  show(step);
  return el("section.card.stack", el("h3", title, " ", badge(number(total), "plain")), list, foot);
}

export const tile = (figure, words, tone) => el(`li.${tone}`, el("strong", figure), words);

// variant shows a name beside another, with code points if the eye is not enough.
export function variant(namer, name, beside) {
  const differs = namer.differs(name, beside);
  return [namer.name(name, beside), differs && el("span.codes", ` ${differs}`)];
}

export const mapping = (namer, from = "", to = "") =>
  [namer.glyph(from), " → ", namer.glyph(to), el("span.codes", ` ${codes(from) || "nothing"} → ${codes(to) || "nothing"}`)];
