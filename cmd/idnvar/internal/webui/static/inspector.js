// The chosen character, with its variants and what can be done to them.
import {change, members} from "./changes.js";
import {byId, el, fill} from "./dom.js";
import {badge, codes, prose} from "./text.js";
import {lineLink} from "./toml.js";

const standings = {"variant-only": "In variants only: no primary may hold it", "switched-off": "Switched off: its context can never hold"};

const what = (c, ...remarks) => el("span.what",
  el("span", el("span.codes", codes(c.chars)), " ", c.name.replace(/(?<=IDEOGRAPH)-[\dA-F]+/g, "") || "Left out"),
  [...remarks, c.where, c.comment].filter(Boolean).map(remark => el("span.dim", prose(remark))));

export function showInspector(c, namer, ways) {
  if (!c) return fill(byId("inspector"), el("p.dim", "Choose a character to see and change its variants."));
  const self = codes(c.chars);
  const button = (text, label, op, ...chars) => el("button.small", {"data-key": label, "aria-label": label, onclick: () => change({op, chars})}, text);

  const checkboxes = (form, ticked = [], word) => el("span.row.ways", ways[0] && `${word} in`, ways.map(way => el("label.inline", el("input", {
    type: "checkbox", "data-key": `${way} ${form}`, checked: ticked.includes(way) ? "" : undefined,
    async onchange({target}) {
      if (!await change({op: target.checked ? "recommend" : "unrecommend", chars: [self, codes(form)], way})) target.checked = !target.checked;
    },
  }), prose(way || word))));

  const variant = v => el("li.line",
    el("span.form", namer.glyph(v.chars)), what(v),
    badge(v.disposition),
    v.chars && button("Remove", `Remove the variant ${v.name}`, "remove-variant", self, codes(v.chars)),
    v.offered && checkboxes(v.chars, v.recommended, "Recommended"));

  // An equivalent joins the whole set, so that its members all stand for each other.
  const add = event => {
    event.preventDefault();
    const op = event.submitter.value, set = c.variants.filter(v => op === "add-equivalent" && v.offered).map(v => codes(v.chars));
    change({op, chars: [self, ...set, ...members(event.target.elements[0].value)]});
  };

  const mayStay = c.stays || c.variants.some(v => v.recommended);
  fill(byId("inspector"),
    el("div.line.head", el("span.form", namer.glyph(c.chars)), what(c, standings[c.standing]), lineLink(c.line),
      c.variants.length > 0 && button("Remove its sets", "Remove its sets", "remove-sets", self),
      button("Remove character", "Remove character", "remove-character", self)),
    el("ul", c.variants.map(variant),
      mayStay && el("li.line", el("span.form.dim", namer.glyph(c.chars)), el("span.what.dim", "It may also stay as it is in a recommended variant"),
        checkboxes(c.chars, c.stays, "May stay"))),
    el("form.line", {onsubmit: add},
      el("input.grow", {"data-key": "new variant", "aria-label": "A new variant", placeholder: "A new variant", dir: "auto", required: "", spellcheck: "false", autocapitalize: "none"}),
      el("button.small", {value: "add-equivalent"}, "Add as equivalent"), el("button.small", {value: "add-blocked"}, "Add as blocked")));
}
