// A question that must be answered before anything else is done.
import {el} from "./dom.js";

// agree resolves to whether the user did. Escape, and Enter at once, say no.
export function agree(title, body, yes) {
  const dialog = el("dialog.card", {"aria-labelledby": "question"}, el("div.stack",
    el("h2", {id: "question"}, title),
    el("div.body", body),
    el("div.row.end",
      el("button", {id: "cancel", autofocus: "", onclick: () => dialog.close()}, "Cancel"),
      el("button.primary", {id: "agree", onclick: () => dialog.close("yes")}, yes))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise(resolve => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}
