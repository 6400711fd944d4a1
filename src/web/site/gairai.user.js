// ==UserScript==
// @name        gairai: @@title
// @description Writes the original spelling above each borrowed word, without sending the page anywhere.
// @namespace   gairai
// @version     @@version
// @match       *://*/*
// @noframes
// @inject-into content
// @sandbox     DOM
// @require     gairai.js
// @resource    kernel gairai.wasm
// @resource    model model.bin
// @grant       GM.getResourceUrl
// ==/UserScript==
"use strict";

const TERM = new RegExp("@@term", "u"); // the model loads only on a page that has one
const LEFT_ALONE = "ruby, script, style, noscript, textarea, select, pre, code, svg, math";

/** @type {Set<Text>} */
const waiting = new Set();
/** @type {Promise<import("./gairai.mjs").Model> | undefined} */
let loading;

async function loadModel() {
  return gairai.load({ kernel: await GM.getResourceUrl("kernel"), model: await GM.getResourceUrl("model") });
}

/** @param {Node} root */
function collect(root) {
  const wasIdle = !waiting.size;
  const nodes = document.createNodeIterator(root, NodeFilter.SHOW_TEXT);
  for (let node; (node = /** @type {Text | null} */ (nodes.nextNode()));)
    if (TERM.test(node.data.normalize("NFKC").toLowerCase())) waiting.add(node);
  if (wasIdle && waiting.size) annotateWaiting();
}

async function annotateWaiting() {
  const model = await (loading ??= loadModel());
  let deadline = 0;
  for (const node of waiting) {
    if (performance.now() > deadline)
      deadline = await new Promise((go) => setTimeout(() => go(performance.now() + 10)));
    const parent = node.parentElement;
    if (parent && !parent.closest(LEFT_ALONE) && !parent.isContentEditable) {
      for (const { start, end, source, target } of model.annotate(node.data).reverse()) {
        const ruby = document.createElement("ruby");
        ruby.append(source, Object.assign(document.createElement("rt"), { textContent: target }));
        node.splitText(end);
        node.splitText(start).replaceWith(ruby);
      }
      observer.takeRecords(); // the script's own changes
    }
    waiting.delete(node);
  }
}

/** @param {MutationRecord} change */
const notice = (change) =>
  (change.type === "childList" ? change.addedNodes : [change.target]).forEach(collect);
const observer = new MutationObserver((changes) => changes.forEach(notice));
observer.observe(document, { childList: true, characterData: true, subtree: true });
if (document.body) collect(document.body);
