// Which draft the address names, and the list of them all.
import {address, go, onAddress} from "./address.js";
import {agree} from "./dialog.js";
import {byId, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {failure, notice, prose} from "./text.js";

let asked; // the id that was last opened

export const openDraft = id => go({view: "edit", table: "draft", draft: id, language: ""}, {step: true});

// absent explains an address that names a draft which this browser lacks.
export const absent = () => !draft.current && !draft.loading && (address.draft || address.table === "draft") &&
  notice("caution", "This address is for a draft, and the draft is not in it: it is kept in another browser, or was deleted. Ask for its file, and drop that under Edit.");

// followAddress opens the draft of the address. One that is about no draft gets the last in use.
export function followAddress() {
  if (!address.draft && address.table !== "draft") address.draft = (draft.current ?? draft.all[0])?.id ?? "";
  if (address.draft === asked) return null;
  asked = address.draft;
  return draft.open(asked);
}

async function remove({id, name}) {
  const loss = el("p", "It is kept nowhere but in this browser, unless you have downloaded it. This cannot be undone.");
  if (!await agree(["Delete the draft ", prose(name), "?"], loss, "Delete")) return;
  const removing = draft.remove(id);
  if (address.draft === id) go({draft: "", table: ""});
  await removing.catch(error => fill(byId("start-error"), failure(error)));
}

function showList() {
  const when = new Intl.DateTimeFormat("en", {dateStyle: "medium", timeStyle: "short"});
  byId("drafts").hidden = draft.all.length === 0;
  fill(byId("draft-list"), draft.all.map(each => el("li.row",
    el("button.link.title", {"data-key": `open ${each.name}`, onclick: () => openDraft(each.id)}, prose(each.name)),
    el("span.dim.grow", when.format(each.changed)),
    el("button.small", {"data-key": `delete ${each.name}`, "aria-label": `Delete ${each.name}`, onclick: () => remove(each)}, "Delete"))));
}

export function setUpDrafts() {
  onAddress(followAddress);
  draft.on("save", showList);
  draft.on("start", () => {
    // A draft that two tabs changed at once goes on here as a copy.
    if (draft.current && draft.current.id !== asked) go({draft: asked = draft.current.id});
  });
  showList();
}
