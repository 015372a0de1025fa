// The draft's name, and the fields that describe its table. Each is changed as it is left, so
// that there is no button to forget.
import {change} from "./changes.js";
import {byId} from "./dom.js";
import {draft, freeName} from "./draft.js";

const form = byId("about-form");
const fields = ["language", "version", "date", "description"];
const sent = new Map(); // what each field held when it was last shown or sent

function show(field, value) {
  const isBeingTyped = field === document.activeElement && field.value !== sent.get(field);
  if (isBeingTyped) return;
  if (field.value !== value) field.value = value;
  sent.set(field, field.value);
}

export const showName = () => show(form.elements.draft, draft.current?.name ?? "");

// showFields takes nothing for a table with mistakes.
export function showFields(about) {
  for (const name of fields) {
    form.elements[name].disabled = !about;
    show(form.elements[name], about?.fields[name] ?? "");
  }
}

const isUnsent = field => sent.has(field) && field.value !== sent.get(field);

async function send(field) {
  if (!isUnsent(field) || !field.validity.valid) return;
  const {name, value} = field, was = sent.get(field);
  sent.set(field, value);
  if (name === "draft") {
    if (value.trim() && value.trim() !== draft.current.name) draft.current.set({name: freeName(value.trim())});
    showName();
  } else if (!await change({op: "describe", about: {[name]: value}}) && field.value === value) {
    field.value = was;
    sent.set(field, was);
  }
}

export function setUpAbout() {
  form.addEventListener("focusout", ({target}) => send(target));
  form.addEventListener("keydown", ({key, target}) => key === "Enter" && target.matches("input") && send(target));
  // Back and a reload leave a field without its knowing. Capturing comes before another draft opens.
  addEventListener("popstate", () => [...form.elements].forEach(send), {capture: true});
  addEventListener("beforeunload", event => {
    if ([...form.elements].some(isUnsent)) event.preventDefault();
  });
  draft.on("start", () => {
    form.reset();
    for (const field of form.elements) sent.set(field, "");
    showName();
  });
}
