// Changes that need no TOML. The server makes each in the text, and checks the result.
import {address, onAddress} from "./address.js";
import {ask} from "./api.js";
import {agree} from "./dialog.js";
import {byId, el} from "./dom.js";
import {draft} from "./draft.js";
import {mapping} from "./report.js";
import {dismiss, say, working} from "./status.js";
import {badge, codes, count, failure, Namer, prose, sentence} from "./text.js";

// members splits at commas or, if there are none, at spaces: "ü, U+0075 U+0065" has two.
export const members = text => text.split(/[,،，、]/.test(text) ? /[,،，、]/ : /\s+/).map(each => each.trim()).filter(Boolean);

let last = Promise.resolve(), waiting = 0, refused = 0;

function changeRow(c, namer) {
  const what = c.subject === "character" ? [namer.glyph(c.chars), el("span.codes", " " + codes(c.chars ?? ""))]
    : c.subject === "variant" ? mapping(namer, c.chars, c.target) : prose(c.what ?? c.subject);
  const meaning = [c.old && `was ${c.old}`, c.new && (c.old ? `now ${c.new}` : c.new)].filter(Boolean).join(", ");
  return [badge(c.change), [what, meaning && [el("span.dim", " — "), prose(meaning)]]];
}

function agreed({op}, {also, language}) {
  const namer = new Namer(language), removes = op.startsWith("remove");
  const rows = also.map(c => el("li", changeRow(c, namer).map(part => el("div", part))));
  return agree(`This brings ${count(also.length, "more change")}`, el("ul.rows", rows), removes ? "Remove all this" : "Change all this");
}

async function make(own, request) {
  const {table} = own;
  const got = await ask("edit", table, {...request, profile: address.profile});
  if (got.also && !await agreed(request, got)) return null;
  if (table !== own.table) throw new Error("The TOML changed meanwhile, so this was not done. Try again.");
  own.edit(got.text, got.table);
  say(...(got.warnings ?? []).map(warning => el("p.notice.caution", sentence(warning))));
  return got;
}

// change resolves to the server's answer, or to nothing if the change was not made. Each waits for
// the one before, and is made in the draft that was open when it was asked for.
export function change(request) {
  const own = draft.current;
  if (waiting++ === 0) dismiss(); // a refusal stays in sight until then, since typing goes on while a change fails
  return last = working("Changing the table…", last.then(() => make(own, request)).catch(error => {
    refused++;
    say(failure(error));
    return null;
  }).finally(() => waiting--));
}

// settled waits for every change that has been asked for, and fails if one of them is refused.
export async function settled() {
  const before = refused;
  while (waiting > 0) await last;
  if (refused > before) throw new Error("Nothing was downloaded, since your last change was refused. Download again to have the table without it.");
}

// setUpChanges calls added with the first character of what a form has added.
export function setUpChanges(added) {
  for (const [form, op] of [[byId("add-characters"), "add-characters"], [byId("add-set")]]) {
    form.onsubmit = async event => {
      event.preventDefault();
      const [field] = form.elements, typed = field.value;
      const got = await change(op ? {op, chars: [typed]} : {op: event.submitter.value, chars: members(typed)});
      if (!got) return;
      if (field.value === typed) form.reset();
      added(got.added);
    };
  }
  draft.on("start", dismiss);
  let {view} = address;
  onAddress(() => {
    if (address.view !== view) dismiss();
    view = address.view;
  });
  addEventListener("beforeunload", event => {
    if (waiting > 0) event.preventDefault();
  });
}
