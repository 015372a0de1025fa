// A list that the user drops in: how it is understood, and the choices that put that right.
import {address} from "./address.js";
import {bytesOf, work} from "./api.js";
import {encodingOptions, option} from "./choices.js";
import {byId, el, fill, onFile} from "./dom.js";
import {runJob} from "./job.js";
import {failure, notice, prose} from "./text.js";

const labels = {sheet: "Sheet", column: "Column", "registrant-column": "Registrants", "registrar-column": "Registrars", encoding: "Encoding"};
const headings = {line: "Line", text: "Read as", registrant: "Registrant", registrar: "Registrar"};

function firstRows(rows) {
  const columns = Object.entries(headings).filter(([key]) => rows.some(row => row[key]));
  const cell = (row, key) => el("td", prose(String(row[key] ?? "")), key === "text" && row.refusal && el("p.refusal", prose(`Left out: ${row.refusal}`)));
  return el("table.sheet",
    el("thead", el("tr", columns.map(([, heading]) => el("th", heading)))),
    el("tbody", rows.map(row => el("tr", columns.map(([key]) => cell(row, key))))));
}

export class List {
  chosen = {}; // by the names that the server has for the choices
  layout = {}; // what it found

  // kind is "names" or "words", which begins the ids of its elements too.
  constructor(kind) {
    this.kind = kind;
    this.node = byId(`${kind}-glance`);
    onFile(byId(`${kind}-file`), byId(`${kind}-file`).parentNode, file => {
      Object.assign(this, {file, chosen: {}, layout: {}});
      fill(byId(`${kind}-label`), prose(file.name));
      this.glance();
    });
  }

  // request gives the part of a request for work that brings the list.
  async request() {
    if (!this.file) throw new Error(`Drop in the ${this.kind === "names" ? "registered names" : "words"} first.`);
    const {file, chosen} = this;
    return {query: {profile: address.profile, ...chosen}, titles: {list: file.name}, body: await bytesOf(file, 48)};
  }

  glance() {
    this.show();
    return runJob("Reading the list…", async job => {
      try {
        const {layout, rows, notes, undecodable} = await work(this.kind, [], {...job, ...await this.request()});
        this.layout = layout;
        this.show([
          undecodable && el("p.notice.bad", prose(`Some of it cannot be read: ${undecodable}. Choose its encoding below.`)),
          rows && firstRows(rows),
          !undecodable && notes?.map(note => el("p.dim", prose(note))),
          !rows && notice("caution", "Nothing was found in the list."),
        ], undecodable && "encoding");
      } catch (error) {
        if (job.signal.aborted) return;
        if (error.among) this.layout = {...this.layout, [error.code === "sheet" ? "sheets" : "columns"]: error.among};
        this.show(failure(error), error.code);
      }
    });
  }

  // show puts the choices below what was understood, and points at one that must be made.
  show(understood, needed) {
    const {sheets, sheet, columns, column, registrant, registrar} = this.layout;
    const numbered = (all, found, otherwise) => [
      option("", found ? `Found: ${found} ${all[found - 1] ?? ""}` : otherwise),
      all.map((text, i) => option(i + 1, `${i + 1} ${text}`)),
    ];
    const holders = this.kind === "names" && columns?.length > 1;
    const options = {
      sheet: sheets?.length > 1 && numbered(sheets, !this.chosen.sheet && sheet, "As found"),
      column: columns?.length > 1 && numbered(columns, !this.chosen.column && column, "As found"),
      "registrant-column": holders && numbered(columns, !this.chosen["registrant-column"] && registrant, "None found"),
      "registrar-column": holders && numbered(columns, !this.chosen["registrar-column"] && registrar, "None found"),
      encoding: !sheets && encodingOptions(),
    };
    const fields = Object.keys(labels).filter(choice => options[choice]).map(choice => this.field(choice, options[choice], choice === needed));
    fill(this.node, understood, el("div.fields", fields));
  }

  field(choice, options, needed) {
    const select = el("select", {name: choice, "data-key": choice, "aria-invalid": needed, onchange: () => this.choose(choice, select.value)}, options);
    select.value = this.chosen[choice] ?? "";
    return el("label", labels[choice], select);
  }

  choose(choice, value) {
    if (choice === "sheet") [this.chosen, this.layout] = [{}, {sheets: this.layout.sheets}];
    this.chosen = {...this.chosen, [choice]: value};
    this.glance();
  }
}
