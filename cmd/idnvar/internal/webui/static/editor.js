// The view Edit: after each change of the draft, it shows the table anew and has it checked.
import {setUpAbout, showFields, showName} from "./about.js";
import {address, onAddress} from "./address.js";
import {ask, newest} from "./api.js";
import {settled, setUpChanges} from "./changes.js";
import {byId, download, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {showFindings, statusOf} from "./findings.js";
import {revealNext, setUpGrid, showGrid} from "./grid.js";
import {setUpRules, showRules} from "./rules.js";
import {setUpStart} from "./start.js";
import {say, working} from "./status.js";
import {badge, count, failure, inPageWords, notice, prose, sentence} from "./text.js";
import {flagLines, setUpToml, showToml} from "./toml.js";

let described, checked = {}; // the table, and the table and the profile, that are shown

const describe = newest(byId("characters"), async () => {
  const {table} = draft;
  if (!table || address.view !== "edit" || table === described) return;
  try {
    const about = await ask("about", table);
    if (table !== draft.table) return;
    described = table;
    fill(byId("summary"), about
      ? [el("p", prose([`Table ${about.name}`, about.fields.version && `version ${about.fields.version}`, count(about.entries, "character")].filter(Boolean).join(" · "))),
        about.description?.map(line => el("p", el("bdi", prose(line).textContent)))]
      : el("p", "The characters and the preview wait until the mistakes are put right."));
    showFields(about);
    showRules(about);
    await showGrid(about && table, about);
  } catch (error) {
    fill(byId("summary"), failure(error));
  }
});

const check = newest(byId("findings"), async () => {
  const now = {table: draft.table, profile: address.profile};
  if (!now.table || address.view !== "edit" || now.table === checked.table && now.profile === checked.profile) return;
  fill(byId("health"), badge("checking…", "plain"));
  checked = {};
  try {
    const got = await ask("check", now.table, {profile: now.profile});
    if (now.table !== draft.table) return;
    checked = now;
    fill(byId("health"), statusOf(got, draft.current));
    showFindings(got);
    flagLines(got);
  } catch (error) {
    fill(byId("health"), badge("not checked", "caution"));
    fill(byId("findings"), el("h3", "Findings"), failure(error));
    fill(byId("examples"));
  }
});

function showDraft() {
  if (!draft.current) return;
  byId("undo").disabled = draft.current.past.length === 0;
  byId("redo").disabled = draft.current.future.length === 0;
  showToml(draft.current.text);
  describe();
  check();
}

// showAnother clears what was shown of the draft before.
function showAnother() {
  [described, checked] = [null, {}];
  for (const id of ["summary", "health", "findings", "examples"]) fill(byId(id));
  showRules(null);
  const {notes = [], doubted} = draft.current ?? {};
  fill(byId("draft-notes"), notes.length > 0 && el("details", {open: notes.length <= 3 ? "" : undefined},
    el("summary", `${count(notes.length, "warning")} with this draft`),
    el("div", notes.map(note => notice("caution", inPageWords(note)))),
    doubted && el("p.row.dim", "The file may say more than was read, and every report says so.", el("button.small", {id: "dealt-with", onclick: dealtWith}, "I have dealt with these"))));
  showSaved();
}

function dealtWith() {
  draft.current.set({doubted: false});
  showAnother();
  showDraft();
}

function showSaved() {
  fill(byId("saved"), draft.unkept ? el("span.badge.bad", "This browser cannot keep your work: download it") : draft.saving ? "Saving…" : "Kept in this browser");
  fill(byId("title"), draft.current && prose(`${draft.current.name}.toml`));
  showName();
}

// save downloads what write makes of the draft, once every change that was asked for is in it.
function save(ending, write) {
  const own = draft.current;
  working("Preparing the download…", settled().then(async () => download(own.name + ending, await write(own)))).catch(error => say(failure(error)));
}

async function asXML({table}) {
  const {text, notes = []} = await ask("export", table);
  fill(byId("editor-notes"), notes.map(note => el("p.notice.info", sentence(note))));
  return text;
}

export function setUpEditor() {
  setUpStart();
  setUpToml();
  setUpGrid();
  setUpAbout();
  setUpRules();
  setUpChanges(revealNext);
  byId("undo").onclick = () => draft.current.undo();
  byId("redo").onclick = () => draft.current.redo();
  byId("download-toml").onclick = () => save(".toml", own => own.text);
  byId("download-xml").onclick = () => save(".xml", asXML);
  draft.on("start", showAnother);
  draft.on("change", () => {
    fill(byId("editor-notes"));
    showDraft();
  });
  draft.on("save", showSaved);
  onAddress(() => {
    describe();
    check();
  });
}
