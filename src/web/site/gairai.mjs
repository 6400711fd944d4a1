// gairai in JavaScript: the kernel's C interface, on the model in model.bin. gairai.d.mts documents the calls.
// It is one file with one export, since gairai.js, for classic scripts, is made of it.

/** @import { Answers, Location, LoadOptions, Model, Span } from "./gairai.mjs" */
/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {[name: string, content: Bytes]} ModelFile */

const MOST_ANSWERS = 1000;
const REVERSE = 1;
const FAST = 2;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @type {(options?: LoadOptions) => Promise<Model>} */
export async function load({ model, kernel, onProgress } = {}) {
  const [module, contents] = await Promise.all([
    compile(kernel ?? new URL("gairai.wasm", import.meta.url)),
    download(model ?? new URL("model.bin", import.meta.url), onProgress),
  ]);
  let running = new Kernel(await WebAssembly.instantiate(module, imports(module)), unpack(contents));

  /** @type {Kernel["answer"]} */
  function answer(name, text, ...options) {
    if (typeof text !== "string") throw new TypeError(`the text is ${typeof text}; give a string`);
    // A trap skips every destructor, so the next call gets a new instance.
    if (running.hasTrapped) {
      running = new Kernel(new WebAssembly.Instance(module, imports(module)), running.files());
    }
    return running.answer(name, text, ...options);
  }

  return {
    decode(text, { n = 1, reverse = false, fast = false } = {}) {
      if (!Number.isInteger(n) || n < 1 || n > MOST_ANSWERS) {
        throw new RangeError(`n is ${n}; give a whole number from 1 to ${MOST_ANSWERS}`);
      }
      const { answers, note } = answer("gairai_decode", text, n, (reverse ? REVERSE : 0) | (fast ? FAST : 0));
      const candidates = answers.map(({ target, probability }) => ({ target, probability }));
      return noted(candidates, note);
    },
    annotate(text, { reverse = false, minProbability } = {}) {
      if (minProbability !== undefined && !(minProbability >= 0 && minProbability <= 1)) {
        throw new RangeError(`minProbability is ${minProbability}; give a number from 0 to 1`);
      }
      const { answers, note } = answer("gairai_annotate", text, minProbability ?? -1, reverse ? REVERSE : 0);
      return noted(inCodeUnits(text, answers), note);
    },
  };
}

/** The note is not enumerable, so the list prints and compares as any other.
 * @type {<T>(list: T[], note: string) => Answers<T>} */
const noted = (list, note) => /** @type {never} */ (Object.defineProperty(list, "note", { value: note }));

/** @type {(text: string, answers: Omit<Span, "source">[]) => Span[]} */
function inCodeUnits(text, answers) {
  let bytes = 0;
  let units = 0;
  /** @param {number} offset in the text's UTF-8, and no less than the one before */
  function advance(offset) {
    while (bytes < offset) {
      const code = text.codePointAt(units) ?? 0;
      bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      units += code < 0x10000 ? 1 : 2;
    }
    return units;
  }
  return answers.map(({ target, probability, ...offsets }) => {
    const [start, end] = [advance(offsets.start), advance(offsets.end)];
    return { start, end, source: text.slice(start, end), target, probability };
  });
}

// The kernel

/** An instance of the module with a model open in its memory. The structs are those of gairai.h, on wasm32. */
class Kernel {
  hasTrapped = false;
  #exports;
  #memory;
  #model;
  /** @type {{name: string, address: number, size: number}[]} */
  #files = [];

