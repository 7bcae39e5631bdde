"use strict";

// Steps are numbered from 1, and frames from 0.
const run = JSON.parse(document.getElementById("data").textContent);
const stepAt = (number) => run.steps[number - 1];
const byId = (id) => document.getElementById(id);
const frameName = (id) => `ρ${id}`;

const MOST_FRAMES = 40;
const MOST_WAITING = 12;
const MOST_LANES = 6;
const SOURCE_REACH = 4000;

let current = 1;

function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

function draw(parent, tag, attributes, text) {
  const node = document.createElementNS(byId("diagram").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text !== undefined) node.textContent = text;
  return parent.appendChild(node);
}

/** For each evaluation that waits during a step, innermost first: the step that it waits for. */
function awaitedSteps(step) {
  const awaited = [];
  for (let number = step.awaited; number !== null; number = stepAt(number).waiter.next) {
    awaited.push(stepAt(number));
  }
  return awaited;
}

/** The frames that the rest of the run could still use, nearest to the step first. */
function reachableFrames(step, awaited) {
  const found = new Set();
  for (const root of [step.frame, ...awaited.flatMap((child) => [child.frame, ...child.waiter.holds])]) {
    const pending = [root];
    while (pending.length > 0) {
      const id = pending.pop();
      if (id === null || found.has(id)) continue;
      found.add(id);
      pending.push(...run.frames[id].bindings.flatMap((binding) => binding.saved), run.frames[id].parent);
    }
  }
  return found;
}

/** The frames that a look-up goes through, ending with the one that has the name. */
function searchPath(step) {
  const path = [];
  for (let id = step.frame; step.found && id !== null; id = run.frames[id].parent) {
    path.push(id);
    if (id === step.found.frame) break;
  }
  return path;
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
  byId("source-name").textContent = name === "program" ? "" : name;
  keepInView(byId("source"), mark.offsetTop, 24);
}

function keepInView(pane, top, height) {
  if (top < pane.scrollTop || top + height > pane.scrollTop + pane.clientHeight) {
    pane.scrollTop = top - pane.clientHeight / 3;
  }
}

function showStep(step, path) {
  const value = step.value === null ? "" : ` ⇒ ${step.value}`;
  byId("current").replaceChildren(step.expr + value, element("small", `  in ${frameName(step.frame)}`));
  const names = path.map(frameName);
  if (names.length > 8) names.splice(4, names.length - 6, "…");
  byId("lookup").textContent = step.found ? `Looked up in ${names.join(" → ")}, and found in ${names.at(-1)}.` : "";
}

function showWaiting(awaited) {
  const items = awaited.slice(0, MOST_WAITING).map((child) => {
    const item = element("li", child.waiter.text);
    item.append(element("small", `  in ${frameName(child.frame)}`));
    return item;
  });
  if (awaited.length > MOST_WAITING) items.push(element("li", `and ${awaited.length - MOST_WAITING} more`));
  if (awaited.length === 0) items.push(element("small", "Nothing: its value is the program's."));
  byId("waiting").replaceChildren(...items);
}

/** Gives each arrow a lane. Arrows to one frame share a lane, and short ones run nearest the boxes. */
function assignLanes(arrows) {
  const bundles = new Map();
  for (const arrow of arrows) {
    const bundle = bundles.get(arrow.to) ?? { top: arrow.to, bottom: arrow.to };
    bundle.top = Math.min(bundle.top, arrow.from);
    bundle.bottom = Math.max(bundle.bottom, arrow.from);
    bundles.set(arrow.to, bundle);
  }
  const lanes = [];
  for (const bundle of [...bundles.values()].sort((a, b) => a.bottom - a.top - (b.bottom - b.top))) {
    const isFree = (lane) => lane.every((other) => other.bottom < bundle.top || bundle.bottom < other.top);
    bundle.lane = lanes.findIndex(isFree);
    if (bundle.lane < 0) bundle.lane = lanes.push([]) - 1;
    lanes[bundle.lane].push(bundle);
  }
  for (const arrow of arrows) arrow.lane = bundles.get(arrow.to).lane;
  return lanes.length;
}

