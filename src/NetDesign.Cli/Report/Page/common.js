"use strict";
// What the map and the tables share. Text only ever enters the page as text nodes.

const byId = id => document.getElementById(id);
const periods = JSON.parse(byId("period-data").textContent);
const data = periods[history.state?.period]?.data ?? JSON.parse(byId("data").textContent);

// What the reader has chosen. It lives in the history entry, so that it survives the reloads of a running search.
const view = Object.assign(
  { scenario: "", chosen: null, candidates: null, listsUnused: false, colours: "kind", zoom: 1, panX: 0, panY: 0, tables: {} },
  history.state);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const largeFormat = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const smallFormat = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const amount = value => (Math.abs(value) >= 1 ? largeFormat : smallFormat).format(value);
const percent = share => `${Math.round(100 * share)}%`;

const nameOf = node => data.nodes[node].name;
const isBuilt = link => link.capacity > 0;
const utilisationOf = link => (isBuilt(link) ? link.shownLoad / link.capacity : 0);
const endsOf = link => `${nameOf(link.from)} ${link.twoWay ? "\u2013" : "\u2192"} ${nameOf(link.to)}`;
const loadLine = link => `load ${amount(link.shownLoad)} of ${amount(link.capacity)} (${percent(utilisationOf(link))})`;
const stateOf = link => (isBuilt(link) && data.hasDesign ? `${link.kind}, ${loadLine(link)}`
  : isBuilt(link) ? `an existing capacity of ${amount(link.capacity)}` : link.kind);
const pairOf = link => Math.min(link.from, link.to) * data.nodes.length + Math.max(link.from, link.to);
const builtLinks = data.links.filter(isBuilt);
const kinds = ["new", "upgraded", "existing", "unused"];

// Ordered by lightness as well as hue, so that the bands can be told apart without colour vision.
const bands = [
  { below: 0.5, colour: "var(--band-1)", label: "under 50%" },
  { below: 0.8, colour: "var(--band-2)", label: "50\u201380%" },
  { below: 0.95, colour: "var(--band-3)", label: "80\u201395%" },
  { below: Infinity, colour: "var(--band-4)", label: "95\u2013100%" },
];
const colourOf = share => bands.find(band => share < band.below).colour;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
