// The draft against a reference: its grade, and the variants that it lacks.
import {textTable} from "./api.js";
import {download, el} from "./dom.js";
import {draft} from "./draft.js";
import {openDraft} from "./drafts.js";
import {mapping, section, tile, variant} from "./report.js";
import {descentOf} from "./start.js";
import {say, working} from "./status.js";
import {badge, count, failure, Namer, notice, prose, sentence, toneOf} from "./text.js";

const grades = {
  "match": "The table means the same as the reference",
  "subset": "The table has fewer characters, and otherwise means the same",
  "note": "The table is stricter than the reference",
  "manual-check": "The table has differences that a reviewer must check",
  "review": "The table is looser than the reference: expect to be asked to change it",
};

const capital = word => word[0].toUpperCase() + word.slice(1);

function example(f, namer) {
  const verdict = disposition => disposition === "invalid" ? (f.variant ? "no variant" : "refused") : badge(disposition);
  const subject = [namer.name(f.example), f.variant && [" → ", variant(namer, f.variant, f.example)]];
  return el("p.dim", f.in_table === f.in_reference
    ? ["Tried: ", subject, " is ", verdict(f.in_table), " in both"]
    : ["Example: ", subject, " is ", verdict(f.in_table), " in the table, and ", verdict(f.in_reference), " in the reference"],
  f.without_idna && " (IDNA aside, which refuses it)");
}

export function reviewReport(got, {other, notes}) {
  const namer = new Namer(got.language, got.marks), total = s => got.totals[s.section] ?? 0;
  const tone = grade => got.warning && toneOf(grade) === "good" ? "plain" : toneOf(grade);
  return [
    el("section.card.stack",
      el("div", el("h2", grades[got.grade], " ", badge(got.grade, tone(got.grade))), el("p.dim", "Against ", prose(other))),
      got.warning && notice("caution", got.warning),
      el("ul.tiles", got.sections.map(s => tile(s.grade, `${capital(s.section)}${total(s) ? ": " + count(total(s), "finding") : ""}`, tone(s.grade)))),
      got.remarks?.map(remark => el("p.dim", prose(remark))),
      notes.length > 0 && notice("caution", notes.join("\n"))),
    got.sections.map(s => section(capital(s.section), got.findings?.filter(f => f.section === s.section), total(s),
      f => [badge(f.grade), [el("p", sentence(f.problem)), f.example && example(f, namer)]])),
  ];
}

// downloadHarmonized remembers the file, so that it has the same table in force if it is dropped in again.
async function downloadHarmonized(own, text) {
  own.set({harmonized: [...own.harmonized, await textTable(text).ref()]});
  download(`${own.name}-harmonized.toml`, text);
}

export function harmonizeReport(got, {own, other, notes}) {
  const open = () => openDraft(draft.start(`${own.name}-harmonized`, textTable(got.text), descentOf(own)));
  const save = () => working("Preparing the download…", downloadHarmonized(own, got.text)).catch(error => say(failure(error)));
  const namer = new Namer(got.language), {added, left_out: left} = got.totals;
  const cause = m => ({"other-table": "From the reference", "revived": "Had no effect while its target was not listed"})[m.cause] ?? `For ${m.cause}`;
  const where = m => m.when ? `, only where ${m.when} matches` : m.not_when ? `, except where ${m.not_when} matches` : "";
  const extras = [...got.actions ?? [], ...(got.rules ?? []).map(rule => `rule ${rule}, as a context`)];
  return [
    el("section.card.stack",
      el("div.row.spread",
        el("div", el("h2", added + left ? `${count(added + left, "mapping")} missing` : "Nothing is missing"), el("p.dim", "By symmetry, by transitivity, or from ", prose(other))),
        added > 0 && el("div.row", el("button", {id: "download-harmonized", onclick: save}, "Download with these added"),
          el("button.primary", {id: "open-harmonized", onclick: open}, "Open as a new draft"))),
      added > 0 && el("p", "The new table accepts the same names, and every variant keeps its disposition. It is written anew, without your # comments, so your own draft is left as it is."),
      notes.length > 0 && notice("caution", notes.join("\n"))),
    section("Left out: still missing, and yours to decide", got.left_out, left, m => [mapping(namer, m.chars, m.target), sentence(m.reason)]),
    section("Added as blocked", got.added, added, m => [mapping(namer, m.chars, m.target), prose(cause(m) + where(m))]),
    section("Rules and actions added", extras, extras.length, words => [prose(words)]),
  ];
}
