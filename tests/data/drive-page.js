// Does each of ACTIONS on the page: a number moves the slider, an id is clicked, "every stop" goes
// on to the end, and any other word is a key. What the page showed before the first move and after
// each is sent to the window around it.
const all = (selector, from = document) => [...from.querySelectorAll(selector)];
const texts = (selector, from) => all(selector, from).map((node) => node.textContent);
const nameOf = (node) => node.parentNode.textContent || JSON.stringify(node.parentNode.dataset);
const isInside = ({ x, y }, box) => box.x + 2 < x && x < box.x + box.width - 2 && box.y + 2 < y && y < box.y + box.height - 2;

function overlaps() {
  const boxes = all(".box").map((node) => [node, node.getBBox()]);
  const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const pairs = boxes.flatMap(([a, box], index) => boxes.slice(0, index).filter(([, other]) => meet(box, other)).map(([b]) => [a, b]));
  const spills = ([node, box]) => all("text", node.parentNode).some((text) => text.getBBox().x + text.getBBox().width > box.x + box.width);
  return [...pairs.map((pair) => pair.map(nameOf)), ...boxes.filter(spills).map(([node]) => nameOf(node))];
}

/** A pointer starts at a dot just inside its box, so its first stretch does not count. */
function crossings() {
  const boxes = all(".box").map((node) => node.getBBox());
  const crosses = (link) => {
    for (let at = link.closest(".pointer") ? 14 : 0; at < link.getTotalLength(); at += 6) {
      const point = link.getPointAtLength(at);
      if (boxes.some((box) => isInside(point, box))) return true;
    }
    return false;
  };
  return all(".link").filter(crosses).map(nameOf);
}

function hidden() {
  const isShown = (node) => {
    const [box, pane] = [node, node.closest("#canvas, #source, #stop")].map((each) => each.getBoundingClientRect());
    const [right, bottom] = [Math.min(pane.right, innerWidth), Math.min(pane.bottom, innerHeight)];
    return box.left >= pane.left - 1 && box.top >= pane.top - 1 && box.right <= right + 1 && box.bottom <= bottom + 1;
  };
  const wanted = { "current frame": ".current .box", "look-up": ".searched .box", picture: "#diagram, #diagram text", expression: "mark, #current" };
  return Object.keys(wanted).filter((name) => !all(wanted[name]).every(isShown));
}

const state = () => ({
  hash: location.hash,
  source: texts("#source")[0],
  mark: texts("mark")[0],
  headline: texts("#current")[0],
  words: texts("#stop p, #stop li, #diagram text").join(" ").split(/[^\wρ@-]+/),
  waiting: texts("#waiting li"),
  frames: Object.fromEntries(all(".frame").map((frame) => [frame.dataset.frame, texts(".binding", frame)])),
  searched: all(".searched .frame").map((frame) => frame.dataset.frame),
  applied: texts(".applied text"),
  elements: all("*").length,
  type: 16 * all("#diagram")[0].getScreenCTM().a,
  overlaps: overlaps(),
  crossings: crossings(),
  hidden: hidden(),
});

const seen = [state()];
for (const action of ACTIONS) {
  if (action === "every stop") {
    while (!all("#next")[0].disabled) {
      all("#next")[0].click();
      seen.push(state());
    }
    continue;
  }
  if (typeof action === "number") {
    all("#slider")[0].value = action;
    all("#slider")[0].dispatchEvent(new Event("input"));
  } else if (document.getElementById(action)) {
    document.getElementById(action).click();
  } else {
    dispatchEvent(new KeyboardEvent("keydown", { key: action }));
  }
  seen.push(state());
}
parent.postMessage(JSON.stringify(seen), "*");
