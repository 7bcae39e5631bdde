// Does each of ACTIONS on the page: a number moves the slider, an id is clicked, and any other word
// is a key. What the page showed before the first and after each goes into the body's data-seen.
const all = (selector, from = document) => [...from.querySelectorAll(selector)];
const texts = (selector, from) => all(selector, from).map((node) => node.textContent);
const state = () => ({
  hash: location.hash,
  source: texts("#source")[0],
  mark: texts("mark")[0],
  waiting: texts("#waiting li"),
  frames: Object.fromEntries(all(".frame").map((frame) => [frame.dataset.frame, texts(".binding", frame)])),
  searched: all(".frame.searched").map((frame) => frame.dataset.frame),
  closures: all("svg .closure").map((link) => `${link.dataset.from}>${link.dataset.to}`),
  elements: all("*").length,
});

const seen = [state()];
for (const action of ACTIONS) {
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
document.body.dataset.seen = JSON.stringify(seen);
