// Building the page. Strings only ever become text nodes, so nothing from a table is markup.

export const byId = id => document.getElementById(id);

const present = children => children.flat(Infinity).filter(child => child || child === 0);

// el("button.small", {onclick, title}, "Remove"). The attributes may be left out.
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ").trim();
  if (children[0]?.constructor === Object) {
    for (const [key, value] of Object.entries(children.shift())) {
      if (typeof value === "function") node[key] = value;
      else if (value !== undefined) node.setAttribute(key, value);
    }
  }
  node.append(...present(children));
  return node;
}

// fill replaces what is in a node. The focus stays with the element that has the same data-key.
export function fill(node, ...children) {
  const key = node.contains(document.activeElement) && document.activeElement.dataset.key;
  node.replaceChildren(...present(children));
  if (key) [...node.querySelectorAll("[data-key]")].find(each => each.dataset.key === key)?.focus({preventScroll: true});
}

export const joined = (items, separator) => items.map((item, i) => [i > 0 && separator, item]);

// arrows makes a list or a grid one stop for Tab, with the arrow keys inside it.
export function arrows(node, selector) {
  const items = () => [...node.querySelectorAll(selector)];
  node.addEventListener("focusin", event => items().forEach(item => item.tabIndex = item === event.target ? 0 : -1));
  node.addEventListener("keydown", event => {
    const all = items(), at = all.indexOf(event.target);
    const across = all.filter(item => item.offsetTop === all[0].offsetTop).length;
    const to = {ArrowLeft: at - 1, ArrowRight: at + 1, ArrowUp: at - across, ArrowDown: at + across, Home: 0, End: all.length - 1}[event.key];
    if (at < 0 || to === undefined || event.altKey) return;
    event.preventDefault();
    all[to]?.focus();
  });
  return node;
}

// onFile calls take with a file that is chosen in an input, or dropped on an area.
export function onFile(input, area, take) {
  input.addEventListener("change", () => {
    const [file] = input.files;
    input.value = ""; // so that the same file can be chosen again
    if (file) take(file);
  });
  area.addEventListener("dragover", () => area.classList.add("over"));
  area.addEventListener("dragleave", () => area.classList.remove("over"));
  area.addEventListener("drop", event => {
    area.classList.remove("over");
    if (event.dataTransfer.files.length) take(event.dataTransfer.files[0]);
  });
}

export function download(name, text) {
  const url = URL.createObjectURL(new Blob([text], {type: "application/octet-stream"}));
  el("a", {href: url, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
