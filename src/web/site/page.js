// The page. It is a classic script, since a page that is opened from disk cannot load a module.
"use strict";

/** @import { Candidate, Span } from "./gairai.mjs" */

const LEAST_SHOWN = 0.25; // the probability below which a term is likelier native than misread
const LEAST_SURE = 0.6;
const CANDIDATES = 8;
const PAINT_MILLISECONDS = 150;
// Blocks are annotated apart, so a keystroke costs one. A line that ends in a letter may go on in the next.
const BLOCK = /(?:[^\n]*\p{L}\n){0,30}[^\n]*\n?/guy;

/** @type {<T>(id: string, type: new () => T) => T} */
const byId = (id) => /** @type {never} */ (document.getElementById(id));
const input = byId("input", HTMLTextAreaElement);
const output = byId("output", HTMLElement);
const reverse = byId("reverse", HTMLInputElement);
const progress = byId("progress", HTMLProgressElement);
const dialog = byId("candidates", HTMLDialogElement);
const copyButton = byId("copy", HTMLButtonElement);
const example = byId("example", HTMLButtonElement);

/** Strings among the children become text, never markup.
 * @type {(tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} message */
function say(message, hasFailed = false) {
  Object.assign(byId("status", HTMLElement), { textContent: message, className: hasFailed ? "failed" : "" });
}

/** @param {unknown} error */
function sayFailure(error) {
  say(error instanceof Error ? error.message : String(error), true);
}

// The model, in a worker

/** @type {(<T>(name: string, ...values: unknown[]) => Promise<T>) | undefined} */
let ask;

/** @param {File[]} [folder] the site's files, where the page cannot fetch them */
async function start(folder) {
  /** @param {string} name */
  function file(name) {
    const found = folder?.find((each) => each.webkitRelativePath.split("/").slice(1).join("/") === name);
    if (!found) throw new Error(`that folder has no ${name}`);
    return found;
  }
  say("Loading the model");
  progress.hidden = false;
  try {
    const script = folder && new Blob([file("gairai.js"), file("worker.js")], { type: "text/javascript" });
    const call = connect(new Worker(script ? URL.createObjectURL(script) : "worker.js"));
    await call("load", folder && { kernel: file("gairai.wasm"), model: file("model.bin") });
    ask = call;
    update();
  } catch (error) {
    sayFailure(`The model did not load: ${error instanceof Error ? error.message : error}`);
  }
  progress.hidden = true;
}

/** @type {(worker: Worker) => NonNullable<typeof ask>} */
function connect(worker) {
  const waiting = new Map();
  let calls = 0;
  worker.onmessage = ({ data }) => {
    if (data.progress)
      return Object.assign(progress, { max: data.progress.total, value: data.progress.loaded });
    const { resolve, reject } = waiting.get(data.id);
    waiting.delete(data.id);
    return "error" in data ? reject(new Error(data.error)) : resolve(data.result);
  };
  worker.onerror = () => waiting.forEach(({ reject }) => reject(new Error("worker.js did not run")));
  return (name, ...values) =>
    new Promise((resolve, reject) => {
      waiting.set(++calls, { resolve, reject });
      worker.postMessage({ id: calls, name, values });
    });
}

// The result

/** @typedef {{text: string, isReverse: boolean, spans?: Span[], node: HTMLElement}} Block */

/** @type {Block[]} */
let blocks = [];
/** The answers that the user chose, by term. @type {Map<string, Candidate>} */
const chosen = new Map();
/** @type {WeakMap<EventTarget, Span>} */
const terms = new WeakMap();
let isAnnotating = false;

/** Cuts the input into blocks, and keeps those that have not changed. */
function update() {
  /** @type {Map<string, Block[]>} */
  const unchanged = new Map();
  for (const block of blocks.filter(({ isReverse }) => isReverse === reverse.checked).reverse()) {
    if (!unchanged.get(block.text)?.push(block)) unchanged.set(block.text, [block]);
  }
  const texts = (input.value.match(BLOCK) ?? []).filter(Boolean);
  blocks = texts.map(
    (text) =>
      unchanged.get(text)?.pop() ?? { text, isReverse: reverse.checked, node: element("div", {}, text) },
  );
  if (!ask) paint();
  else if (!isAnnotating) annotate(ask);
}

