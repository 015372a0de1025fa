// The view Zone policy: what a zone that is served allows, in words to publish.
import {address, go, onAddress} from "./address.js";
import {newest, work} from "./api.js";
import {choices, option} from "./choices.js";
import {byId, fill} from "./dom.js";
import {showReport} from "./report.js";
import {working} from "./status.js";
import {failure} from "./text.js";

let shown;

const showPolicy = newest(byId("policy"), async () => {
  const zone = choices.zones.find(each => each.ref === address.table) ?? choices.zones[0];
  if (address.view !== "policy" || !zone || zone === shown) return;
  byId("policy-zone").value = zone.ref;
  const again = query => work("policy", [], {query: {zone: zone.ref, ...query}});
  try {
    const {document} = await working("Writing the policy…", again());
    fill(byId("policy"), showReport(document, {name: `${zone.name}-policy`, again}));
    shown = zone;
  } catch (error) {
    fill(byId("policy"), failure(error));
    shown = null;
  }
});

export function setUpPolicy() {
  const none = choices.zones.length === 0;
  document.querySelector("nav [data-view=policy]").hidden = byId("policy-bar").hidden = none;
  byId("no-zone").hidden = !none;
  fill(byId("policy-zone"), choices.zones.map(zone => option(zone.ref, zone.name)));
  byId("policy-zone").onchange = ({target}) => go({table: target.value, language: ""}, {step: true});
  onAddress(showPolicy);
}
