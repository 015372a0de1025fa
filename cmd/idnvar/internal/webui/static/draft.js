// The table that is being edited: {name, text, base}, where base is the text that it started as.
import {textTable} from "./api.js";
import * as storage from "./storage.js";

const mostSteps = 30;
const longPause = 5000; // ms without typing, after which more of it is a new step
const tabs = new BroadcastChannel("idnvar"); // so that a second tab never saves an old draft over a new one
const events = new EventTarget();
let past = [], future = [], typedAt = -Infinity, pause, unsaved = 0, failed = false;

export const draft = {
  current: null,
  table: null, // its handle
  get canUndo() { return past.length > 0; },
  get canRedo() { return future.length > 0; },
  get saving() { return unsaved > 0; },
  get unkept() { return failed; },

  // The events are "change", which waits for a pause in typing, "start", when the table is another, and "save".
  on(event, listener) { events.addEventListener(event, listener); },

  start(name, text) { step({name, text, base: text}); },
  edit(text) { step({...draft.current, text}); },
  type(text) { step({...draft.current, text}, true); },
  undo() { move(past, future); },
  redo() { move(future, past); },
};

const tell = event => events.dispatchEvent(new Event(event));

function step(next, typed = false) {
  if (draft.current && !(typed && Date.now() - typedAt < longPause)) past = [...past, draft.current].slice(-mostSteps);
  future = [];
  show(next, typed);
  keep();
}

function move(from, to) {
  if (!from.length) return;
  to.push(draft.current);
  show(from.pop());
  keep();
}

function show(next, typed = false) {
  const another = next.base !== draft.current?.base;
  Object.assign(draft, {current: next, table: textTable(next.text)});
  if (another) tell("start");
  typedAt = typed ? Date.now() : -Infinity;
  clearTimeout(pause);
  if (typed) pause = setTimeout(tell, 250, "change");
  else tell("change");
}

// keep saves a step each way too, so that a table that was replaced or undone comes back even after a reload.
async function keep() {
  if (unsaved++ > 0) return;
  tell("save");
  while (unsaved > 0) {
    const covered = unsaved;
    failed = await storage.save({current: draft.current, past: past.slice(-1), future: future.slice(-1)}).then(() => false, () => true);
    unsaved -= covered;
  }
  tabs.postMessage("saved");
  tell("save");
}

export async function restore() {
  const kept = await storage.load().catch(() => null);
  if (!kept) return;
  [past, future] = [draft.current ? [...past, draft.current].slice(-mostSteps) : kept.past, kept.future ?? []];
  show(kept.current);
}

tabs.onmessage = restore;
addEventListener("beforeunload", event => {
  if (draft.saving || draft.unkept) event.preventDefault();
});
