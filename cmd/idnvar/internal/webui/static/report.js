// A report as the server has laid it out, and the ways to pass it on.
import {download, el, fill} from "./dom.js";
import {say, working} from "./status.js";
import {badge, codes, dispositionBadge, failure, gradeTone, inPageWords, Namer, notice, number, prose} from "./text.js";

const step = 25;

const words = text => prose(inPageWords(text));
const button = (key, text, onclick) => el("button.small", {"data-key": key, onclick}, text);

// can has what the buttons of a finding do, and whether a grade may be green.
function span({kind, text = "", pieces, language, change}, can) {
  const namer = new Namer(language);
  switch (kind) {
    case "prose": return words(text);
    case "detail": return el("span.codes", prose(text));
    case "word": return gradeTone(text) ? badge(text, gradeTone(text) === "good" && !can.trust ? "plain" : gradeTone(text)) : el("span.word", prose(text));
    case "name": return pieces || [...text].length > 1 ? namer.pieces(pieces ?? [text]) : el("span.char", namer.glyph(text));
    case "disposition": return dispositionBadge(text);
    case "break": return el("br");
    case "character": return button(`go ${codes(text)}`, ["Go to ", namer.glyph(text)], () => can.goTo(text));
    case "change": return button(`take ${change.chars}`, "Take the reference’s choice", () => can.take(change));
    default: return text;
  }
}

// table shows a few rows, and more on request.
function table(columns, rows, can, whole) {
  const body = el("tbody"), rest = el("span");
  const foot = el("p.row.dim", rest, el("button.small", {onclick: () => show(body.children.length * 4)}, "Show more"));
  function show(n) {
    for (const {cells} of rows.slice(body.children.length, n)) body.append(el("tr", cells.map(cell => el("td", cell.map(each => span(each, can))))));
    foot.hidden = body.children.length === rows.length;
    rest.textContent = `… and ${number(rows.length - body.children.length)} more`;
  }
  show(whole ? rows.length : step);
  return [el("table.sheet", columns?.length > 1 && el("thead", el("tr", columns.map(column => el("th", column)))), body), foot];
}

function conclusion({outcome, headline, read, judged, gaps}) {
  const tone = gaps.length > 0 ? "caution" : outcome === "clear" ? "good" : "info";
  return [
    el(`h2.headline.${tone}`, prose(headline)),
    judged < read && el("p.dim", `Judged: ${number(judged)} of the ${number(read)} entries that were read.`),
    gaps.length > 0 && notice("caution", gaps.map(gap => inPageWords(gap.message)).join("\n")),
  ];
}

// runsOf puts together the rows, and the figures, that follow each other.
function runsOf(blocks) {
  const runs = [];
  for (const block of blocks) {
    if (["row", "figure"].includes(block.kind) && runs.at(-1)?.[0].kind === block.kind) runs.at(-1).push(block);
    else runs.push([block]);
  }
  return runs;
}

// cardsOf gives the summary, and then a card for each section.
function cardsOf({title, blocks}, can, whole) {
  const verdict = blocks.find(block => block.conclusion)?.conclusion;
  const cards = [el("section.card.stack", verdict ? [el("p.dim", prose(title)), conclusion(verdict)] : el("h2", prose(title)))];
  const add = (...nodes) => cards.at(-1).append(...nodes.flat());
  can = {...can, trust: verdict?.gaps.length === 0};
  let columns;
  for (const run of runsOf(blocks)) {
    const [{kind, text, cells}] = run;
    if (kind === "section" || kind === "subsection") [{columns}] = run;
    if (kind === "section") cards.push(el("section.card.stack", el("h3", prose(text))));
    if (kind === "subsection") add(el("h4", prose(text)));
    if (kind === "paragraph") add(el("p", words(text)));
    if (kind === "more") add(el("p.dim", `… and ${text}, which the downloads have.`));
    if (kind === "figure") add(el("ul.tiles", run.map(f => el(f.weight === "grave" ? "li.bad" : "li.plain", el("strong", number(f.count)), f.text))));
    if (kind === "flow") add(el("ul.flow", cells.map(cell => el("li", cell.map(each => span(each, can))))));
    if (kind === "row") add(table(columns, run, can, whole));
  }
  return cards;
}

// showReport takes the name for its files, and again, which does the work once more with a further query.
export function showReport(report, {name, again, can, more}) {
  const node = el("div.report.stack");
  const pass = (doing, task) => () => working(doing, task()).catch(error => say(failure(error)));
  const save = format => pass("Preparing the download…", async () => download(`${name}.${format}`, (await again({format})).file));
  const printAll = pass("Preparing to print…", async () => {
    if (report.clipped) report = (await again({whole: ""})).document;
    show(true);
    if (node.checkVisibility()) print();
  });
  function show(whole) {
    const cards = cardsOf(report, can, whole);
    cards[0].append(...more ?? [], el("div.row", button("html", "Download HTML", save("html")), button("csv", "Download CSV", save("csv")), button("print", "Print", printAll)));
    fill(node, cards);
  }
  show(false);
  return node;
}

export const mapping = (namer, from = "", to = "") =>
  [namer.glyph(from), " → ", namer.glyph(to), el("span.codes", ` ${codes(from) || "nothing"} → ${codes(to) || "nothing"}`)];