/** Stacks the frames, oldest on top, and finds the arrows between them. Sizes are in pixels. */
function layOut(ids, unit) {
  const row = 1.6 * unit;
  const boxes = new Map();
  let height = 2;
  for (const id of ids) {
    const { bindings, more } = run.frames[id];
    const lines = bindings.map((binding) => binding.text);
    if (more > 0) lines.push(`and ${more} more`);
    if (lines.length === 0) lines.push("empty");
    boxes.set(id, { id, lines, top: height, bottom: height + row * (lines.length + 1) });
    height = boxes.get(id).bottom + 1.3 * unit;
  }
  const [stems, toParents, toSaved] = [[], [], []];
  ids.forEach((id, index) => {
    const { parent, bindings } = run.frames[id];
    const box = boxes.get(id);
    if (parent === ids[index - 1]) stems.push({ id, from: box.top, to: boxes.get(parent).bottom });
    else if (boxes.has(parent)) toParents.push({ id, from: box.top + row / 2, to: boxes.get(parent).bottom - row / 2 });
    bindings.forEach((binding, line) => {
      for (const saved of binding.saved.filter((frame) => boxes.has(frame))) {
        toSaved.push({ id, saved, from: box.top + row * (line + 1.5), to: boxes.get(saved).top + row / 2 });
      }
    });
  });
  return { row, boxes, height: height - unit, stems, toParents, toSaved };
}

function showDiagram(step, awaited, path) {
  const reachable = reachableFrames(step, awaited);
  const made = byId("garbage").checked ? [...run.frames.keys()].filter((id) => run.frames[id].born <= current) : [];
  const wanted = [...new Set([step.frame, ...path.slice(-1), ...reachable, ...made.reverse()])];
  const ids = wanted.slice(0, MOST_FRAMES).sort((a, b) => a - b);
  byId("omitted").textContent = wanted.length > ids.length ? `· ${wanted.length - ids.length} more frames not drawn` : "";

  const unit = 0.9 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  const { row, boxes, height, stems, toParents, toSaved } = layOut(ids, unit);
  const width = byId("canvas").clientWidth;
  const margin = (arrows) => {
    const lanes = assignLanes(arrows);
    const size = unit * (1.4 + 0.7 * Math.min(Math.max(lanes, 1), MOST_LANES));
    return { size, offset: (lane) => 1.2 * unit + (lane * (size - 1.4 * unit)) / Math.max(lanes, 1) };
  };
  const [leftMargin, rightMargin] = [margin(toParents), margin(toSaved)];
  const left = leftMargin.size;
  const right = Math.min(width - rightMargin.size, left + 30 * unit);
  const svg = byId("diagram");
  svg.replaceChildren();
  for (const [name, value] of Object.entries({ width, height, "font-size": unit })) svg.setAttribute(name, value);

  const label = (group, top, text, weight) => {
    const room = Math.floor((right - left - 1.7 * unit) / (0.61 * unit));
    const letters = [...text];
    const shown = letters.length > room ? `${letters.slice(0, room - 1).join("")}…` : text;
    const node = draw(group, "text", { x: left + 0.5 * unit, y: top + 0.7 * row, "font-weight": weight }, shown);
    if (shown !== text) draw(node, "title", {}, text);
    return node;
  };
  const classes = (id, ...more) => [...more, !reachable.has(id) && "garbage"].filter(Boolean).join(" ");
  for (const { id, lines, top, bottom } of boxes.values()) {
    const kinds = classes(id, "frame", id === step.frame && "current", path.includes(id) && "searched");
    const group = draw(svg, "g", { class: kinds, "data-frame": id });
    const band = (kind, y, tall) => draw(group, "rect", { class: kind, x: left, y, width: right - left, height: tall, rx: 4 });
    band("box", top, bottom - top);
    band("head", top, row);
    if (step.found?.frame === id && step.found.row !== null) band("found", top + row * (step.found.row + 1), row);
    band("outline", top, bottom - top);
    label(group, top, `${frameName(id)}  ${run.frames[id].origin}`, "bold");
    lines.forEach((line, index) => label(group, top + row * (index + 1), line, "normal").classList.add("binding"));
  }

  const tip = 0.5 * unit;
  const arrow = (attributes, route, head) => {
    const group = draw(svg, "g", attributes);
    draw(group, "path", { class: "link", d: route });
    draw(group, "path", { class: "tip", d: head });
    return group;
  };
  const sideways = (attributes, { from, to }, start, edge, lane) => {
    const out = Math.sign(lane - edge) * tip;
    const route = `M${start},${from} H${lane - out} Q${lane},${from} ${lane},${from - tip} V${to + tip} Q${lane},${to} ${lane - out},${to} H${edge + out}`;
    return arrow(attributes, route, `M${edge},${to} l${1.3 * out},${-0.7 * tip} v${1.4 * tip} z`);
  };
  const toParent = (id) => ({ class: classes(id, "parent", path.slice(0, -1).includes(id) && "searched") });
  for (const { id, from, to } of stems) {
    const x = left + 1.2 * unit;
    arrow(toParent(id), `M${x},${from} V${to + tip}`, `M${x},${to} l${-0.7 * tip},${1.3 * tip} h${1.4 * tip} z`);
  }
  // A path that is lit goes over the others in its lane.
  for (const link of toParents.sort((a, b) => path.includes(a.id) - path.includes(b.id))) {
    sideways(toParent(link.id), link, left, left, left - leftMargin.offset(link.lane));
  }
  for (const link of toSaved) {
    const attributes = { class: classes(link.id, "closure"), "data-from": link.id, "data-to": link.saved };
    const group = sideways(attributes, link, right - 1.3 * tip, right, right + rightMargin.offset(link.lane));
    draw(group, "circle", { class: "tip", cx: right - 1.3 * tip, cy: link.from, r: 0.55 * tip });
  }
  const { top, bottom } = boxes.get(step.frame);
  keepInView(byId("canvas"), top, bottom - top);
}

