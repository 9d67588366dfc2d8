"use strict";

const PAGE_SIZE = 25;

// Users' text only ever enters the page through textContent.
function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function save(name, type, text) {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

// The packed form is described in alignments.py.
function unpackSegment(packed) {
  const [id, speaker, reference, chosen, ...outputs] = packed.split("\t");
  return { id, speaker, reference, outputs, chosen: chosen.split(" ") };
}

function unpackOutput(segment, system) {
  const packed = segment.outputs[segment.chosen[system]];
  const [edits, reference = segment.reference] = packed.split("  ");
  const errors = edits.split(" ").filter(Boolean).map((edit) => {
    const [, letter, place, word] = /^(.)(\d+):?(.*)$/s.exec(edit);
    const kind = letter.toUpperCase();
    return { kind, place: Number(place), word, numeral: kind !== letter };
  });
  return { packed, errors, reference };
}

// For each reference word and for the end: what was inserted before it, and the error on it, if any.
function slots(words, errors) {
  const found = Array.from({ length: words.length + 1 }, () => ({ inserted: [], error: null }));
  for (const error of errors) {
    if (error.kind === "I") found[error.place].inserted.push(error);
    else found[error.place].error = error;
  }
  return found;
}

function errorCell(error, referenceWord) {
  if (!error) return element("span", "C", referenceWord);
  return element("span", error.kind + (error.numeral ? " numeral" : ""), error.word || referenceWord);
}

function column(cells, className = "column") {
  const made = element("div", className);
  made.append(...cells);
  return made;
}

function drawWords(reference, outputs, labels) {
  const words = reference.split(" ").filter(Boolean);
  const sides = outputs.map((output) => slots(words, output.errors));
  const line = element("div", "words");
  line.append(column(["Ref", ...labels].map((label) => element("span", "", label)), "column sides"));
  for (let place = 0; place <= words.length; place++) {
    const here = sides.map((side) => side[place]);
    const insertions = Math.max(...here.map((slot) => slot.inserted.length));
    for (let k = 0; k < insertions; k++) {
      line.append(column([element("span", ""), ...here.map((slot) => errorCell(slot.inserted[k], ""))]));
    }
    const referenceWord = words[place];
    if (referenceWord) line.append(column([element("span", "", referenceWord), ...here.map((slot) => errorCell(slot.error, referenceWord))]));
  }
  return line;
}

function drawSegment({ segment, a, b }) {
  const made = element("div", "segment");
  const counts = `errors: A ${a.errors.length}, B ${b.errors.length}`;
  made.append(element("p", "note", [segment.id, segment.speaker, counts].filter(Boolean).join(" · ")));
  if (a.reference === b.reference) made.append(drawWords(a.reference, [a, b], ["A", "B"]));
  else made.append(drawWords(a.reference, [a], ["A"]), drawWords(b.reference, [b], ["B"]));
  return made;
}

function matches({ segment, a, b }, show, numeralsOnly, search) {
  const [inA, inB] = [a, b].map((output) => output.errors.filter((error) => error.numeral || !numeralsOnly));
  const shown = {
    errors: () => inA.length + inB.length > 0,
    differ: () => JSON.stringify(inA) !== JSON.stringify(inB),
    better: () => inB.length < inA.length,
    worse: () => inB.length > inA.length,
    all: () => !numeralsOnly || inA.length + inB.length > 0,
  }[show]();
  if (!shown || !search) return shown;
  const hypothesisWords = [...a.errors, ...b.errors].map((error) => error.word);
  return [segment.id, segment.speaker, segment.reference, ...hypothesisWords].join(" ").toLowerCase().includes(search);
}

function startViewer(viewer) {
  const segments = JSON.parse(viewer.querySelector("script").textContent).map(unpackSegment);
  const control = (name) => viewer.querySelector(`[name="${name}"]`);
  const [list, more] = [viewer.querySelector(".segments"), viewer.querySelector(".more")];
  let found = [];

  function showMore() {
    const start = list.childElementCount;
    list.append(...found.slice(start, start + PAGE_SIZE).map(drawSegment));
    more.hidden = list.childElementCount === found.length;
  }

  function filter() {
    const [a, b, show] = ["a", "b", "show"].map((name) => control(name).value);
    const [numeralsOnly, search] = [control("numerals").checked, control("search").value];
    const wanted = search.trim().toLowerCase().normalize();
    found = segments
      .map((segment) => ({ segment, a: unpackOutput(segment, a), b: unpackOutput(segment, b) }))
      .filter((row) => matches(row, show, numeralsOnly, wanted));
    const [shown, total] = [found, segments].map((items) => items.length.toLocaleString("en"));
    viewer.querySelector(".status").textContent = `${shown} of ${total} segments`;
    list.replaceChildren();
    showMore();
  }

  viewer.querySelector(".controls").addEventListener("input", filter);
  more.addEventListener("click", showMore);
  return (a, b) => {
    control("a").value = a;
    control("b").value = b;
    filter();
  };
}

function startSet(article) {
  const viewSystems = startViewer(article.querySelector(".viewer"));
  const choice = article.querySelector('[name="comparison"]');
  const panels = article.querySelectorAll("template");

  function choose() {
    article.querySelector(".panel").replaceChildren(panels[choice.selectedIndex].content.cloneNode(true));
    const { baseline, system } = choice.selectedOptions[0].dataset;
    viewSystems(baseline, system);
  }

  choice.addEventListener("change", choose);
  choose();
}

const articles = [...document.querySelectorAll("article")];
const tabs = [...document.querySelectorAll(".tabs button")];
const started = new Set();

function showSet(chosen) {
  articles.forEach((article, place) => (article.hidden = place !== chosen));
  tabs.forEach((tab, place) => tab.setAttribute("aria-pressed", place === chosen));
  if (!started.has(chosen)) startSet(articles[chosen]);
  started.add(chosen);
  const headings = [...document.querySelectorAll("h2")].filter((heading) => !heading.closest("[hidden]"));
  const links = headings.map((heading) => {
    const link = element("button", "", heading.textContent);
    link.addEventListener("click", () => heading.scrollIntoView());
    return link;
  });
  document.querySelector(".links").replaceChildren(...links);
}

document.addEventListener("click", ({ target }) => {
  if (!target.matches(".save-svg, .save-latex")) return;
  const figure = target.closest("figure");
  const name = [figure.closest("article")?.dataset.name, figure.dataset.key].filter(Boolean).join("-");
  if (target.dataset.latex) save(`${name}.tex`, "application/x-tex", `${target.dataset.latex}\n`);
  else save(`${name}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(figure.querySelector("svg")));
});

tabs.forEach((tab, place) => tab.addEventListener("click", () => showSet(place)));
showSet(0);
