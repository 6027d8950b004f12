#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { serveFolder } from "./site.ts";

const { values } = parseArgs({ options: { port: { type: "string", default: "8763" } }, allowPositionals: true });
const { url } = await serveFolder(
  fileURLToPath(new URL(/* @vite-ignore */ "../dist", import.meta.url)),
  Number(values.port),
);
console.log(`Ringback is at ${url}`);
