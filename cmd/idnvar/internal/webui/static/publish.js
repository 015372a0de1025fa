// The view Before publishing: what to hold the draft against, and the long work of doing so.
import {address, onAddress} from "./address.js";
import {ask, newest, work} from "./api.js";
import {option} from "./choices.js";
import {byId, el, fill, onFile} from "./dom.js";
import {draft} from "./draft.js";
import {absent} from "./drafts.js";
import {statusOf} from "./findings.js";
import {runJob, stopJob} from "./job.js";
import {List} from "./list.js";
import {Picker} from "./picker.js";
import {showReport} from "./report.js";
import {harmonizedActions, reviewActions} from "./review.js";
import {failure, inPageWords, notice, prose} from "./text.js";

let shown = {};
let madeWith; // the picker behind the report

// dropReport keeps a report from standing under a choice that it was not made with.
function dropReport(picker) {
  if (picker === madeWith) stopJob();
}

// run does some work on the draft, with a picker's table or a list or both, and shows its report.
function run(words, path, {picker, list, can}) {
  const own = draft.current, tables = [own.table];
  madeWith = picker;
  return runJob(words, async job => {
    const other = picker?.label, {table, notes = []} = await picker?.table() ?? {};
    const {query, titles, body} = await list?.request() ?? {};
    if (table) tables.push(table);
    const names = new URLSearchParams({own: own.name, ...titles, ...other && {other}});
    if (notes.length > 0) names.append("doubted", other);
    if (own.doubted) names.append("doubted", own.name);
    const again = (more, watch) => work(path, tables, {...watch, query: {...query, ...more}, titles: names, body});
    const got = await again({}, job);
    const more = [...got.table ? harmonizedActions(own, got.table) : [], ...notes.length > 0 ? [notice("caution", notes.map(inPageWords).join("\n"))] : []];
    return showReport(got.document, {name: `${own.name}-${path}`, again, can, more});
  });
}

// rememberInForce keeps the choice with the draft. A file that cannot be read is reported when it is used.
async function rememberInForce(old) {
  const own = draft.current, {label, file} = old, {value} = old.select, encoding = old.encoding.value;
  const {table, notes} = await old.table().catch(() => ({}));
  if (own !== draft.current || old.file !== file || old.select.value !== value || old.encoding.value !== encoding) return;
  own.set({inForce: table && value !== "base" ? {label, notes, ...table.text ? {text: table.text} : {ref: value}} : undefined});
}

// A table with errors or failed examples is not fit to publish, whatever the reports say.
const showStatus = newest(byId("publish-status"), async () => {
  const own = draft.current;
  if (!own) return;
  const status = await ask("check", own.table, {profile: address.profile}).then(got => statusOf(got, own), failure);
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
  if (!draft.current) return;
  const now = {table: draft.table, profile: address.profile, doubted: draft.current.doubted};
  if (Object.keys(now).every(key => shown[key] === now[key])) return;
  shown = now;
  stopJob();
  fill(byId("publish-note"), "Checks of your table, ", el("strong", prose(draft.current.name)), ". The server keeps neither the names nor the results.");
}

export function setUpPublish() {
  const old = new Picker("old-table", option("base", ""), option("choose", "A file…"));
  const reference = new Picker("reference", option("", "Choose a reference"));
  const names = new List("names"), words = new List("words");
  const review = () => run("Reviewing…", "review", {picker: reference, can: reviewActions(review)});
  const chooseInForce = () => {
    dropReport(old);
    rememberInForce(old);
  };

  old.select.onchange = () => {
    if (old.select.value !== "choose") return chooseInForce();
    old.select.value = old.own.hidden ? "base" : "file";
    old.showEncoding();
    chooseInForce();
    byId("old-file").click();
  };
  old.encoding.onchange = chooseInForce;
  onFile(byId("old-file"), old.select, file => {
    old.take(file);
    chooseInForce();
  });
  reference.select.onchange = () => dropReport(reference);
  onFile(byId("reference-file"), byId("reference-file").parentNode, file => {
    reference.take(file);
    review();
  });
  byId("run-review").onclick = reference.encoding.onchange = review;
  byId("run-impact").onclick = () => run("Finding the impact…", "impact", {picker: old, list: names});
  byId("run-measure").onclick = () => run("Measuring…", "measure", {list: words});
  byId("run-harmonize").onclick = () => run("Looking for missing variants…", "harmonize", {picker: reference});
  onAddress(update);
  draft.on("change", update);
  draft.on("start", () => {
    const {name, baseName, inForce} = draft.current ?? {};
    old.select.options[0].text = `${baseName ?? name} (as it was when you started it)`;
    old.reset(inForce);
    reference.reset();
  });
}
