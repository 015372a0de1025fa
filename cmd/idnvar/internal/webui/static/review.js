// What can be done with the draft's review, and with the variants that it lacks.
import {go} from "./address.js";
import {textTable} from "./api.js";
import {change} from "./changes.js";
import {download, el} from "./dom.js";
import {draft} from "./draft.js";
import {openDraft} from "./drafts.js";
import {reveal} from "./grid.js";
import {descentOf} from "./start.js";
import {say, working} from "./status.js";
import {failure, notice} from "./text.js";

export const reviewActions = reviewAgain => ({
  goTo(chars) {
    go({view: "edit"}, {step: true});
    reveal(chars);
  },
  async take(request) {
    const own = draft.current;
    if (!await change(request)) return;
    say(notice("good", "Your table has been changed. Undo, under Edit, takes that back."));
    if (own === draft.current) reviewAgain();
  },
});

// downloadHarmonized remembers the file, so that it has the same table in force if it is dropped in again.
async function downloadHarmonized(own, text) {
  own.set({harmonized: [...own.harmonized, await textTable(text).ref()]});
  download(`${own.name}-harmonized.toml`, text);
}

export function harmonizedActions(own, text) {
  const open = () => openDraft(draft.start(`${own.name}-harmonized`, textTable(text), descentOf(own)));
  const save = () => working("Preparing the download…", downloadHarmonized(own, text)).catch(error => say(failure(error)));
  return [
    el("p", "The copy accepts the same names, and every variant keeps its disposition. It is written anew, without your # comments, so your own draft is left as it is."),
    el("div.row", el("button.primary", {id: "open-harmonized", onclick: open}, "Open it as a new draft"), el("button", {id: "download-harmonized", onclick: save}, "Download its TOML")),
  ];
}