/** Until the first paint the last result stays up, so that the ruby does not flicker as one types.
 * @param {NonNullable<typeof ask>} call */
async function annotate(call) {
  isAnnotating = true;
  output.ariaBusy = "true";
  const painter = setInterval(paint, PAINT_MILLISECONDS);
  let failure;
  for (let block; (block = blocks.find(({ spans }) => !spans));) {
    try {
      const options = block.isReverse ? { reverse: true } : { minProbability: LEAST_SHOWN };
      block.spans = await call("annotate", block.text, options);
    } catch (error) {
      [block.spans, failure] = [[], error];
    }
    fill(block);
  }
  clearInterval(painter);
  paint();
  isAnnotating = false;
  output.ariaBusy = "false";
  const count = blocks.reduce((sum, { spans = [] }) => sum + spans.length, 0);
  if (failure) sayFailure(failure);
  else say(blocks.length ? `${count || "No"} term${count === 1 ? "" : "s"} found` : "Ready");
}

/** Moves only the nodes that changed, which keeps the focus, the selection and the scroll position. */
function paint() {
  const wanted = new Set(blocks.map(({ node }) => /** @type {Element} */ (node)));
  for (const node of [...output.children]) if (!wanted.has(node)) node.remove();
  let next = output.firstElementChild;
  for (const node of wanted) {
    if (node === next) next = node.nextElementSibling;
    else output.insertBefore(node, next);
  }
  copyButton.disabled = !blocks.length;
}

/** All of a block in order: plain text, and what `write` makes of each term.
 * @type {<T>(block: Block, write: (span: Span) => T) => (string | T)[]} */
function pieces({ text, spans = [] }, write) {
  const before = spans.flatMap((span, i) => [text.slice(spans[i - 1]?.end ?? 0, span.start), write(span)]);
  return [...before, text.slice(spans.at(-1)?.end ?? 0)];
}

/** @param {Span} span */
const answerTo = (span) => chosen.get(span.source) ?? span;
/** @param {Span} span */
const isDoubtful = (span) => !chosen.has(span.source) && span.probability < LEAST_SURE;
/** @param {Span} span */
const glossOf = (span) => answerTo(span).target + (isDoubtful(span) ? "?" : "");
const answerLanguage = () => (reverse.checked ? output.lang : output.dataset.targetLanguage);

/** @param {Span} span */
function ruby(span) {
  const gloss = element("rt", { lang: answerLanguage() }, glossOf(span));
  return element("ruby", {}, span.source, element("rp", {}, "("), gloss, element("rp", {}, ")"));
}

/** @param {Block} block */
function fill(block) {
  const button = (/** @type {Span} */ span) => {
    const term = Object.assign(ruby(span), { tabIndex: 0, className: isDoubtful(span) ? "doubtful" : "" });
    Object.assign(term, {
      role: "button",
      ariaHasPopup: "dialog",
      ariaLabel: `${span.source}: ${glossOf(span)}`,
    });
    terms.set(term, span);
    return term;
  };
  block.node.replaceChildren();
  for (const piece of pieces(block, button)) block.node.append(piece);
}

// A term's candidates

