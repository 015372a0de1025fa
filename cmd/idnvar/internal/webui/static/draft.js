// The tables that are being edited, of which a tab has one open. Tabs that have the same one open
// follow each other. If both change it at once, the later change goes into a copy.
import {textTable} from "./api.js";
import * as storage from "./storage.js";

const mostSteps = 30;
const longPause = 5000; // ms without typing, after which more of it is a new step
const tabs = new BroadcastChannel("idnvar");
const events = new EventTarget();
const opened = new Map(); // by id. They stay, so that Undo does, and work that the browser cannot keep
let listed = [], wanted, pause;

const tell = event => events.dispatchEvent(new Event(event));

class Draft {
  name;
  text;
  base; // the text that it started as
  baseName; // of the draft that did, if this one was made from it
  inForce; // {label, text} or {label, ref}, once one is chosen
  notes = []; // what was said when it began
  doubted = false; // its file gave warnings, and nobody has said that they are dealt with
  harmonized = []; // the refs of the harmonized tables that were downloaded
  past = [];
  future = [];
  id = storage.newId();
  revision = 0;
  changed = new Date();
  unsaved = 0;
  unkept = false;
  typedAt = -Infinity;

  constructor(fields) {
    Object.assign(this, fields);
    this.table ??= textTable(this.text);
    opened.set(this.id, this);
  }

  // edit takes the ref of a text that the server has already.
  edit(text, ref) { this.step(textTable(text, ref)); }
  type(text) { this.step(textTable(text), true); }
  undo() { this.move(this.past, this.future); }
  redo() { this.move(this.future, this.past); }

  set(fields) {
    Object.assign(this, fields);
    this.keep();
  }

  step(table, typed = false) {
    if (!(typed && Date.now() - this.typedAt < longPause)) this.past = [...this.past, this.text].slice(-mostSteps);
    this.future = [];
    this.show(table, typed);
    this.keep();
  }

  move(from, to) {
    if (!from.length) return;
    to.push(this.text);
    this.show(textTable(from.pop()));
    this.keep();
  }

  show(table, typed = false) {
    Object.assign(this, {table, text: table.text, typedAt: typed ? Date.now() : -Infinity});
    if (this !== draft.current) return;
    clearTimeout(pause);
    if (typed) pause = setTimeout(tell, 250, "change");
    else tell("change");
  }

  async keep() {
    this.changed = new Date();
    if (this.unsaved++ > 0) return;
    tell("save");
    while (this.unsaved > 0 && opened.has(this.id)) {
      const covered = this.unsaved;
      this.unkept = await this.save().then(() => false, () => true);
      this.unsaved -= covered;
    }
    tabs.postMessage("saved");
    tell("save");
  }

  // save keeps a step each way too, so that Undo and Redo work after a reload.
  async save() {
    const {id, name, changed, revision, harmonized, text, base, baseName, inForce, notes, doubted, past, future} = this;
    const texts = {text, base, baseName, inForce, notes, doubted, past: past.slice(-1), future: future.slice(-1)};
    if (await storage.save({id, name, changed, revision: revision + 1, harmonized}, texts)) {
      this.revision++;
      return;
    }
    listed = await storage.list();
    opened.delete(id);
    Object.assign(this, {id: storage.newId(), revision: 0, name: freeName(name)});
    this.notes = [...notes, `Another tab changed the draft “${name}” at the same time as this one. Its version is still there, and yours is now “${this.name}”.`];
    opened.set(this.id, this);
    if (this === draft.current) show(this);
    await this.save();
  }

  // follow takes what another tab has saved, unless there is work here that is not kept yet.
  async follow() {
    const {revision} = this, kept = await storage.load(this.id).catch(() => this);
    if (this.unsaved > 0 || this.unkept || this.revision !== revision || kept?.revision === revision) return;
    if (!kept) return forget(this.id);
    const {text, past} = this, isSame = kept.text === text;
    Object.assign(this, kept, {past: isSame ? past : [...past, text].slice(-mostSteps)});
    if (!isSame) this.show(textTable(kept.text));
  }
}

export const draft = {
  current: null,
  get table() { return this.current?.table; }, // its handle
  get loading() { return Boolean(wanted); },
  get saving() { return [...opened.values()].some(each => each.unsaved > 0); },
  get unkept() { return [...opened.values()].some(each => each.unkept); },

  // all has the id, the name and the time of each, from the one that was last changed.
  get all() { return [...opened.values(), ...listed.filter(each => !opened.has(each.id))].sort((a, b) => b.changed - a.changed); },

  // The events are "change", which waits for a pause in typing, "start", when another draft or none
  // is open, and "save", when one is being kept or the list has changed.
  on(event, listener) { events.addEventListener(event, listener); },

  // start makes a draft of a table's handle, beside the others, and returns its id.
  start(name, table, more) {
    const made = new Draft({name: freeName(name), table, text: table.text, base: table.text, ...more});
    made.keep();
    return made.id;
  },

  // find resolves to nothing if this browser has no such draft.
  async find(id) {
    const kept = !opened.has(id) && await storage.load(id).catch(() => null);
    return opened.get(id) ?? (kept ? new Draft(kept) : null);
  },

  async open(id) {
    wanted = opened.has(id) ? null : id;
    show(opened.get(id));
    if (!wanted) return;
    const found = await this.find(id);
    if (wanted !== id) return;
    wanted = null;
    show(found);
  },

  async remove(id) {
    forget(id);
    await storage.remove(id);
    tabs.postMessage("saved");
  },
};

function show(next) {
  draft.current = next ?? null;
  clearTimeout(pause);
  tell("start");
  tell("change");
}

function forget(id) {
  opened.delete(id);
  listed = listed.filter(each => each.id !== id);
  if (draft.current?.id === id) show(null);
  tell("save");
}

export function freeName(wish) {
  const taken = new Set(draft.all.map(each => each.name));
  let name = wish;
  for (let n = 2; taken.has(name); n++) name = `${wish}-${n}`;
  return name;
}

async function refresh() {
  listed = await storage.list().catch(() => listed);
  await Promise.all([...opened.values()].map(each => each.follow()));
  tell("save");
}

export const restore = () => storage.upgrade().catch(() => {}).then(refresh);

tabs.onmessage = refresh;
addEventListener("beforeunload", event => {
  if (draft.saving || draft.unkept) event.preventDefault();
});
