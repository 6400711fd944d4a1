// What Node.js, a worker, a userscript manager and gairai.js provide.
declare var process: { versions?: { node?: string } } | undefined;
declare function importScripts(address: string): void;
declare const GM: { getResourceUrl(name: string): Promise<string> };
declare const gairai: typeof import("./site/gairai.mjs");
