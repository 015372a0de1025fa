// What the page is working on, and what it has to say of the last changes. Both stay in sight
// wherever the page is scrolled to, and move nothing.
import {byId, el, fill} from "./dom.js";

const tasks = new Set();
let messages = [];

function show() {
  fill(byId("busy"), [...new Set([...tasks].map(task => task.words))].join(" "));
  fill(byId("edit-result"), messages.length > 0 && [el("div", messages), el("button.small", {onclick: dismiss}, "Dismiss")]);
}

// working shows some words until a promise settles, and gives what that does.
export async function working(words, promise) {
  const task = {words};
  tasks.add(task);
  show();
  try {
    return await promise;
  } finally {
    tasks.delete(task);
    show();
  }
}

export function say(...more) {
  messages.push(...more);
  show();
}

export function dismiss() {
  messages = [];
  show();
}
