// One value, kept in the browser. IndexedDB, since a Chinese table is too large for localStorage.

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

async function store(mode) {
  return (await (opening ??= open())).transaction("work", mode).objectStore("work");
}

export const load = async () => done((await store("readonly")).get("draft"));

export async function save(value) {
  const work = await store("readwrite");
  work.put(value, "draft");
  work.transaction.commit();
  return done(work.transaction);
}
