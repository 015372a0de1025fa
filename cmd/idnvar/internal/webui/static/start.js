// Starting a table: from a built-in one, from a file, or from nothing.
import {address, go, onAddress} from "./address.js";
import {get, importTable, textTable} from "./api.js";
import {builtinOptions, newestFor} from "./choices.js";
import {byId, fill, onFile} from "./dom.js";
import {draft} from "./draft.js";
import {absent, openDraft} from "./drafts.js";
import {working} from "./status.js";
import {failure} from "./text.js";

function showStart() {
  const open = address.view === "drafts" || !draft.current;
  byId("start").hidden = !open || draft.loading;
  byId("editor").hidden = open;
  byId("view-edit").ariaBusy = draft.loading;
  byId("start-cancel").hidden = !draft.current;
  fill(byId("start-absent"), absent());
}

// descentOf is for a table that was made from a draft. It has the same table in force.
export const descentOf = from => ({base: from.base, baseName: from.baseName ?? from.name, inForce: from.inForce, notes: from.notes, doubted: from.doubted});

// harmonizedFrom finds the draft that a text was harmonized from, if that was done in this browser.
async function harmonizedFrom(table) {
  const ref = await table.ref(), from = draft.all.find(each => each.harmonized?.includes(ref));
  return from && draft.find(from.id);
}

async function begin(name, fetching) {
  fill(byId("start-error"));
  try {
    const {text, notes = [], doubted} = await fetching, table = textTable(text), from = await harmonizedFrom(table);
    openDraft(draft.start(name, table, from ? descentOf(from) : {notes, doubted}));
    byId("file-language").value = byId("file-encoding").value = "";
  } catch (error) {
    if (draft.current && address.view !== "drafts") go({view: "drafts"}, {step: true});
    fill(byId("start-error"), failure(error));
  }
}

export function setUpStart() {
  const start = (name, fetching) => working("Reading the table…", begin(name, fetching));
  fill(byId("start-from"), builtinOptions());
  byId("start-from").value = newestFor("de");
  byId("start-builtin").onsubmit = event => {
    event.preventDefault();
    const from = byId("start-from").value;
    start(from.split("@")[0], get("start", {from}));
  };
  byId("start-blank").onsubmit = event => {
    event.preventDefault();
    const language = byId("start-language").value.trim();
    start(language || "table", get("start", {language}));
  };
  onFile(byId("start-file"), byId("view-edit"), file => {
    start(file.name.replace(/(?<=.)\.\w+(\.gz)?$/, ""), importTable(file, {language: byId("file-language").value, encoding: byId("file-encoding").value}));
  });
  byId("start-over").onclick = () => go({view: "drafts"}, {step: true});
  byId("start-cancel").onclick = () => go({view: "edit"}, {step: true});
  onAddress(showStart);
  draft.on("start", showStart);
}
