// The repertoire, a page at a time.
import {ask, newest} from "./api.js";
import {arrows, byId, el, fill, joined} from "./dom.js";
import {draft} from "./draft.js";
import {showInspector} from "./inspector.js";
import {codes, failure, Namer, number, toneOf} from "./text.js";

const grid = byId("grid");
let table, about, page = 0, chosen = "", show = "";

function choose(chars) {
  chosen = chars;
  refresh();
}

function cell(c, namer, isStop) {
  const tones = c.variants.map(v => toneOf(v.disposition));
  const tone = ["good", "info", "caution", "bad"].find(each => tones.includes(each)) ?? "";
  const variants = c.variants.length ? `, variants: ${c.variants.map(v => `${v.name || "nothing"} ${v.disposition}`).join(", ")}` : "";
  return el(`div.${tone}.${c.standing === "admitted" ? "" : "outside"}`, {
    role: "option", "data-key": c.chars, tabindex: isStop ? 0 : -1, "aria-selected": c.chars === chosen,
    title: `${codes(c.chars)} ${c.name}`, "aria-label": `${c.name}, ${c.standing}${variants}`,
    onclick: () => choose(c.chars),
    onkeydown(event) {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose(c.chars);
    },
  }, el("span.form", namer.glyph(c.chars)),
  c.variants.length ? el("span.others", joined(c.variants.slice(0, 3).map(v => el(`span.${toneOf(v.disposition)}`, namer.glyph(v.chars))), " ")) : el("span.others.codes", codes(c.chars).slice(2)));
}

const refresh = newest(grid, async () => {
  if (!table) return;
  const asked = {find: byId("find").value, varied: byId("varied").checked, page, chosen, show};
  const namer = new Namer(about.language);
  show = "";
  try {
    const got = await ask("grid", table, asked), last = got.first + got.cells.length;
    const stop = got.cells.find(c => c.chars === chosen) ?? got.cells[0];
    if (page === asked.page) page = got.page;
    fill(grid, got.cells.map(c => cell(c, namer, c === stop)));
    const selected = asked.show && grid.querySelector("[aria-selected=true]");
    if (selected) grid.scrollTop = selected.offsetTop - grid.offsetTop - grid.clientHeight / 2;
    byId("pages").textContent = got.total ? `${number(got.first + 1)}–${number(last)} of ${number(got.total)}` : "No character matches";
    byId("page-back").disabled = got.first === 0;
    byId("page-on").disabled = last === got.total;
    byId("page-back").hidden = byId("page-on").hidden = got.cells.length === got.total;
    showInspector(got.chosen, namer);
  } catch (error) {
    fill(byId("inspector"), failure(error));
  }
});

// revealNext chooses a character, and turns to its page, when the changed table is shown.
export function revealNext(chars) {
  byId("find").value = "";
  byId("varied").checked = false;
  show = chosen = chars;
}

// reveal does so at once, or when the grid has the present table.
export function reveal(chars) {
  revealNext(chars);
  if (table === draft.table) refresh();
  byId("characters").scrollIntoView({block: "nearest"});
}

// showGrid takes no table for one with mistakes, and then leaves the last grid in sight but out of reach.
export function showGrid(newTable, newAbout) {
  [table, about] = [newTable, newAbout ?? about];
  byId("characters").inert = !table;
  byId("characters").classList.toggle("stale", !table);
  return refresh();
}

export function setUpGrid() {
  const turn = to => {
    page = Math.max(0, to);
    grid.scrollTop = 0;
    refresh();
  };
  arrows(grid, "[role=option]");
  draft.on("start", () => {
    [table, page, chosen] = [null, 0, ""];
    byId("find").value = "";
    byId("add-variant").hidden = true;
    for (const id of ["grid", "pages", "inspector"]) fill(byId(id));
  });
  byId("find").oninput = byId("varied").onchange = () => turn(0);
  byId("page-back").onclick = () => turn(page - 1);
  byId("page-on").onclick = () => turn(page + 1);
}
