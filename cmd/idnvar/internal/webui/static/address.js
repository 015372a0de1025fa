// What is being looked at lives after the # of the address, which never reaches a server's log.

const defaults = {view: "preview", table: "", draft: "", language: "", profile: "", name: "", with: ""};
const listeners = [];
let writing;

function read() {
  const given = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(Object.entries(defaults).map(([key, value]) => [key, given.get(key) ?? value]));
}

export const address = read();
export const onAddress = listener => listeners.push(listener);

export function hashOf(changes) {
  const next = {...address, ...changes};
  if (next.view === "preview" && next.table !== "draft") next.draft = "";
  const entries = Object.entries(next).filter(([key, value]) => value !== defaults[key]);
  return "#" + new URLSearchParams(entries);
}

function write() {
  clearTimeout(writing);
  history.replaceState(null, "", hashOf());
}

// go changes the address. Only a step makes an entry for the Back button.
export function go(changes, {step = false} = {}) {
  if (step) {
    write();
    history.pushState(null, "", hashOf(changes));
  } else {
    clearTimeout(writing);
    writing = setTimeout(write, 150); // browsers limit how often it may be written
  }
  Object.assign(address, changes);
  listeners.forEach(listener => listener());
}

addEventListener("popstate", () => go(read()));
