// Answers arrive while somebody types, and what is above or below the field grows and shrinks. On a
// phone that would move the field, or push it under the keyboard. So the page scrolls with it.
import {address, onAddress} from "./address.js";

const root = document.documentElement;
let field = null, place = 0, view;

const placeOf = node => node.getBoundingClientRect().top + scrollY;

// The page may not get so short that the browser has to scroll back.
function holdLength() {
  if (field) document.body.style.minHeight = `${scrollY + innerHeight}px`;
}

function follow() {
  if (!field?.checkVisibility()) return;
  const moved = placeOf(field) - place;
  place += moved;
  if (Math.abs(moved) < 1) return;
  const top = scrollY + moved;
  document.body.style.minHeight = `${top + innerHeight}px`;
  scrollTo({top});
}

function watch(node) {
  field = node?.matches("input, textarea") ? node : null;
  root.classList.toggle("typing", Boolean(field)); // the browser's own anchoring would correct it twice
  if (field) place = placeOf(field);
  holdLength();
}

export function setUpSteady() {
  addEventListener("focusin", event => watch(event.target));
  addEventListener("focusout", () => watch(null));
  addEventListener("scroll", holdLength);
  new ResizeObserver(follow).observe(document.querySelector("main"));
  onAddress(() => {
    if (view !== address.view) document.body.style.minHeight = "";
    ({view} = address);
  });
}
