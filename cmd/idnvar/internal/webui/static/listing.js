// A name's verdict and its sets.
import {languageName, newestFor} from "./choices.js";
import {accessWords, refusalWords} from "./comparison.js";
import {arrows, el, joined} from "./dom.js";
import {badge, codes, count, dispositionBadge, dispositionWords, notice, number, prose, sentence} from "./text.js";

const partsOf = (got, kind) => Object.entries(got.listing.counts).filter(([disposition]) => got.sets[disposition] === kind);
const sizeOf = (got, kind) => partsOf(got, kind).reduce((sum, [, n]) => sum + BigInt(n), 0n);
// A count that is not exact includes names that IDNA refuses.
const about = (n, exact) => (exact || n == 0 ? "" : "up to ") + number(n);
const exactFor = ({counts_exact, counts_exact_for}, disposition) => counts_exact || counts_exact_for?.includes(disposition);
const isExact = (got, kind) => partsOf(got, kind).every(([disposition]) => exactFor(got.listing, disposition));
const sizeWords = (got, kind) => about(sizeOf(got, kind), isExact(got, kind));

// spoken is what a screen reader says as the answer changes.
export function spoken(got) {
  const {valid, error, primary} = got.listing;
  if (got.host) return got.host.warning;
  return valid ? `${dispositionWords(primary.disposition, true)}: ${sizeWords(got, "recommended")} recommended, ${sizeWords(got, "reserved")} reserved` : `refused: ${error.message}`;
}

function letters({explanation, fault}, namer) {
  const varying = new Set(explanation.tables.flatMap(table => table.parts ?? [])
    .filter(part => part.mappings?.some(mapping => mapping.target !== part.chars))
    .flatMap(part => [...part.chars].map((_, i) => part.position + i)));
  const dir = el("bdi", explanation.characters.map(c => c.char)).matches(":dir(rtl)") ? "rtl" : "ltr";
  const look = position => position === fault?.position ? "li.fault" : explanation.valid && varying.has(position) ? "li.varies" : "li";
  return el("ol.letters", {dir, "aria-label": "Its characters, in the order of typing"}, explanation.characters.slice(0, 100).map(c =>
    el(look(c.position), {title: `Character ${c.position}: ${c.name}`}, el("span.form", namer.glyph(c.char)), el("span.codes", {dir: "ltr"}, codes(c.char)))));
}

const hostWarning = ({host}, namer, can) => host && el("div.notice.caution.row.spread", el("p", sentence(host.warning)),
  el("button.small", {id: "use-parent", onclick: () => can.useName(host.parent)}, "Preview ", namer.name(host.parent)));

const exampleButton = (got, can) => can.addExample && !got.host &&
  el("button.small", {id: "add-example", "data-key": "add example", onclick: can.addExample}, "Add as an example");

function refusal(got, namer, can) {
  const {error, input} = got.listing, accepting = got.explanation.accepted_by ?? [];
  const other = tag => can.useTable && newestFor(tag) ? el("button.small", {onclick: () => can.useTable(tag)}, languageName(tag)) : badge(tag, "plain");
  return el("section.card.stack.verdict.refused",
    el("div.row.spread", el("p.large", namer.pieces(got.fault?.pieces ?? [input])), badge("refused")),
    hostWarning(got, namer, can),
    el("p.notice.bad", refusalWords(error)),
    error.suggestion && el("p.row", "Did you mean", el("button", {id: "use-suggestion", onclick: () => can.useName(error.suggestion)}, namer.name(error.suggestion)), "?"),
    el("div.row.spread", letters(got, namer), exampleButton(got, can)),
    accepting.length > 0 && el("div.row", el("span.dim", "Tables that accept it:"), accepting.map(other)));
}

function createWords({create, kept}) {
  if (!create.available) return notice("bad", "A create would be refused: " + create.error.message);
  const active = create.variants.filter(v => v.status === "active").length;
  return notice("info", "A create would provision the primary " +
    (create.variants.length ? `and ${count(create.variants.length, "variant")} (${active} active)` : "alone") +
    (create.review ? ", after offline review." : ".") +
    (kept.conflicts === "first-come" ? " The zone is first-come: anybody may register a variant that is not provisioned." : ""));
}

const standardOf = ({profile, since}) => since ? `Current UTS #46 (since Unicode ${since})` : profile === "nameprep" ? "Nameprep (IDNA2003)" : "IDNA2008";

