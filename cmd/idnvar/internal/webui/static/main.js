// Starts the page, and shows the view that the address names.
import {address, go, hashOf, onAddress} from "./address.js";
import {loadChoices} from "./choices.js";
import {byId, fill} from "./dom.js";
import {restore} from "./draft.js";
import {setUpEditor} from "./editor.js";
import {setUpPreview} from "./preview.js";
import {setUpPublish} from "./publish.js";
import {failure} from "./text.js";

const titles = {preview: "Preview", edit: "Edit", publish: "Before publishing"};
const links = document.querySelectorAll("a[data-view]");

function showView() {
  if (!Object.hasOwn(titles, address.view)) address.view = "preview";
  for (const view in titles) byId("view-" + view).hidden = view !== address.view;
  for (const link of links) {
    link.href = hashOf({view: link.dataset.view});
    link.ariaCurrent = link.dataset.view === address.view ? "page" : null;
  }
  const place = byId(address.view === "edit" ? "preview-slot" : "view-preview");
  if (byId("preview").parentNode !== place) place.append(byId("preview"));
  byId("profile").value = address.profile;
  document.title = [address.view === "preview" && address.name, titles[address.view], "idnvar"].filter(Boolean).join(" · ");
}

// A file that misses its place must not take the browser away from the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

try {
  await Promise.all([loadChoices(), restore()]);
  byId("profile").onchange = event => go({profile: event.target.value});
  onAddress(showView);
  setUpPreview();
  setUpEditor();
  setUpPublish();
  go({});
  if (address.view === "preview" && !address.name) byId("name").focus();
} catch (error) {
  fill(byId("trouble"), failure(error));
}
