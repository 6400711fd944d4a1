// Runs the model off the page's thread. Each message is a call, and the first is `load`.

// A page that is opened from disk has put gairai.js in front of this script.
if (typeof gairai === "undefined") importScripts("gairai.js");

/** @type {import("./gairai.mjs").Model} */
let opened;

const calls = {
  /** @param {{kernel?: File, model?: File}} files */
  async load(files) {
    opened = await gairai.load({
      ...files,
      onProgress: (loaded, total) => postMessage({ progress: { loaded, total } }),
    });
  },
  /** @type {typeof opened.decode} */
  decode: (text, options) => opened.decode(text, options),
  /** @type {typeof opened.annotate} */
  annotate: (text, options) => opened.annotate(text, options),
};

onmessage = async ({ data: { id, name, values } }) => {
  try {
    postMessage({ id, result: await Reflect.get(calls, name)(...values) });
  } catch (error) {
    postMessage({ id, error: error instanceof Error ? error.message : String(error) });
  }
};
