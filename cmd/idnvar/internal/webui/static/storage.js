// The drafts, kept in the browser. IndexedDB, since a Chinese table is too large for localStorage.
// Each has a small record for the list, {id, name, changed, revision, harmonized}, and one with its texts.

const done = request => new Promise((resolve, reject) => {
  request.onsuccess = request.oncomplete = () => resolve(request.result);
  request.onerror = request.onabort = () => reject(request.error);
});

let opening;
function open() {
  const request = indexedDB.open("idnvar", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("work");
  return done(request);
}

// transact resolves to what use gives, once all that it wrote is kept.
async function transact(mode, use) {
  const work = (await (opening ??= open())).transaction("work", mode).objectStore("work");
  const [result] = await Promise.all([use(work), done(work.transaction)]);
  return result;
}

function put(work, about, texts) {
  work.put(about, "about:" + about.id);
  work.put(texts, "texts:" + about.id);
}

export const newId = () => [...crypto.getRandomValues(new Uint32Array(2))].map(n => n.toString(36)).join("");

export const list = () => transact("readonly", work => done(work.getAll(IDBKeyRange.bound("about:", "about;"))));

export const load = id => transact("readonly", async work => {
  const [about, texts] = await Promise.all([done(work.get("about:" + id)), done(work.get("texts:" + id))]);
  return about && {...about, ...texts};
});

// save resolves to false, and writes nothing, if another tab has saved since the revision before this one.
export const save = (about, texts) => transact("readwrite", async work => {
  const kept = await done(work.get("about:" + about.id));
  if (kept && kept.revision !== about.revision - 1) return false;
  put(work, about, texts);
  return true;
});

export const remove = id => transact("readwrite", work => {
  work.delete("about:" + id);
  work.delete("texts:" + id);
});

// upgrade makes named drafts of the one that earlier releases kept, as {current, past, future}. A step
// of its history may be another table, which had been replaced. That becomes a draft of its own.
export const upgrade = () => transact("readwrite", async work => {
  const kept = await done(work.get("draft"));
  if (!kept) return;
  const {current, past = [], future = []} = kept, same = step => step.base === current.base;
  const textsOf = steps => steps.filter(same).map(step => step.text);
  const add = ({name, text, base}, changed, history) => put(work, {id: newId(), name, changed, revision: 1}, {text, base, ...history});
  for (const step of [...past, ...future].filter(each => !same(each))) add(step, new Date(Date.now() - 1000));
  add(current, new Date(), {past: textsOf(past), future: textsOf(future)});
  work.delete("draft");
});
