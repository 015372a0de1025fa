// The help and the glossary, which come with the page.
import {byId, fill} from "./dom.js";
import {failure} from "./text.js";

export async function setUpHelp() {
  try {
    const text = await (await fetch("ui/static/help.html")).text();
    fill(byId("view-help"), ...new DOMParser().parseFromString(text, "text/html").body.children);
  } catch (error) {
    fill(byId("view-help"), failure(error));
  }
}
