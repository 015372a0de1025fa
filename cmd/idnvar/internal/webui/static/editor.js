// The view Edit: after each change of the draft, it has the table checked and shows it anew.
import {address, onAddress} from "./address.js";
import {ask, newest} from "./api.js";
import {setUpChanges} from "./changes.js";
import {byId, download, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {showFindings, statusOf} from "./findings.js";
import {revealNext, setUpGrid, showGrid} from "./grid.js";
import {setUpStart, showStart} from "./start.js";
import {count, failure, notice, prose, sentence} from "./text.js";
import {flagLines, setUpToml, showToml} from "./toml.js";

let checked = {}; // the table and the profile that are shown

function showAbout(got) {
  const {about} = got;
  fill(byId("about"),
    el("h2", prose(`${draft.current.name}.toml`), statusOf(got)),
    el("div.description.dim", about
      ? [el("p", prose([`Table ${about.name}`, about.version && `version ${about.version}`, count(about.entries, "character")].filter(Boolean).join(" · "))),
        about.description?.map(line => el("p", el("bdi", prose(line).textContent)))]
      : el("p", "The characters and the preview wait until the mistakes are put right.")));
}

const check = newest(byId("editor"), async () => {
  const now = {table: draft.table, profile: address.profile};
  if (!now.table || address.view !== "edit" || now.table === checked.table && now.profile === checked.profile) return;
  try {
    const got = await ask("check", now.table, {profile: now.profile});
    checked = now;
    showAbout(got);
    showFindings(got);
    flagLines(got);
    await showGrid(got.about && now.table, got.about);
  } catch (error) {
    checked = {};
    fill(byId("about"), el("h2", prose(`${draft.current.name}.toml`)), failure(error));
    fill(byId("findings"), el("h3", "Findings"), notice("caution", "The table has not been checked."));
    fill(byId("examples"));
  }
});

function showDraft() {
  if (!draft.current) return;
  byId("undo").disabled = !draft.canUndo;
  byId("redo").disabled = !draft.canRedo;
  showToml(draft.current.text);
  check();
}

function showSaved() {
  fill(byId("saved"), draft.unkept ? el("span.badge.bad", "This browser cannot keep your work: download it") : draft.saving ? "Saving…" : "Kept in this browser");
}

async function downloadXML() {
  try {
    const {text, notes = []} = await ask("export", draft.table);
    download(draft.current.name + ".xml", text);
    fill(byId("editor-notes"), notes.map(note => el("p.notice.info", sentence(note))));
  } catch (error) {
    fill(byId("editor-notes"), failure(error));
  }
}

export function setUpEditor() {
  setUpStart();
  setUpToml();
  setUpGrid();
  setUpChanges(revealNext);
  byId("undo").onclick = draft.undo;
  byId("redo").onclick = draft.redo;
  byId("download-toml").onclick = () => download(draft.current.name + ".toml", draft.current.text);
  byId("download-xml").onclick = downloadXML;
  draft.on("change", () => {
    fill(byId("editor-notes"));
    showStart(false);
    showDraft();
  });
  draft.on("save", showSaved);
  onAddress(check);
  showDraft();
  showSaved();
}
