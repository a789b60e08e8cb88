"use strict";
// Shows frames that were drawn beforehand. Nothing here knows what a domain or a node is.

const byId = (id) => document.getElementById(id);
const reel = JSON.parse(byId("reel").textContent);
const frames = reel.frames;
const scroller = byId("scroller");
const bookmarks = frames.flatMap((frame, number) => ("note" in frame ? [number] : []));
const MILLISECONDS = 900;
let current = -1;
let timer = null;

// A frame lists each panel's elements, or stretches of the frame before, as [start, length].
frames.forEach((frame, number) => {
  frame.panels = frame.panels.map((runs, panel) => {
    const before = number ? frames[number - 1].panels[panel] : [];
    const now = [];
    for (const run of runs) {
      if (Array.isArray(run)) for (let i = 0; i < run[1]; i++) now.push(before[run[0] + i]);
      else now.push(run);
    }
    return Int32Array.from(now);
  });
});

function addFigure(parent, width, height) {
  const figure = parent.appendChild(document.createElement("figure"));
  figure.innerHTML = `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"></svg>`;
  return figure;
}

const canvases = reel.panels.map(({ name, title, width, height, box }) => {
  const section = name === "tree" ? byId("stage") : document.createElement("section");
  byId("views").append(section);
  ["x", "y", "across", "down"].forEach((key, i) => section.style.setProperty(`--${key}`, `${box[i] * 100}%`));
  const figure = addFigure(name === "tree" ? scroller : section, width, height);
  figure.style.setProperty("--width", `${width}px`);
  figure.style.setProperty("--height", `${height}px`);
  figure.id = name;
  figure.className = "view";
  figure.setAttribute("aria-label", title);
  return figure.firstChild;
});
const tree = scroller.querySelector("svg");

function show(number) {
  number = Math.max(0, Math.min(number, frames.length - 1));
  if (number === current) return;
  current = number;
  const frame = frames[number];
  canvases.forEach((canvas, panel) => {
    canvas.innerHTML = Array.from(frame.panels[panel], (element) => reel.elements[element]).join("");
  });
  byId("caption").textContent = frame.caption;
  byId("note").textContent = frame.note ?? "";
  byId("scrubber").value = number;
  byId("link").textContent = frame.counter;
  byId("link").href = `#event=${frame.event}`;
  document.body.dataset.event = frame.event;
  follow();
}

function go(number) {
  show(number);
  try {
    history.replaceState(null, "", byId("link").hash);
  } catch {
    // A sandboxed frame has no address to change.
  }
}

function follow() {
  if (!frames[current].here) return;
  const point = new DOMPoint(...frames[current].here).matrixTransform(tree.getScreenCTM());
  const box = scroller.getBoundingClientRect();
  const across = point.x - (box.left + box.right) / 2;
  const down = point.y - (box.top + box.bottom) / 2;
  if (Math.abs(across) > box.width * 0.42) scroller.scrollLeft += across;
  if (Math.abs(down) > box.height * 0.45) scroller.scrollTop += down;
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  if (timer) return pause();
  go(current === frames.length - 1 ? 0 : current + 1);
  timer = setInterval(() => (current < frames.length - 1 ? go(current + 1) : pause()), MILLISECONDS);
  byId("play").textContent = "Pause";
}

function fit() {
  const isFitted = scroller.classList.toggle("fitted");
  byId("fit").textContent = isFitted ? "Zoom" : "Fit";
  follow();
}

function jump(number) {
  pause();
  if (number !== undefined) go(number);
}

function goToNodeAt(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(tree.getScreenCTM().inverse());
  const distance = ([x, y]) => Math.hypot(x - point.x, y - point.y);
  const nearest = reel.nodes.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  if (distance(nearest) < 20 / Math.min(1, tree.getScreenCTM().a)) jump(nearest[2]);
}

function followAddress() {
  const event = /event=(\d+)/.exec(location.hash)?.[1];
  if (event !== undefined) return show(frames.findLastIndex((frame) => frame.event <= Number(event)));
  // This form counts the frames from 1.
  show(Number(/step=(\d+)/.exec(location.hash)?.[1] ?? 1) - 1);
}

const commands = {
  first: () => jump(0),
  back: () => jump(current - 1),
  forward: () => jump(current + 1),
  last: () => jump(frames.length - 1),
  bookmark: () => jump(bookmarks.find((number) => number > current) ?? bookmarks[0]),
  play,
  fit,
};
const keys = {
  Home: commands.first,
  ArrowLeft: commands.back,
  PageUp: commands.back,
  ArrowRight: commands.forward,
  PageDown: commands.forward,
  End: commands.last,
  " ": play,
  z: commands.fit,
  "]": commands.bookmark,
  "[": () => jump(bookmarks.findLast((number) => number < current)),
};

for (const [id, command] of Object.entries(commands)) byId(id).onclick = command;
addEventListener("keydown", (event) => {
  if (event.key in keys && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    keys[event.key]();
  }
});
addEventListener("hashchange", followAddress);
byId("scrubber").max = frames.length - 1;
byId("scrubber").oninput = (event) => jump(Number(event.target.value));
byId("bookmark").hidden = !bookmarks.length;
for (const number of bookmarks) byId("marks").append(new Option("", number));
for (const [name, sample] of reel.legend) {
  const key = byId("legend").appendChild(document.createElement("li"));
  addFigure(key, 20, 20).firstChild.innerHTML = sample;
  key.append(name);
}
byId("stage").hidden = !tree;
followAddress();
if (reel.nodes.length) tree.onclick = goToNodeAt;
