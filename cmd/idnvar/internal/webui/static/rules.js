// The rules by which the table refuses names, and the common ones that can be added without TOML.
import {change} from "./changes.js";
import {byId, el, fill} from "./dom.js";
import {prose} from "./text.js";
import {lineLink} from "./toml.js";

const form = byId("add-rule");

// showRules takes nothing for a table with mistakes.
export function showRules(about) {
  byId("rules").hidden = !about;
  const remove = name => el("button.small", {"data-key": `rule ${name}`, "aria-label": `Remove the rule ${name}`, onclick: () => change({op: "remove-rule", name})}, "Remove");
  fill(byId("rule-list"), about?.rules.map(rule => el("li.row",
    el("div.grow", el("p", prose(rule.comment || rule.name)), rule.comment && el("p.codes", prose(rule.name))),
    lineLink(rule.line), remove(rule.name))));
}

function showForm() {
  const {op, others} = form.elements;
  others.hidden = others.disabled = !op.selectedOptions[0].dataset.others;
  others.placeholder = op.selectedOptions[0].dataset.others ?? "";
}

export function setUpRules() {
  const {chars, op, others} = form.elements;
  op.onchange = showForm;
  form.onsubmit = async event => {
    event.preventDefault();
    const typed = [chars.value, others.value];
    if (!await change({op: op.value, chars: [chars.value], others: [others.value]})) return;
    if (chars.value === typed[0] && others.value === typed[1]) chars.value = others.value = "";
  };
  showForm();
}
