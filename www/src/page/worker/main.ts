import { init } from "../../api/index.ts";
import type { Reply, Report, Request } from "./protocol.ts";
import { tasks } from "./tasks.ts";

let ready: Promise<unknown> = Promise.resolve();
let queue: Promise<void> = Promise.resolve();

function send(reply: Reply): void {
  postMessage(reply);
}

async function serve({ id, task, input }: Extract<Request, { id: number }>): Promise<void> {
  try {
    await ready;
    const run = tasks[task] as (input: unknown, report: Report) => unknown;
    send({ id, result: await run(input, (progress) => send({ id, progress })) });
  } catch (error) {
    send({ id, error: error instanceof Error ? error.message : String(error) });
  }
}

// Tasks share state, so each waits for the one before it.
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if ("wasm" in data) ready = init(data.wasm);
  else queue = queue.then(() => serve(data));
});