/** @param {HTMLElement} term @param {Span} span */
async function showCandidates(term, span) {
  const text = span.source.replaceAll("\n", "");
  /** @type {Candidate[]} */
  const found = (await ask?.("decode", text, { n: CANDIDATES, reverse: reverse.checked })) ?? [];
  // The text around a term may have given it an answer, or a probability, that it would not get alone.
  const isShown = (/** @type {Candidate} */ { target }) => target.toLowerCase() === span.target.toLowerCase();
  const candidates = found.some(isShown)
    ? found.map((each) => (isShown(each) ? { ...each, target: span.target } : each))
    : [span, ...found];

  const rows = candidates.map((candidate) => {
    const percent = `${(100 * candidate.probability).toFixed(candidate.probability < 0.1 ? 1 : 0)}%`;
    const share = element("span", { className: "share" });
    share.style.setProperty("--share", percent);
    const isCurrent = candidate.target === answerTo(span).target;
    const target = element("span", { lang: answerLanguage() }, candidate.target);
    const properties = {
      ariaCurrent: String(isCurrent),
      autofocus: isCurrent,
      onclick: () => choose(term, span, candidate),
    };
    return element(
      "li",
      {},
      element("button", properties, target, share, element("span", { className: "percent" }, percent)),
    );
  });
  byId("term", HTMLElement).textContent = text;
  byId("choices", HTMLElement).replaceChildren(...rows);
  term.ariaExpanded = "true";
  dialog.onclose = () => (term.ariaExpanded = null);
  if (!dialog.open) dialog.showModal();

  const { left, top, bottom } = term.getBoundingClientRect();
  const [width, height, margin] = [dialog.offsetWidth, dialog.offsetHeight, 8];
  const below = bottom + margin + height <= innerHeight;
  dialog.style.setProperty("--left", `${Math.max(0, Math.min(left, innerWidth - width - 3 * margin))}px`);
  dialog.style.setProperty("--top", `${below ? bottom + margin : Math.max(0, top - height - 3 * margin)}px`);
}

/** Gives the answer to every occurrence of the term.
 * @param {HTMLElement} term @param {Span} span @param {Candidate} candidate */
function choose(term, span, candidate) {
  const place = [...output.querySelectorAll("ruby")].indexOf(term);
  chosen.set(span.source, candidate);
  dialog.close();
  blocks.filter(({ spans }) => spans?.some(({ source }) => source === span.source)).forEach(fill);
  output.querySelectorAll("ruby")[place]?.focus();
}

// Copying

/** @type {Record<string, (block: Block) => string>} */
const STYLES = {
  brackets: (block) => pieces(block, (span) => `${span.source}(${glossOf(span)})`).join(""),
  replaced: (block) => pieces(block, (span) => answerTo(span).target).join(""),
  html: (block) => element("div", {}, ...pieces(block, ruby)).innerHTML.replaceAll("\n", "<br>\n"),
};

async function copy() {
  const text = blocks.map(STYLES[byId("style", HTMLSelectElement).value]).join("");
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(text);
  } else {
    // A page that is served over plain HTTP, as on a local network, has only the older way.
    document.oncopy = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    const isCopied = document.execCommand("copy");
    document.oncopy = null;
    if (!isCopied) throw new Error("This browser does not let the page copy");
  }
  say("Copied");
}

// Events

/** @param {string} text */
function setText(text) {
  input.value = text;
  update();
}

/** @param {Event} event */
function openTerm(event) {
  const term = /** @type {HTMLElement} */ (event.target).closest("ruby");
  const span = term && terms.get(term);
  if (!span) return;
  event.preventDefault();
  showCandidates(term, span).catch(sayFailure);
}

/** `#text` in the address fills the input, and is never sent to the host. */
function readAddress() {
  const text = new URLSearchParams(`text=${location.hash.slice(1).replaceAll("&", "%26")}`).get("text");
  setText(text || input.value);
}

input.oninput = update;
byId("direction", HTMLElement).onchange = update;
output.onclick = openTerm;
output.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && openTerm(event));
dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
byId("close", HTMLElement).onclick = () => dialog.close();
copyButton.onclick = () => copy().catch(sayFailure);
example.onclick = () => setText(example.dataset[reverse.checked ? "targets" : "sources"] ?? "");
example.hidden = !example.dataset.sources;
byId("clear", HTMLElement).onclick = () => {
  setText("");
  input.focus();
};
onhashchange = readAddress;
readAddress();

if (location.protocol === "file:") {
  const [notice, folder] = [byId("from-disk", HTMLElement), byId("folder", HTMLInputElement)];
  notice.hidden = false;
  folder.onchange = () => start([...(folder.files ?? [])]).then(() => (notice.hidden = Boolean(ask)));
} else {
  start();
}
