// Changes that need no TOML. The server makes each in the text, and checks the result.
import {ask} from "./api.js";
import {byId, fill} from "./dom.js";
import {draft} from "./draft.js";
import {failure, notice} from "./text.js";

// members splits at commas or, if there are none, at spaces: "ü, U+0075 U+0065" has two.
export const members = text => text.split(/[,،，、]/.test(text) ? /[,،，、]/ : /\s+/).map(each => each.trim()).filter(Boolean);

let last = Promise.resolve(), waiting = 0;
let refusals = []; // stay in sight until another change is asked for, since typing goes on while one fails

const showResult = () => fill(byId("edit-result"), refusals.map(failure), waiting > 0 && notice("plain", "Changing the table…"));

// change resolves to whether the change was made. Each waits for the one before.
export function change(request) {
  if (waiting++ === 0) refusals = [];
  showResult();
  return last = last.then(async () => {
    const {table} = draft;
    try {
      const {text} = await ask("edit", table, request);
      if (table !== draft.table) throw new Error("The TOML changed meanwhile, so this was not done. Try again.");
      draft.edit(text);
      return true;
    } catch (error) {
      refusals.push(error);
      return false;
    } finally {
      waiting--;
      showResult();
      if (refusals.length) byId("edit-result").scrollIntoView({block: "nearest"});
    }
  });
}

// setUpChanges calls added with the first character of what a form has added.
export function setUpChanges(added) {
  for (const [form, op] of [[byId("add-characters"), "add-characters"], [byId("add-set")]]) {
    form.onsubmit = async event => {
      event.preventDefault();
      const [field] = form.elements, typed = field.value, chars = members(typed);
      if (!await change({op: op ?? event.submitter.value, chars})) return;
      if (field.value === typed) form.reset();
      const code = chars[0].match(/^u\+([\da-f]+)/i);
      added(code ? String.fromCodePoint(parseInt(code[1], 16)) : op ? [...chars[0].normalize()][0] : chars[0].normalize());
    };
  }
  draft.on("start", () => {
    refusals = [];
    showResult();
  });
}