  /** @param {WebAssembly.Instance} instance @param {Iterable<ModelFile>} files */
  constructor(instance, files) {
    this.#exports = /** @type {Record<string, (...values: number[]) => number>} */ (instance.exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    this.#exports._initialize();
    for (const [name, content] of files) {
      this.#files.push({ name, address: this.#copy(content), size: content.length });
    }
    const fields = this.#files.flatMap((file) => [
      this.#copy(encoder.encode(`${file.name}\0`)),
      file.address,
      file.size,
    ]);
    const table = this.#copy(new Uint8Array(Uint32Array.from(fields).buffer));
    this.#model = this.#call("gairai_open_memory", table, this.#files.length);
  }

  /** @returns {ModelFile[]} */
  files() {
    return this.#files.map(({ name, address, size }) => [
      name,
      new Uint8Array(this.#memory.buffer, address, size),
    ]);
  }

  /** @param {string} name @param {string} text @param {number[]} options */
  answer(name, text, ...options) {
    const bytes = encoder.encode(text);
    const address = this.#copy(bytes);
    let result;
    try {
      result = this.#call(name, this.#model, address, bytes.length, ...options);
    } finally {
      if (!this.hasTrapped) this.#exports.free(address);
    }
    const view = new DataView(this.#memory.buffer);
    const word = (/** @type {number} */ at) => view.getUint32(at, true);
    const [first, count] = [word(result), word(result + 4)];
    const answers = Array.from({ length: count }, (_, index) => first + 24 * index).map((at) => ({
      probability: view.getFloat64(at, true),
      target: this.#text(word(at + 8)),
      start: word(at + 12),
      end: word(at + 16),
    }));
    const note = this.#text(word(result + 8));
    this.#exports.gairai_free(result);
    return { answers, note };
  }

  /** Calls a function that returns a pointer. @param {string} name @param {number[]} values */
  #call(name, ...values) {
    let cause;
    try {
      const pointer = this.#exports[name](...values) >>> 0;
      if (pointer) return pointer;
    } catch (trap) {
      // The module has no exceptions: where the library would throw one, it notes the reason and traps.
      this.hasTrapped = true;
      cause = trap;
    }
    throw new Error(this.#text(this.#exports.gairai_error()) || `the kernel stopped (${cause})`, { cause });
  }

  /** @param {Uint8Array} bytes */
  #copy(bytes) {
    const address = this.#exports.malloc(bytes.length || 1) >>> 0;
    if (!address) throw new RangeError(`there is no memory for ${bytes.length} more bytes`);
    new Uint8Array(this.#memory.buffer).set(bytes, address);
    return address;
  }

  /** @param {number} address */
  #text(address) {
    const bytes = new Uint8Array(this.#memory.buffer, address >>> 0);
    return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
  }
}

/** The C library links a few system calls, which the kernel never needs. @param {WebAssembly.Module} module */
function imports(module) {
  const NOT_SUPPORTED = 52;
  const calls = WebAssembly.Module.imports(module).map(({ name }) => [name, () => NOT_SUPPORTED]);
  return { wasi_snapshot_preview1: Object.fromEntries(calls) };
}

// Downloading

const SIGNATURE = "gairai";
const FORMAT = 1;
const PREFIX_BYTES = 12;

/** @param {Location} location */
async function compile(location) {
  const bytes = await (await open(location)).arrayBuffer();
  return WebAssembly.compile(bytes).catch((cause) => {
    throw new Error(`gairai.wasm is damaged, or the page's policy forbids WebAssembly (${cause.message})`, {
      cause,
    });
  });
}

/**
 * The contents of model.bin, inflated. It is stored compressed, so that no host has to compress it.
 * @param {Location} location @param {LoadOptions["onProgress"]} onProgress
 */
async function download(location, onProgress) {
  const reader = (await open(location)).body?.getReader();
  const chunks = [];
  let loaded = 0;
  let total = 0;
  for (let chunk; (chunk = (await reader?.read())?.value);) {
    chunks.push(chunk);
    loaded += chunk.length;
    if (!total && loaded >= PREFIX_BYTES) total = await statedSize(new Blob(chunks));
    if (total) onProgress?.(loaded, total);
  }
  if (!total || loaded !== total) throw new Error("model.bin is not whole; copy it again");
  const inflated = new Blob(chunks).slice(PREFIX_BYTES).stream().pipeThrough(new DecompressionStream("gzip"));
  const contents = await new Response(inflated).arrayBuffer().catch((cause) => {
    throw new Error("model.bin is damaged; copy it again", { cause });
  });
  return new Uint8Array(contents);
}

/** A host that compresses gives no usable Content-Length, so the file states its own. @param {Blob} start */
async function statedSize(start) {
  const prefix = await start.slice(0, PREFIX_BYTES).arrayBuffer();
  if (decoder.decode(prefix.slice(0, SIGNATURE.length)) !== SIGNATURE) {
    throw new Error("model.bin is not a gairai model; copy it again from the export");
  }
  const fields = new DataView(prefix, SIGNATURE.length);
  const format = fields.getUint16(0, true);
  if (format > FORMAT) {
    throw new Error(
      `model.bin: format ${format} is newer than this gairai.mjs reads; take both from one export`,
    );
  }
  return fields.getUint32(2, true);
}

