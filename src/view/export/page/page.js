"use strict";

// rho has laid out every picture. This script only chooses one, and fits it to the window.
const run = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const lastStop = run.stops.length - 1;

const MOST_WAITING = 40;
const SOURCE_REACH = 4000;
/** The scales of a picture: the largest, and one that none is kept below for the sake of the others. */
const [LARGEST, AMPLE] = [1.5, 1.1];

let current = 0;

function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

/** Scrolls a pane no further than it takes to show a rectangle of the window. */
function reveal(pane, { left, top, right, bottom }) {
  const view = pane.getBoundingClientRect();
  const needed = (start, end, viewStart, size) =>
    start < viewStart || end > viewStart + size ? start - viewStart - Math.max(0, (size - (end - start)) / 2) : 0;
  pane.scrollLeft += needed(left, right, view.left, pane.clientWidth);
  pane.scrollTop += needed(top, bottom, view.top, pane.clientHeight);
}

function showSource(step) {
  const { name, text } = run.sources[step.source];
  const [start, end] = step.span;
  const from = Math.max(0, start - SOURCE_REACH);
  const to = Math.min(text.length, start + SOURCE_REACH);
  const mark = element("mark", text.slice(start, Math.min(end, to)));
  const before = (from > 0 ? "…" : "") + text.slice(from, start);
  const after = text.slice(end, to) + (to < text.length ? "…" : "");
  byId("source").replaceChildren(before, mark, after);
  byId("source-name").textContent = run.sources.length > 1 ? name : "";
  reveal(byId("source"), mark.getBoundingClientRect());
}

function showStop(stop) {
  byId("current").textContent = stop.headline;
  byId("current").classList.toggle("valued", stop.headline.includes("⇒"));
  const parts = run.rules[stop.rule].split("`");
  byId("rule").replaceChildren(...parts.map((part, index) => (index % 2 ? element("code", part) : part)));
  byId("outcome").textContent = current === lastStop ? run.outcome : "";
}

function showWaiting(step, thrown) {
  const items = [];
  for (let child = step.awaited; child !== null && items.length < MOST_WAITING; child = run.steps[child - 1].waiter.next) {
    const { text, frame, cont } = run.steps[child - 1].waiter;
    items.push(element("li", text));
    items.at(-1).append(element("small", `  in ρ${frame}${cont ? `, ${cont}` : ""}`));
    items.at(-1).classList.toggle("thrown", items.length <= thrown);
  }
  const list = byId("waiting");
  const fill = () => list.replaceChildren(...items, ...(step.depth > items.length ? [element("li", `and ${step.depth - items.length} more`)] : []));
  const overflows = () => list.getBoundingClientRect().bottom > byId("stop").getBoundingClientRect().bottom;
  for (fill(); items.length > 1 && overflows(); fill()) items.pop();
}

/** The scale at which something fits a pane. */
const fitting = (pane, width, height) => Math.min(pane.clientWidth / width, pane.clientHeight / height);

function showDiagram() {
  const [svg, canvas] = [byId("diagram"), byId("canvas")];
  const { pictures, usualSize } = run.panes.at(document.querySelector("main.narrow") ? -1 : 0);
  const { width, height, pieces } = run.pictures[pictures[current]];
  // These are rho's own pieces of SVG, in which it has escaped the user's text.
  svg.innerHTML = pieces.map(([piece, classes]) => `<g class="${run.classes[classes]}">${run.pieces[piece]}</g>`).join("");
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);

  const usual = Math.min(LARGEST * (innerWidth / 1280 > 1 ? innerWidth / 1280 : 1), Math.max(AMPLE, fitting(canvas, ...usualSize)));
  const scale = Math.min(usual, fitting(canvas, width, height));
  svg.setAttribute("width", width * scale);
  svg.setAttribute("height", height * scale);
}

/** Puts the picture beside the program or under it, by the shape of the window, and sizes the program's type. */
function arrange() {
  const [main, source] = [document.querySelector("main"), byId("source")];
  source.textContent = run.sources[0].text.slice(0, SOURCE_REACH);
  const lines = source.textContent.trimEnd().split("\n");
  main.className = innerWidth < 700 || innerWidth < innerHeight ? "narrow" : "beside";

  const longest = Math.max(...lines.map((line) => line.length));
  const isTooWide = (size) => lines.length > 1 && longest * 0.61 * size > source.clientWidth - size * 1.6;
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  for (let size = 1.2 * rem; size >= 0.66 * rem; size -= 0.5) {
    source.style.fontSize = `${size}px`;
    if (source.scrollHeight <= source.clientHeight && !isTooWide(size)) break;
  }
}

/** The index of the stop at which a step begins. */
const beginning = (number) => run.steps[Math.min(Math.max(number, 1), run.steps.length) - 1]?.stop ?? 0;

function show(index) {
  current = Math.max(0, Math.min(index, lastStop));
  for (const [id, move] of Object.entries(moves)) byId(id).disabled = !(move() in run.stops) || move() === current;
  if (lastStop < 0) return;
  const stop = run.stops[current];
  const when = current === beginning(stop.now) ? "step" : current === lastStop ? "end, step" : "after step";
  byId("slider").value = stop.now;
  byId("counter").textContent = `${when} ${stop.now} of ${run.steps.length}`;
  showSource(run.steps[stop.step - 1]);
  showStop(stop);
  showWaiting(run.steps[stop.step - 1], stop.thrown ?? 0);
  showDiagram();
}

function goTo(index) {
  if (!(index in run.stops)) return;
  show(index);
  const { now } = run.stops[current];
  const later = current - beginning(now);
  try {
    history.replaceState(null, "", `#step=${now}${later > 0 ? `&then=${later}` : ""}`);
  } catch {
    // Some browsers refuse when the address changes many times a second. The next change mends it.
  }
}

function showAddressed() {
  const number = (name) => Number(new URLSearchParams(location.hash.slice(1)).get(name)) || 0;
  show(beginning(Math.floor(number("step"))) + Math.floor(number("then")));
}

const next = (mark) => run.stops.findIndex((stop, index) => index > current && stop[mark]);
const previous = (mark) => run.stops.findLastIndex((stop, index) => index < current && stop[mark]);
const moves = {
  first: () => 0,
  back: () => current - 1,
  next: () => current + 1,
  last: () => lastStop,
  "back-call": () => previous("call"),
  "next-call": () => next("call"),
  "back-frame": () => previous("frame"),
  "next-frame": () => next("frame"),
};
const keys = {
  Home: "first", End: "last", ArrowLeft: "back", PageUp: "back", ArrowRight: "next", PageDown: "next", " ": "next",
  c: "next-call", C: "back-call", f: "next-frame", F: "back-frame",
};

for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => goTo(move()));
byId("slider").addEventListener("input", (event) => goTo(beginning(Number(event.target.value))));
addEventListener("hashchange", showAddressed);
addEventListener("resize", () => {
  arrange();
  show(current);
});
addEventListener("keydown", (event) => {
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!keys[event.key] || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  goTo(moves[keys[event.key]]());
});

byId("lang").textContent = run.lang;
byId("slider").max = run.steps.length;
byId("outcome").textContent = run.outcome;
byId("outcome").classList.toggle("failed", run.hasFailed);
arrange();
showAddressed();
