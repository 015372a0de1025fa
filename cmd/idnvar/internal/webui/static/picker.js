// A choice among tables, to which a file adds one.
import {importTable, namedTable, textTable} from "./api.js";
import {builtinOptions, encodingOptions, option} from "./choices.js";
import {byId, fill} from "./dom.js";
import {draft} from "./draft.js";

export class Picker {
  // It has the select with an id, and beside it one for the encoding of a file.
  constructor(id, ...first) {
    this.select = byId(id);
    this.encoding = byId(`${id}-encoding`);
    this.own = option("file", "");
    this.own.hidden = true;
    fill(this.select, first, this.own, builtinOptions());
    fill(this.encoding, encodingOptions());
    this.encoding.addEventListener("change", () => this.imported = null);
    this.select.addEventListener("change", () => this.showEncoding());
  }

  showEncoding() { this.encoding.parentNode.hidden = !this.file || this.select.value !== "file"; }

  take(file) {
    Object.assign(this, {file, imported: null});
    Object.assign(this.own, {text: file.name, hidden: false, selected: true});
    this.encoding.value = "";
    this.showEncoding();
  }

  // reset goes back to the first table, or to one that was chosen before, as {label, text} or {label, ref}.
  reset(chosen) {
    this.file = null;
    this.imported = chosen?.text ? {table: textTable(chosen.text), notes: chosen.notes} : null;
    Object.assign(this.own, {text: chosen?.label ?? "", hidden: !this.imported});
    this.select.value = this.imported ? "file" : chosen?.ref ?? this.select.options[0].value;
    this.showEncoding();
  }

  get label() { return this.select.selectedOptions[0].text; }

  // table gives its handle, and what its reader has to say.
  async table() {
    const {value} = this.select;
    if (value === "") throw new Error("Choose a reference, or drop one in. Without one there is no grade.");
    if (value === "base") return {table: textTable(draft.current.base)};
    if (value !== "file") return {table: namedTable(value)};
    const {file} = this, encoding = this.encoding.value;
    return this.imported ??= importTable(file, {encoding}).then(({text, notes}) => ({table: textTable(text), notes: notes?.map(note => `${file.name}: ${note}`)}), error => {
      if (this.file === file && this.encoding.value === encoding) this.imported = null; // so that it is tried again
      throw error;
    });
  }
}
