// The chosen character, with its variants and what can be done to them.
import {change, members} from "./changes.js";
import {byId, el, fill} from "./dom.js";
import {codes, dispositionBadge, prose} from "./text.js";
import {lineLink} from "./toml.js";

const standings = {"variant-only": "In variants only: no primary may hold it", "switched-off": "Switched off: its context can never hold"};

const what = (c, ...remarks) => el("span.what",
  el("span", el("span.codes", codes(c.chars)), " ", c.name.replace(/(?<=IDEOGRAPH)-[\dA-F]+/g, "") || "Left out"),
  [...remarks, c.where, c.comment].filter(Boolean).map(remark => el("span.dim", prose(remark))));

export function showInspector(c, namer) {
  const form = byId("add-variant");
  form.hidden = !c;
  if (!c) return fill(byId("inspector"), el("p.dim", "Choose a character to see and change its variants."));
  const self = codes(c.chars);
  const button = (text, label, op, ...chars) => el("button.small", {"data-key": label, "aria-label": label, onclick: () => change({op, chars})}, text);

  const checkboxes = (chars, choices, word) => el("span.row.ways", choices[0].way && `${word} in`, choices.map(({way, recommended}) => el("label.inline", el("input", {
    type: "checkbox", "data-key": `${way} ${chars}`, checked: recommended ? "" : undefined,
    async onchange({target}) {
      if (!await change({op: target.checked ? "recommend" : "unrecommend", chars: [self, codes(chars)], way})) target.checked = !target.checked;
    },
  }), prose(way || word))));

  const switcher = (v, kind) => button(`Make ${kind}`, `Make ${v.name} ${kind}`, `make-${kind}`, self, codes(v.chars));
  const variant = v => el("li.line",
    el("span.form", namer.glyph(v.chars)), what(v),
    dispositionBadge(v.disposition),
    v.chars && el("span.row", switcher(v, ["allocatable", "activated"].includes(v.disposition) ? "blocked" : "equivalent"),
      button("Remove", `Remove the variant ${v.name}`, "remove-variant", self, codes(v.chars))),
    v.choices && checkboxes(v.chars, v.choices, "Recommended"));

  // An equivalent joins the whole set, so that its members all stand for each other.
  form.onsubmit = async event => {
    event.preventDefault();
    const [field] = form.elements, typed = field.value, op = event.submitter.value;
    const set = c.variants.filter(v => op === "add-equivalent" && v.choices).map(v => codes(v.chars));
    if (await change({op, chars: [self, ...set, ...members(typed)]}) && field.value === typed) form.reset();
  };

  fill(byId("inspector"),
    el("div.line.head", el("span.form", namer.glyph(c.chars)), what(c, standings[c.standing]), lineLink(c.line),
      c.standing !== "admitted" && [...c.chars].length === 1 && button("Allow in names", "Allow in names", "add-characters", self),
      c.variants.length > 0 && button("Remove its sets", "Remove its sets", "remove-sets", self),
      button("Remove character", "Remove character", "remove-character", self)),
    el("ul", c.variants.map(variant),
      c.stays && el("li.line", el("span.form.dim", namer.glyph(c.chars)), el("span.what.dim", "It may also stay as it is in a recommended variant"),
        checkboxes(c.chars, c.stays, "May stay"))));
}
