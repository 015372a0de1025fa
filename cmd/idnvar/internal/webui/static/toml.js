// The text of the table, with line numbers. Only the numbers in sight exist.
import {byId, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {toneOf} from "./text.js";

const lineHeight = 20, padding = 8; // as in edit.css
const area = byId("toml");
let tones = new Map(), lines = 1;

function showGutter() {
  const first = Math.floor(area.scrollTop / lineHeight);
  const length = Math.min(lines - first, Math.ceil(area.clientHeight / lineHeight) + 1);
  const numbers = el("div", Array.from({length}, (_, i) => el("span", {class: tones.get(first + i + 1)}, first + i + 1)));
  numbers.style.top = `${padding + first * lineHeight - area.scrollTop}px`;
  fill(byId("gutter"), numbers);
}

function countLines() {
  lines = area.value.split("\n").length;
  showGutter();
}

const scrollTo = line => area.scrollTop = (line - 1) * lineHeight - area.clientHeight / 3;

// showToml brings the first line that has changed into sight, if the table is otherwise the same.
export function showToml(text) {
  const old = area.value;
  if (old === text) return;
  let same = 0;
  while (old[same] === text[same]) same++;
  area.value = text;
  scrollTo(text === draft.current.base ? 1 : text.slice(0, same).split("\n").length);
  countLines();
}

export function flagLines({lint, examples}) {
  const findings = severity => lint.findings.filter(f => f.severity === severity).map(f => [f.line, toneOf(severity)]);
  const failed = (examples.examples ?? []).filter(e => !e.passed).map(e => [e.line, "bad"]);
  tones = new Map([...findings("warning"), ...findings("error"), ...failed]);
  showGutter();
}

function selectLine(line) {
  const all = area.value.split("\n"), start = all.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.setSelectionRange(start, start + (all[line - 1] ?? "").length);
  area.focus();
  scrollTo(line);
  area.scrollLeft = 0;
}

export const lineLink = line => line > 0 && el("button.link", {onclick: () => selectLine(line)}, `line ${line}`);

export function setUpToml() {
  area.oninput = () => {
    draft.type(area.value);
    countLines();
  };
  area.onscroll = showGutter;
  new ResizeObserver(showGutter).observe(area);
}
