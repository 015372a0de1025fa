// Starts the page, and shows the view that the address names.
import {address, go, hashOf, onAddress} from "./address.js";
import {loadChoices} from "./choices.js";
import {byId, fill} from "./dom.js";
import {restore} from "./draft.js";
import {followAddress, setUpDrafts} from "./drafts.js";
import {setUpEditor} from "./editor.js";
import {setUpHelp} from "./help.js";
import {setUpPolicy} from "./policy.js";
import {setUpPreview} from "./preview.js";
import {setUpPublish} from "./publish.js";
import {setUpSteady} from "./steady.js";
import {failure} from "./text.js";

const titles = {preview: "Preview", edit: "Edit", drafts: "Drafts", publish: "Before publishing", policy: "Zone policy", help: "Help"};
const links = document.querySelectorAll("a[data-view]");

function showView() {
  if (!Object.hasOwn(titles, address.view)) address.view = "preview";
  const shown = address.view === "drafts" ? "edit" : address.view;
  for (const section of document.querySelectorAll("main > section")) section.hidden = section.id !== "view-" + shown;
  for (const link of links) {
    link.href = hashOf({view: link.dataset.view});
    link.ariaCurrent = link.dataset.view === shown ? "page" : null;
  }
  const place = byId(address.view === "edit" ? "preview-slot" : "view-preview");
  if (byId("preview").parentNode !== place) place.append(byId("preview"));
  document.title = [address.view === "preview" && address.name, titles[address.view], "idnvar"].filter(Boolean).join(" · ");
}

for (const link of links) {
  link.onclick = event => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return; // which open another tab
    event.preventDefault();
    go({view: link.dataset.view}, {step: link.dataset.view !== address.view});
  };
}

// A file that misses its place must not take the browser away from the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

try {
  await Promise.all([loadChoices(), restore(), setUpHelp()]);
  setUpDrafts();
  onAddress(showView);
  setUpSteady();
  setUpPreview();
  setUpEditor();
  setUpPublish();
  setUpPolicy();
  await followAddress();
  go({});
  if (address.view === "preview" && !address.name) byId("name").focus();
} catch (error) {
  fill(byId("trouble"), failure(error));
}
