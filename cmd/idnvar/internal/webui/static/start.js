// Starting a table: from a built-in one, from a file, or from nothing.
import {go} from "./address.js";
import {get, importTable} from "./api.js";
import {builtinOptions, newestFor} from "./choices.js";
import {byId, el, fill, onFile} from "./dom.js";
import {draft} from "./draft.js";
import {failure, inPageWords, notice} from "./text.js";

export function showStart(open) {
  byId("start").hidden = !open;
  byId("editor").hidden = open;
  byId("start-cancel").hidden = !draft.current;
  byId("start-note").textContent = draft.current
    ? "This takes the place of your table. Download that first: Undo brings it back only for a few steps."
    : "Your work is kept in this browser, and the server writes no file.";
  fill(byId("start-error"));
}

async function begin(name, fetching) {
  fill(byId("start-error"), notice("info", "Reading the table…"));
  try {
    const {text, notes = []} = await fetching;
    draft.start(name, text);
    go({table: "draft"});
    showStart(false);
    fill(byId("editor-notes"), notes.map(note => notice("caution", inPageWords(note))),
      notes.length > 0 && el("button.link", {onclick: () => fill(byId("editor-notes"))}, "Dismiss"));
  } catch (error) {
    showStart(true);
    fill(byId("start-error"), failure(error));
  }
}

export function setUpStart() {
  fill(byId("start-from"), builtinOptions());
  byId("start-from").value = newestFor("de");
  byId("start-builtin").onsubmit = event => {
    event.preventDefault();
    const from = byId("start-from").value;
    begin(from.split("@")[0], get("start", {from}));
  };
  byId("start-blank").onsubmit = event => {
    event.preventDefault();
    const language = byId("start-language").value.trim();
    begin(language || "table", get("start", {language}));
  };
  onFile(byId("start-file"), byId("view-edit"), file => {
    showStart(true);
    begin(file.name.replace(/(?<=.)\.\w+(\.gz)?$/, ""), importTable(file, {language: byId("file-language").value, encoding: byId("file-encoding").value}));
  });
  byId("start-over").onclick = () => {
    showStart(true);
    byId("start-from").focus();
  };
  byId("start-cancel").onclick = () => showStart(false);
  showStart(!draft.current);
}
