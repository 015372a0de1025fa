// What lint finds in the draft, and how its examples fare.
import {go} from "./address.js";
import {change} from "./changes.js";
import {byId, el, fill} from "./dom.js";
import {badge, count, inPageWords, Namer, number, prose, sentence} from "./text.js";
import {lineLink} from "./toml.js";

const most = 200;
const ranks = ["error", "warning", "note"];
const failures = got => (got.examples.examples ?? []).filter(e => !e.passed);

export function statusOf(got, {doubted}) {
  const badges = [["error", "bad"], ["warning", "caution"]].map(([severity, tone]) => {
    const n = got.lint.findings.filter(f => f.severity === severity).length;
    return n > 0 && badge(count(n, severity), tone);
  });
  badges.push(failures(got).length > 0 && badge(count(failures(got).length, "failed example"), "bad"));
  badges.push(doubted && badge("read in part", "caution"));
  return badges.some(Boolean) ? badges : badge("no problems", "good");
}

const list = (items, row) => items.length > 0 && [
  el("ul.results", items.slice(0, most).map(item => el("li", row(item)))),
  items.length > most && el("p.dim", `… and ${number(items.length - most)} more`),
];

export function showFindings(got) {
  const findings = got.lint.findings.toSorted((a, b) => ranks.indexOf(a.severity) - ranks.indexOf(b.severity));
  fill(byId("findings"),
    el("div.row.spread", el("h3", "Findings"), el("span.dim", findings.length ? number(findings.length) : "None")),
    list(findings, f => [badge(f.severity), el("div", el("p", sentence(f.problem)), f.fix && el("p.dim", prose(inPageWords(f.fix)))), lineLink(f.line)]));

  const examples = (got.examples.examples ?? []).toSorted((a, b) => a.passed - b.passed), namer = new Namer(got.language);
  const preview = label => el("button.link", {onclick: () => go({name: label, with: ""})}, "preview");
  const remove = name => el("button.link", {"data-key": `example ${name}`, onclick: () => change({op: "remove-example", name})}, "remove");
  fill(byId("examples"), got.examples.examples && [
    el("div.row.spread", el("h3", "Examples"),
      el("span.dim", examples.length ? `${number(examples.length - failures(got).length)} of ${number(examples.length)} passed` : "None yet: preview a name, and add it as one")),
    list(examples, e => [
      badge(e.passed ? "passed" : "failed"),
      el("div", el("p", namer.name(e.label)), e.problems?.map(problem => el("p.dim", sentence(problem)))),
      el("span.row", preview(e.label), lineLink(e.line), remove(e.label))]),
  ]);
}
