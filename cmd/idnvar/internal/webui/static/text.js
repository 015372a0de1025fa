// Names, characters and sentences, shown so that nothing in them is invisible or moves its neighbours.
import {el, joined} from "./dom.js";

const code = char => "U+" + char.codePointAt(0).toString(16).toUpperCase().padStart(4, "0");
export const codes = text => [...text].map(code).join(" ");

const spelt = char => `<${code(char)}>`;
const unseen = /(?! )[\p{Cc}\p{Cf}\p{Cs}\p{Z}\p{Default_Ignorable_Code_Point}]/gu;
const visible = text => text.replace(unseen, spelt);
// The joiners of a name shape its letters, so they stay. Its code points are beside it.
const shaped = text => text.replace(unseen, char => "\u200C\u200D".includes(char) ? char : spelt(char));

const rightToLeft = String.raw`[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]`;
const hasRightToLeft = text => new RegExp(rightToLeft, "u").test(text);
// A phrase is isolated already, or else is words from right to left, with any digits in them.
const phrase = new RegExp(String.raw`(\u2068[^\u2069]*\u2069|${rightToLeft}(?:[ \d-]*${rightToLeft}|[\d\p{M}])*)`, "u");

// directionOf keeps the labels of a name in the order of typing, unless they are all from right to left.
export const directionOf = name => name.split(".").every(label => !label || hasRightToLeft(label)) ? "auto" : "ltr";

// prose keeps line ends, and the isolates that the server puts around names. It isolates other
// phrases from right to left itself, or two of them would swap places with what stands between.
export function prose(text) {
  const shown = text.replace(unseen, char => "\n\t\u00A0\u2068\u2069".includes(char) ? char : spelt(char));
  if (!/[a-z\u2068]/i.test(shown)) return el("bdi", shown);
  return el("bdi", {dir: "ltr"}, shown.split(phrase).map((part, i) => i % 2 ? el("bdi", part) : part));
}
export const sentence = text => prose(text.replace(/^[a-z](?=[a-z]* [a-z\[])/, first => first.toUpperCase()).replace(/[^.?]$/, "$&."));
export const notice = (tone, text) => el(`p.notice.${tone}`, prose(text));
export const failure = error => el("p.notice.bad", sentence(inPageWords(error.message)));

// The server's messages speak of flags and commands, which are fields and buttons here.
const fields = {encoding: "Encoding", lang: "Language tag"};
export const inPageWords = text => text
  .replace(/as in --encoding ([\w-]+)/g, "such as $1, in --encoding")
  .replace(/(?<=\s)--(encoding|lang)\b/g, (_, flag) => `the field “${fields[flag]}”`)
  .replace("--limit 0 shows all", "the downloads have all")
  .replace(' "idnvar table lint" shows where.', "")
  .replace('run "idnvar table test"', "see Examples, under Edit")
  .replace('"idnvar table harmonize"', "“Find missing variants”, under Before publishing,");

export const langOf = tag => !tag || tag === "und" ? "" : tag;

// glyph shows a character or a sequence out of its word.
export function glyph(chars, lang) {
  if (!chars) return el("span.dim", "∅");
  const text = visible(chars);
  return el(text === chars ? "bdi" : "bdi.codes", {lang}, text.replace(/^\p{M}/u, "◌$&"));
}

// A Namer shows the names of one answer, in its language and with its marks.
export class Namer {
  constructor(language, marks = {}) {
    this.lang = langOf(language);
    this.marks = marks;
  }

  glyph(chars) { return glyph(chars, this.lang); }

  pieces(pieces) {
    const labels = [[]], name = pieces.join("");
    pieces.forEach((piece, i) => piece.split(".").forEach((part, dots) => {
      if (dots > 0) labels.push([]);
      labels.at(-1).push(i % 2 && part ? el("mark", {title: codes(part)}, shaped(part)) : shaped(part));
    }));
    const mixed = labels.length > 1 && hasRightToLeft(name) && directionOf(name) === "ltr";
    return el("bdi.name", {lang: this.lang, dir: mixed ? "ltr" : undefined}, joined(labels.map(label => mixed ? el("bdi", label) : label), "."));
  }

  // name marks what differs from another name, if one is given.
  name(text, beside) { return this.pieces(this.marks[`${beside} ${text}`]?.pieces ?? [text]); }

  // differs gives the code points of a name that could be mistaken for the other.
  differs(text, beside) { return this.marks[`${beside} ${text}`]?.differs?.replaceAll(", ", " · "); }

  changed(text, beside) {
    const pieces = this.marks[`${beside} ${text}`]?.pieces ?? [];
    return this.differs(text, beside) ?? pieces.filter((_, i) => i % 2).map(codes).join(" · ");
  }
}

export const number = n => BigInt(n).toLocaleString("en");
export const count = (n, noun) => `${number(n)} ${noun}${n == 1 ? "" : "s"}`;

const dispositionTones = new Map(Object.entries({valid: "good", activated: "good", allocatable: "info", blocked: "bad", invalid: "bad"}));
const gradeTones = new Map(Object.entries({match: "good", subset: "good", note: "plain", "manual-check": "caution", review: "bad"}));
const tones = new Map(Object.entries({refused: "bad", error: "bad", warning: "caution", note: "plain", passed: "good", failed: "bad", added: "good", removed: "bad"}));
export const gradeTone = word => gradeTones.get(word);
export const toneOf = disposition => dispositionTones.get(disposition) ?? "caution";
export const badge = (word, tone = tones.get(word) ?? "caution") => el(`span.badge.${tone}`, visible(word));

// A word of the table's own refuses nothing, even if it is "refused". A primary that has one is accepted.
export const dispositionWords = (word, primary) => dispositionTones.has(word) ? word : `${primary ? "accepted, as " : ""}“${word}” (the table’s own word)`;
export const dispositionBadge = (word, primary) => badge(dispositionWords(word, primary), toneOf(word));