function show(number) {
  const last = run.steps.length;
  current = Math.min(Math.max(number, 1), last);
  byId("slider").value = current;
  byId("counter").textContent = `step ${current} of ${last}`;
  for (const id of ["first", "back"]) byId(id).disabled = current <= 1;
  for (const id of ["next", "last"]) byId(id).disabled = current === last;
  if (last === 0) return;
  const step = stepAt(current);
  const [awaited, path] = [awaitedSteps(step), searchPath(step)];
  showSource(step);
  showStep(step, path);
  showWaiting(awaited);
  showDiagram(step, awaited, path);
}

function goTo(number) {
  show(number);
  try {
    history.replaceState(null, "", `#step=${current}`);
  } catch {
    // Some browsers refuse when the address changes many times a second. The next change mends it.
  }
}

const showAddressed = () => show(Number(/step=(\d+)/.exec(location.hash)?.[1] ?? 1));
const moves = {
  first: () => 1,
  back: () => current - 1,
  next: () => current + 1,
  last: () => run.steps.length,
};
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };

for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => goTo(move()));
byId("slider").addEventListener("input", (event) => goTo(Number(event.target.value)));
byId("garbage").addEventListener("change", () => show(current));
addEventListener("resize", () => show(current));
addEventListener("hashchange", showAddressed);
addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  goTo(keys[event.key]());
});

byId("lang").textContent = run.lang;
byId("slider").max = run.steps.length;
byId("source").textContent = run.sources[0].text;
byId("outcome").textContent = run.outcome.value ?? run.outcome.error;
byId("outcome").classList.toggle("failed", "error" in run.outcome);
byId("notice").textContent = run.notice;
showAddressed();
