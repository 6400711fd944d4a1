/** One answer. Of the answers with a `probability` near 0.9, nine in ten are right. */
export interface Candidate {
  target: string;
  probability: number;
}

/** A term and its answer. `source` is `text.slice(start, end)`, so offsets count UTF-16 code units. */
export interface Span extends Candidate {
  start: number;
  end: number;
  source: string;
}

/** `note` says why answers are missing or doubtful. It is often empty. */
export type Answers<T> = T[] & { readonly note: string };

export interface DecodeOptions {
  /** How many answers to give at most, from 1 to 1000. The default is 1. */
  n?: number;
  /** Go from the original to the source script. */
  reverse?: boolean;
  /** Search a narrower beam. */
  fast?: boolean;
}

export interface AnnotateOptions {
  /** Give each stretch of Latin text its reading. */
  reverse?: boolean;
  /** Leave out less likely answers. The default is 0.6, and in reverse 0. */
  minProbability?: number;
}

/** A call that throws leaves the model ready for the next. */
export interface Model {
  /** The likeliest answers to the whole text, best first. There may be none. */
  decode(text: string, options?: DecodeOptions): Answers<Candidate>;
  /** An answer to each term of running text, in order. */
  annotate(text: string, options?: AnnotateOptions): Answers<Span>;
}

/** An address, which in Node.js may be a path, or else the file's bytes. */
export type Location = string | URL | Uint8Array | ArrayBuffer | Blob;

export interface LoadOptions {
  /** Where `model.bin` is. By default it is beside this module. */
  model?: Location;
  /** Where `gairai.wasm` is. By default it is beside this module. */
  kernel?: Location;
  /** Called as the bytes of the model arrive. */
  onProgress?: (loaded: number, total: number) => void;
}

/** Load the model, in a browser, a worker or Node.js. */
export function load(options?: LoadOptions): Promise<Model>;
