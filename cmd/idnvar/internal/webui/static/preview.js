// The fields of the preview, and what is asked of the server as they change.
import {address, go, onAddress} from "./address.js";
import {ask, namedTable, newest} from "./api.js";
import {change} from "./changes.js";
import {builtinOptions, choices, newestFor, option} from "./choices.js";
import {comparison} from "./comparison.js";
import {byId, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {absent} from "./drafts.js";
import {sets, spoken, verdict} from "./listing.js";
import {say as tell} from "./status.js";
import {directionOf, failure, langOf, Namer, notice, prose} from "./text.js";

const firstListed = 50, mostListed = 1000;
const samples = [["de", "grüße"], ["ar", "أمريكا"], ["hi", "ज़मीन२४"], ["zh", "电话"], ["el", "οδός"]];
let limit = firstListed, limitFor = "", reveal = false;

function chosen() {
  if (address.view !== "preview") return "draft";
  return newestFor(address.table) ?? (address.table || (draft.current ? "draft" : choices.zones[0]?.ref ?? newestFor("de")));
}

const zoneOf = ref => choices.zones.find(zone => zone.ref === ref);
const usualProfile = () => zoneOf(chosen())?.profile ?? "uts46";

const draftLabel = () => `Your draft (\u2068${draft.current.name}\u2069)`;

function showTables() {
  fill(byId("table"),
    draft.current && option("draft", draftLabel()),
    choices.zones.length > 0 && el("optgroup", {label: "Zones"}, choices.zones.map(zone => option(zone.ref, zone.name))),
    builtinOptions());
}

function showFields() {
  for (const key of ["name", "with"]) {
    if (byId(key).value !== address[key]) byId(key).value = address[key];
    byId(key).dir = directionOf(address[key]);
  }
  byId("profile").value = address.profile || usualProfile();
  byId("table").value = chosen();
  const zone = zoneOf(chosen());
  byId("language-field").hidden = !zone;
  fill(byId("language"), option("", "Not stated"), [...new Set(zone?.languages)].map(tag => option(tag, tag)));
  byId("language").value = address.language;
}

function welcome() {
  if (address.view === "edit") return null;
  const sample = ([lang, name]) => el("button", {lang, onclick: () => go({table: newestFor(lang), name, with: ""}, {step: true})}, name);
  return el("div.card.empty", el("h2", "See a name’s variants as you type"),
    el("p.dim", "The recommended ones come with the name, and nobody else can have the reserved ones. Try one of these:"),
    el("div.row.samples", samples.map(sample)));
}

const actions = {
  compare(name) {
    reveal = true;
    go({with: name === address.with ? "" : name}, {step: true});
  },
  useName: name => go({name}, {step: true}),
  async addExample() {
    if (await change({op: "add-example", name: address.name})) tell(notice("good", "The name is now an example, and every change is tried against it."));
  },
  useTable: tag => go({table: newestFor(tag), view: "preview"}, {step: true}),
  more() {
    limit = Math.min(limit * 4, mostListed);
    refresh();
  },
};

async function answer(say) {
  const ref = chosen(), name = address.name.trim(), other = address.with.trim();
  if (!name || ref === "draft" && !draft.current) say("");
  if (ref === "draft" && !draft.current) return address.view === "preview" && absent();
  if (!name) return welcome();
  if (name !== limitFor) [limit, limitFor] = [firstListed, name];
  const zone = zoneOf(ref);
  const got = await ask("preview", ref === "draft" ? draft.table : namedTable(ref),
    {name, with: other, limit, profile: address.profile, language: zone ? address.language : ""});

  byId("name").lang = byId("with").lang = langOf(got.language);
  say(spoken(got));
  const namer = new Namer(got.language, got.marks);
  const can = {...actions, compared: other, useTable: !zone && actions.useTable, addExample: ref === "draft" && actions.addExample, more: limit < mostListed && actions.more};
  const hint = got.listing.valid && address.view !== "edit" && got.listing.recommended.length + got.listing.reserved.length > 0 &&
    el("aside.card.why.hint.dim", "Choose a variant to see how it comes about, or type any name to compare.");
  return [got.notice && el("p.dim.origin", prose(got.notice)), el("div.answer", verdict(got, namer, can),
    got.comparison ? comparison(got.comparison, namer, () => go({with: ""}, {step: true})) : hint,
    got.listing.valid && sets(got, namer, can))];
}

const refresh = newest(byId("answer"), async () => {
  const say = words => byId("spoken").textContent = words;
  fill(byId("answer"), await answer(say).catch(error => {
    say(error.message);
    return failure(error);
  }));
  if (reveal) byId("answer").querySelector(".why")?.scrollIntoView({block: "nearest"});
  reveal = false;
});

export function setUpPreview() {
  // Typing puts the table into the address too, so that it means the same to whoever gets it.
  for (const key of ["name", "with"]) {
    byId(key).oninput = event => go({[key]: event.target.value, table: chosen()});
  }
  byId("table").onchange = event => go({table: event.target.value, language: ""}, {step: true});
  byId("profile").onchange = ({target: {value}}) => go({profile: value === usualProfile() ? "" : value});
  byId("language").onchange = event => go({language: event.target.value});
  const update = () => {
    showFields();
    if (["preview", "edit"].includes(address.view)) refresh();
  };
  showTables();
  onAddress(update);
  draft.on("start", () => chosen() === "draft" && fill(byId("answer")));
  draft.on("save", () => {
    const own = byId("table").querySelector("[value=draft]");
    if (own && draft.current) own.text = draftLabel();
  });
  draft.on("change", () => {
    showTables();
    update();
  });
}
