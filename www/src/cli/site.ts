import { readFile } from "node:fs/promises";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";

const LOOPBACK = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".flow": "text/plain; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

export interface Site {
  url: string;
  server: Server;
}

/** Serves the files of a folder on loopback, under the path `base`. Port 0 takes any free one. */
export async function serveFolder(folder: string, port: number, base = "/"): Promise<Site> {
  // Loaded only now, since it would slow the start of every other command.
  const { createServer } = await import("node:http");
  const server = createServer((request, response) => void answer(join(folder, sep), base, request, response));
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, LOOPBACK, () => {
      resolve({ url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`, server });
    });
  });
}

async function answer(root: string, base: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, text: string) =>
    response.writeHead(status, { "content-type": TYPES[".txt"] }).end(text);
  if (request.method !== "GET" && request.method !== "HEAD") return void refuse(405, "Only GET and HEAD\n");
  const [address = ""] = (request.url ?? "").split("?");
  try {
    const path = decodeURIComponent(address);
    const file = join(root, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
    if (!path.startsWith(base) || !file.startsWith(root)) return void refuse(404, "Not found\n");
    const body = await readFile(file);
    const type = TYPES[extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "cache-control": "no-cache", "x-content-type-options": "nosniff" });
    response.end(body);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EISDIR") return void refuse(404, "Not found\n");
    response.writeHead(302, { location: `./${address.split("/").at(-1)}/` }).end();
  }
}
