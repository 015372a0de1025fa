// How a second name stands to the first, and why.
import {el} from "./dom.js";
import {badge, codes, dispositionBadge, prose, sentence} from "./text.js";

const meanings = new Map([
  ["activated", "It is recommended: it comes with the name."],
  ["allocatable", "It is reserved, and the holder of the name may activate it."],
  ["blocked", "It is reserved, and nobody may have it."],
]);

export const refusalWords = ({message, comment}) => [prose(message), comment && el("span.meaning", "The table says: ", prose(comment))];

// accessWords leaves out a reason that has been given.
export function accessWords({available, as, error}, given) {
  if (!available) return error.message === given?.message ? "may not have it." : ["may not have it: ", prose(error.message)];
  return {provisioned: "has it with the name.", variant: "may add it as a variant."}[as] ?? "may have it as a domain of its own.";
}

const ruleTest = (match, notMatch) => match ? `rule “${match}” matches` : notMatch && `rule “${notMatch}” does not match`;

function decision(action) {
  const which = action.default ? "a default action (RFC 7940, section 7.6)" : action.line ? `the action on line ${action.line}` : "an action of the table";
  const typed = (words, types) => types && words + types.join(" or ");
  const tests = [
    ruleTest(action.match, action.not_match),
    typed("a mapping used is of type ", action.any_variant),
    typed("every mapping used is of type ", action.all_variants),
    typed("every character is mapped, with type ", action.only_variants),
  ].filter(Boolean);
  return el("p.dim", prose(`Decided by ${which}: ${action.disposition}, since ${tests.join(" and ") || "no earlier action applies"}`),
    action.comment && [" (", prose(action.comment.replace(/\s+/g, " ")), ")"], ".");
}

function relation(r, namer) {
  const item = (form, words, points) => el("li", el("span.form", form), el("span", prose(words), el("span.codes", points)));
  const step = s => {
    const test = ruleTest(s.when, s.not_when);
    return item([namer.glyph(s.chars), el("span.dim", " → "), namer.glyph(s.target)],
      `Character ${s.position}: ${s.type || "untyped"}${test ? ", where " + test : ""}${s.line ? ` (line ${s.line})` : ""}`,
      `${codes(s.chars)} → ${codes(s.target) || "nothing"}`);
  };
  const place = (which, c) => c ? item(namer.glyph(c.char), `Character ${c.position} of the ${which}`, `${codes(c.char)} ${c.name}`) : item("", `The end of the ${which}`);
  return [
    el("h4", "In table ", prose(r.table)),
    r.error && el("p.notice.caution", sentence(r.error.message)),
    r.ineligible && el("p", "The mappings lead to the second label, but the table refuses it: ", prose(r.ineligible.message)),
    r.out_of_context ? [el("p", "There is a mapping, but its context does not hold here:"), el("ol.steps", r.out_of_context.map(step))]
      : r.parting && [el("p", "They part here, and no mapping bridges it:"), el("ol.steps", place("first", r.parting.first), place("second", r.parting.second))],
    r.derivations?.map((d, i) => [
      i > 0 && el("p", "Also reached this way, which does not stand:"),
      el("ol.steps", d.steps?.map(step)), d.action && decision(d.action)]),
    r.blocked_by_zone && el("p", 'It is blocked all the same: the zone has variants = "block" for this table.'),
  ];
}

function link(c, namer) {
  if (c.error) return el("p.notice.caution", "Whether they are related is not known: ", prose(c.error.message));
  const shared = c.link ? namer.name(c.link.shared.unicode.split(".")[0]) : "a name";
  if (c.ascii_rule) return el("p", "Their sets have ", shared, " in common, but two plain ASCII names are related only if one is a variant of the other.");
  return c.labels === "related" && el("p.notice.caution", "They are related all the same: their sets have ", shared, " in common.", through(c, namer));
}

// through names the tables that relate the two, which may be ones that no name is applied for under.
function through({link: found, first, second}, namer) {
  const label = name => namer.name(name.unicode.split(".")[0]);
  return found && [[first, found.first_tables], [second, found.second_tables]].map(([name, tables]) => tables.length > 0 &&
    el("span.meaning", label(found.shared), " is a variant of ", label(name), prose(` in ${tables.length > 1 ? "tables" : "table"} ${tables.join(", ")}.`)));
}

// own says whether the name that is compared with could be applied for.
function own({valid, primary, error, input}, namer) {
  if (valid) return el("p", "By itself, ", namer.name(primary.unicode), " is ", dispositionBadge(primary.disposition, true));
  return el("p", "By itself, ", namer.name(input), " is ", badge("refused"), el("span.meaning", refusalWords(error)));
}

function finding(c, namer) {
  const say = (...words) => el("p", el("strong", words));
  const subject = c.parents_differ ? "Its first label" : "It";
  switch (c.labels) {
    case "same": return say(subject, " is the same, once normalised.");
    case "unknown": return el("p.notice.caution", "How they stand is not known: ", prose(c.error.message));
    case "variant": return el("p", el("strong", subject, " is a variant "), dispositionBadge(c.disposition), !c.holder && !c.parents_differ && el("span.meaning", meanings.get(c.disposition)));
    default: return [say(subject, " is not a variant."), link(c, namer)];
  }
}

export function comparison(c, namer, close) {
  const head = el("div.row.spread", el("h3", "Comparison"), el("button.small", {onclick: close}, "Close"));
  if (c.refused) {
    return el("aside.card.stack.why", head, el("p.pair", namer.name(c.inputs[0]), el("span.dim", "→"), namer.name(c.inputs[1])),
      el("p.notice.caution", "Whether they are related is not known, since ", namer.name(c.refused.input), " is refused."), own(c.other, namer));
  }
  const first = c.first.unicode, second = c.second.unicode;
  return el("aside.card.stack.why", head,
    c.reversed && el("p.dim", "The name that you preview is refused, so the two are compared the other way round."),
    el("p.pair", namer.name(first, second), el("span.dim", "→"), namer.name(second, first)),
    c.parents_differ && el("p", c.related ? "They are related: their parents share one namespace." : "It is not a variant: their parents differ."),
    finding(c, namer),
    own(c.other, namer),
    c.holder && el("p", "Once the first exists, its holder ", accessWords(c.holder, c.other.error)),
    c.stranger && el("p", "A stranger ", accessWords(c.stranger, c.other.error)),
    c.tables?.map(r => relation(r, namer)));
}
