// The view Before publishing: what to hold the draft against, and the long work of doing so.
import {address, onAddress} from "./address.js";
import {ask, bytesOf, endingOf, importTable, namedTable, newest, textTable, work} from "./api.js";
import {builtinOptions, option} from "./choices.js";
import {byId, el, fill, onFile} from "./dom.js";
import {draft} from "./draft.js";
import {absent} from "./drafts.js";
import {statusOf} from "./findings.js";
import {impactReport} from "./impact.js";
import {runJob, stopJob} from "./job.js";
import {harmonizeReport, reviewReport} from "./review.js";
import {failure, prose} from "./text.js";

// A Picker is a select of tables, to which a file adds one.
class Picker {
  constructor(select, ...first) {
    this.select = select;
    this.own = option("file", "");
    this.own.hidden = true;
    fill(select, first, this.own, builtinOptions());
  }

  take(file) {
    this.file = file;
    this.imported = null;
    Object.assign(this.own, {text: file.name, hidden: false, selected: true});
  }

  // reset goes back to the first table, or to one that was chosen before, as {label, text} or {label, ref}.
  reset(chosen) {
    this.file = null;
    this.imported = chosen?.text ? {table: textTable(chosen.text), notes: chosen.notes} : null;
    Object.assign(this.own, {text: chosen?.label ?? "", hidden: !this.imported});
    this.select.value = this.imported ? "file" : chosen?.ref ?? this.select.options[0].value;
  }

  get label() { return this.select.selectedOptions[0].text; }

  // table gives its handle, and what its reader has to say.
  async table() {
    const {value} = this.select;
    if (value === "") throw new Error("Choose a reference, or drop one in. Without one there is no grade.");
    if (value === "base") return {table: textTable(draft.current.base)};
    if (value !== "file") return {table: namedTable(value)};
    const {file} = this;
    return this.imported ??= importTable(file).then(({text, notes}) => ({table: textTable(text), notes: notes?.map(note => `${file.name}: ${note}`)}), error => {
      if (this.file === file) this.imported = null; // so that it is tried again
      throw error;
    });
  }
}

const listOptions = ["column", "sheet", "encoding"];
let names, shown = {};
let madeWith = new Map(); // the fields behind the report, with their values

// dropReport keeps a report from standing under a choice that it was not made with.
function dropReport(field) {
  if (madeWith.has(field) && madeWith.get(field) !== field.value) stopJob();
}

// run does some work on the draft and a picker's table, and shows its report.
function run(words, path, picker, report, more = async () => ({})) {
  const own = draft.current, {table: ours} = own;
  madeWith = new Map([picker.select, ...path === "impact" ? listOptions.map(byId) : []].map(field => [field, field.value]));
  return runJob(words, async job => {
    const other = picker.label, {table, notes = []} = await picker.table();
    const result = await work(path, [ours, table], {...job, ...await more()});
    return report(result, {own, other, notes});
  });
}

function runImpact(old) {
  // The server is not told the file's name, and calls it list.
  const named = note => note.replace(/^list(\.\w+)*(?=:)/, () => names.name);
  const report = (got, context) => impactReport({...got, notes: got.notes?.map(named)}, context);
  return run("Finding the impact…", "impact", old, report, async () => {
    if (!names) throw new Error("Drop in the registered names first.");
    const query = {profile: address.profile, ending: endingOf(names)};
    for (const key of listOptions) query[key] = byId(key).value.trim();
    return {query, body: await bytesOf(names, 48)};
  });
}

// rememberInForce keeps the choice with the draft. A file that cannot be read is reported when it is used.
async function rememberInForce(old) {
  const own = draft.current, {label, file} = old, {value} = old.select;
  const {table, notes} = await old.table().catch(() => ({}));
  if (own !== draft.current || old.file !== file || old.select.value !== value) return;
  own.set({inForce: table && value !== "base" ? {label, notes, ...table.text ? {text: table.text} : {ref: value}} : undefined});
}

// A table with errors or failed examples is not fit to publish, whatever the reports say.
const showStatus = newest(byId("publish-status"), async () => {
  const status = await ask("check", draft.table, {profile: address.profile}).then(statusOf, failure);
  fill(byId("publish-status"), el("span.dim", "Its findings and examples, under Edit:"), status);
});

// update drops a report that is of another table than the present one.
function update() {
  fill(byId("publish-absent"), absent());
  byId("no-draft").hidden = Boolean(draft.current);
  byId("checks").hidden = !draft.current;
  if (draft.current && address.view === "publish") {
    fill(byId("publish-status"));
    showStatus();
  }
  if (!draft.current || shown.table === draft.table && shown.profile === address.profile) return;
  shown = {table: draft.table, profile: address.profile};
  stopJob();
  fill(byId("publish-note"), "Checks of your table, ", el("strong", prose(draft.current.name)), ". The server keeps neither the names nor the results.");
}

export function setUpPublish() {
  const old = new Picker(byId("old-table"), option("base", ""), option("choose", "A file…"));
  const reference = new Picker(byId("reference"), option("", "Choose a reference"));
  const review = () => run("Reviewing…", "review", reference, reviewReport);

  old.select.onchange = () => {
    if (old.select.value !== "choose") return void rememberInForce(old);
    old.select.value = old.own.hidden ? "base" : "file";
    byId("old-file").click();
  };
  byId("checks").addEventListener("change", ({target}) => dropReport(target));
  onFile(byId("old-file"), old.select, file => {
    old.take(file);
    rememberInForce(old);
    if (madeWith.has(old.select)) stopJob();
  });
  onFile(byId("names-file"), byId("names-file").parentNode, file => {
    names = file;
    fill(byId("names-label"), prose(file.name));
    runImpact(old);
  });
  onFile(byId("reference-file"), byId("reference-file").parentNode, file => {
    reference.take(file);
    review();
  });
  byId("run-impact").onclick = () => runImpact(old);
  byId("run-review").onclick = review;
  byId("run-harmonize").onclick = () => run("Looking for missing variants…", "harmonize", reference, harmonizeReport);
  onAddress(update);
  draft.on("change", update);
  draft.on("start", () => {
    const {baseName, inForce} = draft.current ?? {};
    old.select.options[0].text = `${baseName ? `Your draft ${baseName}` : "Your table"}, as it was when you started it`;
    old.reset(inForce);
    reference.reset();
  });
}