export function verdict(got, namer, can) {
  const {listing, explanation: {deviation}} = got;
  if (!listing.valid) return refusal(got, namer, can);
  const {unicode, ascii, disposition} = listing.primary, [label, ...parents] = unicode.split(".");
  return el("section.card.stack.verdict",
    el("div", el("div.row.spread", el("p.large", namer.name(unicode)), got.host ? badge("wrong label judged", "caution") : dispositionBadge(disposition, true)), ascii !== unicode && el("p.codes", ascii)),
    disposition === "blocked" && notice("bad", "The table blocks this name, so nobody may have it."),
    hostWarning(got, namer, can) || !listing.create && parents.length > 1 && el("p.dim", "Only the first label, ", namer.name(label), ", is judged."),
    letters(got, namer),
    deviation && el("p.dim", standardOf(deviation), " reads this as a different name, ", namer.name(deviation.unicode), "."),
    listing.create && createWords(listing),
    listing.error && el("p.notice.caution", "The listing stopped early: ", prose(listing.error.message)),
    el("p.counts", el("span", el("strong", "1"), " primary"),
      ["recommended", "reserved"].map(kind => el("span", el("strong", sizeWords(got, kind)), " " + kind)),
      exampleButton(got, can)));
}

// outcome says what a zone's create does with a recommended variant.
function outcome(create, {ascii}) {
  const made = create.variants.find(v => v.ascii === ascii), left = create.left_out.find(v => v.ascii === ascii);
  if (made) return made.status === "active" ? "Provisioned, active" : `Provisioned, ${made.status} (not in the DNS)`;
  if (left) return "Left out: " + left.error.message;
  return create.available ? "Left out: past the zone’s max_variants" : "Not provisioned";
}

export function sets(got, namer, can) {
  const {listing} = got, primary = listing.primary.unicode;
  const row = (name, i, label, remark) => el("li", el("button",
    {"data-key": name.ascii, "aria-pressed": name.unicode === can.compared, tabindex: i ? -1 : 0, onclick: () => can.compare(name.unicode)},
    el("span.form", namer.name(name.unicode, primary)),
    el("span.codes", el("span.changed", namer.changed(name.unicode, primary)), name.ascii !== name.unicode && el("span", name.ascii)),
    label, remark && el("span.remark", prose(remark))));
  const card = (id, title, size, meaning, rows, rest) => el("section.card.stack", {id},
    el("div.row.spread", el("h3", title, " ", badge(size, "plain")), el("span.dim", meaning)),
    rows.length > 0 && arrows(el("ul.names", rows), "button"),
    rest);
  const more = (id, many) => el("p.row.dim", `… and ${many} more`,
    can.more ? el("button.small", {"data-key": id, onclick: can.more}, "Show more") : ", which idnvar variants lists");

  const set = (kind, title, meaning) => {
    const parts = partsOf(got, kind), unlisted = sizeOf(got, kind) - BigInt(listing[kind].length);
    const remark = name => kind === "recommended" && listing.create && outcome(listing.create, name);
    return card(kind, title, sizeWords(got, kind),
      parts.length > 1 ? joined(parts.map(([disposition, n]) => prose(`${about(n, exactFor(listing, disposition))} ${disposition}`)), " · ") : parts.length ? meaning : "None",
      listing[kind].map((name, i) => row(name, i, dispositionBadge(name.disposition), remark(name))),
      unlisted > 0 && (listing.truncated ? more(kind, about(unlisted, isExact(got, kind))) : el("p.dim", "There are no more: IDNA refuses the rest, as too long for instance.")));
  };
  const {kept} = listing;
  return el("div.stack",
    set("recommended", "Recommended", "These come with the name"),
    set("reserved", "Reserved", kept?.conflicts === "first-come" ? "" : "Nobody else can have these"),
    (kept?.names.length > 0 || kept?.truncated) && card("kept", "Kept by other tables", kept.count ? about(kept.count, kept.count_exact) : "not counted", "Strangers cannot have these",
      kept.names.map((name, i) => row(name, i, badge(name.table, "plain"))),
      kept.truncated && more("kept", kept.count ? about(BigInt(kept.count) - BigInt(kept.names.length), kept.count_exact) : "perhaps")),
    kept?.error && el("p.notice.caution", sentence(kept.error.message)),
    kept?.parents.length > 0 && card("parents", "Kept under other parents", number(kept.parents.length), "The label, with its variants",
      kept.parents.map(twin => el("li.twin", el("span.form", namer.name(twin.unicode)), el("span.remark", "The holder ", accessWords(twin.holder))))));
}
