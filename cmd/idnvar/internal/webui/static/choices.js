// The built-in tables and the zones that the server has.
import {get} from "./api.js";
import {byId, el} from "./dom.js";

export const choices = {builtins: [], zones: []};
export const loadChoices = async () => Object.assign(choices, await get("choices"));

const languages = new Intl.DisplayNames("en", {type: "language"});

export function languageName(tag) {
  try {
    return languages.of(tag);
  } catch {
    return tag;
  }
}

export const option = (value, text) => el("option", {value}, text);

export const encodingOptions = () => [option("", "UTF-8 or UTF-16"), [...byId("encodings").options].map(({value, text}) => option(value, `${text} (${value})`))];

// newestFor returns the ref of the newest built-in table of a language, if there is one.
export const newestFor = tag => choices.builtins.find(b => b.newest && b.language === tag)?.ref;

export function builtinOptions() {
  const group = (label, newest, words) => el("optgroup", {label}, choices.builtins
    .filter(b => b.newest === newest)
    .map(b => option(b.ref, `${languageName(b.language)} (${words(b)})`))
    .sort((a, b) => a.text.localeCompare(b.text)));
  return [group("Built in", true, b => b.language), group("Earlier editions", false, b => b.ref)];
}
