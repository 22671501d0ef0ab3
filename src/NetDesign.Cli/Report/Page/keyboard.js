// Keeps the keyboard's place while parts of the page are drawn anew, and moves it between the rows of a table.

const stopsIn = element => [...element.querySelectorAll("a, button, tr[tabindex]")];

// The focused element, as the nearest id and a position below it. Unlike the element, this outlasts a reload.
function keyboardPlace() {
  const element = document.activeElement;
  const owner = element?.closest("[id]");
  return owner ? { id: owner.id, index: stopsIn(owner).indexOf(element), caret: element.selectionStart ?? null } : null;
}

function returnTo(place) {
  const owner = place && byId(place.id);
  if (!owner) return;
  const stops = stopsIn(owner);
  const element = place.index < 0 ? owner : stops[place.index] ?? stops.at(-1);
  element?.focus({ preventScroll: true });
  if (place.caret !== null) element?.setSelectionRange(place.caret, place.caret);
}

function keepingPlace(draw) {
  const [element, place] = [document.activeElement, keyboardPlace()];
  draw();
  if (!element?.isConnected) returnTo(place);
}

function makeTabStop(row) {
  for (const other of row.parentNode.querySelectorAll("tr[tabindex='0']")) other.tabIndex = -1;
  row.tabIndex = 0;
}

function onRowKey(event, choose) {
  const row = event.currentTarget;
  const actions = {
    "Enter": choose,
    " ": choose,
    "ArrowDown": () => row.nextSibling?.focus(),
    "ArrowUp": () => row.previousSibling?.focus(),
    "Home": () => row.parentNode.firstChild.focus(),
    "End": () => row.parentNode.lastChild.focus(),
  };
  actOnKey(event, actions);
}

// Keys that are held with Ctrl, Alt or Meta stay the browser's.
function actOnKey(event, actions) {
  if (event.ctrlKey || event.altKey || event.metaKey || !actions[event.key]) return;
  event.preventDefault();
  actions[event.key]();
}
