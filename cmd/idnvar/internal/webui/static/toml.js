// The text of the table, with line numbers. A browser takes seconds to lay out a hundred thousand
// lines, so a long text is shown a part at a time, and only the numbers in sight exist.
import {byId, el, fill} from "./dom.js";
import {draft} from "./draft.js";
import {number, toneOf} from "./text.js";

const lineHeight = 20, padding = 8; // as in edit.css
const mostWhole = 8000, partLines = 1000;
const area = byId("toml");
let before = [], after = []; // the lines around those in the area
let shown, lines = 1, tones = new Map();

const wholeText = () => before.concat(area.value, after).join("\n");

function showGutter() {
  const top = Math.floor(area.scrollTop / lineHeight), first = before.length + top + 1;
  const length = Math.min(lines - top, Math.ceil(area.clientHeight / lineHeight) + 1);
  const numbers = el("div", Array.from({length}, (_, i) => el("span", {class: tones.get(first + i)}, first + i)));
  numbers.style.top = `${padding + top * lineHeight - area.scrollTop}px`;
  fill(byId("gutter"), numbers);
}

function countLines() {
  lines = area.value.split("\n").length;
  const last = before.length + lines;
  byId("parts").hidden = before.length + after.length === 0;
  byId("part").textContent = `Lines ${number(before.length + 1)}–${number(last)} of ${number(last + after.length)}`;
  byId("part-back").disabled = before.length === 0;
  byId("part-on").disabled = after.length === 0;
  showGutter();
}

// show brings a line of a text into sight, and returns where it starts and ends in the area.
function show(text, line) {
  const all = text.split("\n"), whole = all.length <= mostWhole;
  const start = whole ? 0 : Math.max(0, Math.min(line - partLines / 2, all.length - partLines));
  const part = whole ? all : all.slice(start, start + partLines), index = line - 1 - start, value = part.join("\n");
  [before, after] = [all.slice(0, start), all.slice(start + part.length)];
  if (area.value !== value) area.value = value;
  area.scrollTo(0, index * lineHeight - area.clientHeight / 3);
  countLines();
  const from = part.slice(0, index).reduce((sum, each) => sum + each.length + 1, 0);
  return [from, from + (part[index] ?? "").length];
}

// showToml brings the first line that has changed into sight, if the table is otherwise the same.
export function showToml(text) {
  const old = wholeText(), another = shown !== draft.current;
  shown = draft.current;
  if (old === text) return;
  let same = 0;
  while (old[same] === text[same]) same++;
  show(text, another ? 1 : text.slice(0, same).split("\n").length);
}

export function flagLines({lint, examples}) {
  const findings = severity => lint.findings.filter(f => f.severity === severity).map(f => [f.line, toneOf(severity)]);
  const failed = (examples.examples ?? []).filter(e => !e.passed).map(e => [e.line, "bad"]);
  tones = new Map([...findings("warning"), ...findings("error"), ...failed]);
  showGutter();
}

function selectLine(line) {
  area.focus();
  area.setSelectionRange(...show(wholeText(), line));
}

export const lineLink = line => line > 0 && el("button.link", {onclick: () => selectLine(line)}, `line ${line}`);

export function setUpToml() {
  area.oninput = () => {
    draft.current.type(wholeText());
    countLines();
  };
  area.onscroll = showGutter;
  new ResizeObserver(showGutter).observe(area);
  byId("part-back").onclick = () => show(wholeText(), before.length);
  byId("part-on").onclick = () => show(wholeText(), before.length + lines + 1);
  byId("go-to-line").onchange = ({target}) => target.value >= 1 && show(wholeText(), Math.floor(target.value));
}