/** @param {Location} location */
async function open(location) {
  if (typeof location !== "string" && !(location instanceof URL)) {
    return new Response(/** @type {Bytes} */ (location));
  }
  const isNode = globalThis.process?.versions?.node;
  if (isNode && !/^(https?|data|blob):/.test(String(location))) {
    const name = "node:fs/promises"; // in a variable, so that bundlers leave it alone
    const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
    return new Response(await readFile(String(location).startsWith("file:") ? new URL(location) : location));
  }
  const response = await fetch(location).catch((cause) => {
    throw new Error(`${location} cannot be fetched (${cause.message})`, { cause });
  });
  if (!response.ok) throw new Error(`${location} cannot be fetched (status ${response.status})`);
  return response;
}

// Unpacking. gairai/_export/web/packing.py describes the format.

const HEADER_BYTES = 76;
const [NONE, LATEST_UNCLAIMED, FOLLOWING, NUMBERED] = [0, 1, 2, 3];

/** @param {Bytes} contents @returns {Iterable<ModelFile>} */
function* unpack(contents) {
  const reader = new Reader(contents);
  const length = new DataView(reader.bytes(4).slice().buffer).getUint32(0, true);
  for (const [name, size, isAcceptor] of JSON.parse(decoder.decode(reader.bytes(length)))) {
    yield [name, isAcceptor ? acceptor(reader, size) : reader.bytes(size)];
  }
}

/** An OpenFst `compact_acceptor` file. @param {Reader} reader @param {number} size */
function acceptor(reader, size) {
  const file = new Uint8Array(size);
  file.set(reader.bytes(HEADER_BYTES));
  const states = new DataView(file.buffer).getUint32(HEADER_BYTES - 16, true);
  const offsets = new Uint32Array(file.buffer, HEADER_BYTES, states + 1);
  const rows = new Int32Array(file.buffer, HEADER_BYTES + offsets.byteLength); // label, cost, next state
  const counts = reader.column(states);
  const [labels, costs, codes] = [0, 1, 2].map(() => reader.byPalette(rows.length / 3));

  const unclaimed = [];
  let highest = -1;
  for (let state = 0; state < states; state++) {
    const first = offsets[state];
    const end = (offsets[state + 1] = first + counts[state]);
    for (let row = end - 1; row >= first; row--) {
      if (codes[row] === LATEST_UNCLAIMED) codes[row] = NUMBERED + (unclaimed.pop() ?? 0);
    }
    unclaimed.push(state);
    for (let row = first, label = -1; row < end; row++) {
      const next = codes[row] === NONE ? -1 : codes[row] === FOLLOWING ? highest + 1 : codes[row] - NUMBERED;
      highest = Math.max(highest, next);
      rows[3 * row] = label += labels[row];
      rows[3 * row + 1] = costs[row];
      rows[3 * row + 2] = next;
    }
  }
  return file;
}

class Reader {
  #rest;

  /** @param {Bytes} contents */
  constructor(contents) {
    this.#rest = contents;
  }

  /** @param {number} count */
  bytes(count) {
    const bytes = this.#rest.subarray(0, count);
    this.#rest = this.#rest.subarray(count);
    return bytes;
  }

  /** @param {number} count @returns {Int32Array} */
  column(count) {
    const values = new Int32Array(this.bytes(count));
    let longer = 0;
    for (let i = 0; i < count; i++) longer += values[i] >> 7;
    if (!longer) return values;
    const higher = this.column(longer);
    for (let i = 0, next = 0; i < count; i++) {
      if (values[i] > 127) values[i] = (values[i] & 127) | (higher[next++] << 7);
    }
    return values;
  }

  /** @param {number} count */
  byPalette(count) {
    const palette = this.column(this.column(1)[0]);
    for (let i = 1; i < palette.length; i++) palette[i] += palette[i - 1];
    const values = this.column(count);
    for (let i = 0; i < count; i++) values[i] = palette[values[i]];
    return values;
  }
}
