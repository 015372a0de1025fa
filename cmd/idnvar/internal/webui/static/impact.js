// What the changes to a table do to registered names.
import {el, joined} from "./dom.js";
import {mapping, section, tile, variant} from "./report.js";
import {badge, codes, count, inPageWords, Namer, notice, number, prose} from "./text.js";

const inRow = 20;

function headline(found) {
  const names = count(found.names, "name");
  if (found.affected > 0) return `${number(found.affected)} of ${names} affected`;
  if (found.unread > 0 || found.hosts > 0 || found.foreign === found.names) return `No impact found on ${names}, but the list was not judged in full`;
  return `No name is affected, of ${names}`;
}

// listsOf gives the key, the heading, the tone and the rows of each list, from the gravest.
function listsOf(namer) {
  const name = n => namer.name(n.unicode);
  const finding = f => [name(f.name), prose(f.reason)];
  const group = names => [[
    joined(names.slice(0, inRow).map(n => variant(namer, n.unicode, names[0].unicode)), " · "),
    names.length > inRow && ` and ${number(names.length - inRow)} more`]];
  const blocked = b => [variant(namer, b.name.unicode, b.of.unicode), ["is now a blocked variant of ", name(b.of), prose(b.was === "invalid" ? "; was no variant" : `; was ${b.was}`)]];
  const recommendation = r => {
    const part = (verb, names) => names?.length > 0 && el("p", verb, joined(names.map(n => variant(namer, n.unicode, r.name.unicode)), " · "));
    return [name(r.name), [part("gains ", r.added), part("loses ", r.removed), r.truncated && el("p.dim", "and too many more to list")]];
  };
  const shift = s => {
    const how = s.from === "invalid" ? ["new, ", badge(s.to)] : s.to === "invalid" ? ["gone, was ", badge(s.from)] : [badge(s.from), " to ", badge(s.to)];
    const many = !s.count_exact ? `up to ${number(s.count)} variants, such as ` : s.count !== "1" && `${number(s.count)} variants, such as `;
    return [name(s.name), [how, ": ", s.scope === "primary" ? "the name itself" : [many, variant(namer, s.first.unicode, s.name.unicode)]]];
  };
  return [
    ["unjudged", "Names that could not be judged, and may be affected", "bad", finding],
    ["invalid", "Names that become invalid", "bad", finding],
    ["blocked", "Names that become blocked variants of listed names", "bad", blocked],
    ["related", "Groups of names that become related", "caution", group],
    ["unrelated", "Groups of related names that come apart", "caution", group],
    ["recommended", "Recommended sets that change", "info", recommendation],
    ["dispositions", "Changes of disposition", "info", shift],
    ["valid", "Names that become valid", "good", finding],
  ];
}

export function changeRow(c, namer) {
  const what = c.subject === "character" ? [namer.glyph(c.chars), el("span.codes", " " + codes(c.chars ?? ""))]
    : c.subject === "variant" ? mapping(namer, c.chars, c.target) : prose(c.what ?? c.subject);
  const meaning = [c.old && `was ${c.old}`, c.new && (c.old ? `now ${c.new}` : c.new)].filter(Boolean).join(", ");
  return [badge(c.change), [what, meaning && [el("span.dim", " — "), prose(meaning)]]];
}

export function impactReport(got, {other, notes}) {
  const {impact: found, totals} = got, namer = new Namer(got.language, got.marks), lists = listsOf(namer);
  const unsaid = totals.notes - (got.notes?.length ?? 0);
  const caveats = [
    got.identical && "That shows nothing, unless it is the table in force. If another is, choose that.",
    found.unread > 0 && `Left out: ${count(found.unread, "line")} with no name that could be judged.`,
    found.hosts > 0 && `Judged by a first label such as www, which is probably not the registered one: ${count(found.hosts, "name")}.`,
    found.foreign > 0 && `Refused both before and after: ${count(found.foreign, "name")}.`,
    ...[...notes, ...got.notes ?? []].map(inPageWords), unsaid > 0 && `… and ${count(unsaid, "more note")}`,
  ].filter(Boolean);
  return [
    el("section.card.stack",
      el("div", el("h2", got.identical ? "Your table was compared with itself" : headline(found)),
        el("p.dim", got.identical ? "It gives the same results as: " : `${count(totals.changes, "change")} from: `, prose(other))),
      el("ul.tiles", lists.map(([key, title, tone]) => totals[key] > 0 && tile(number(totals[key]), title, tone))),
      caveats.length > 0 && notice("caution", caveats.join("\n"))),
    lists.map(([key, title, , row]) => section(title, found[key], totals[key], row)),
    section("Changes to the table", got.changes, totals.changes, c => changeRow(c, namer)),
  ];
}
