import { compiledModule } from "../../api/index.ts";
import InlineWorker from "./main.ts?worker&inline";
import type { Reply, Report, Request, TaskInput, TaskName, TaskResult } from "./protocol.ts";

/** What calls reject with when `cancel` ends them. */
export class Cancelled extends Error {}

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
  report: Report | undefined;
}

/** Runs the functions of tasks.ts off the page's thread, one after another. The worker starts with the first call. */
export class Background {
  #worker: Worker | undefined;
  #lastId = 0;
  readonly #pending = new Map<number, Pending>();

  call<Name extends TaskName>(task: Name, input: TaskInput<Name>, report?: Report): Promise<TaskResult<Name>> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#worker ??= this.#start();
      this.#worker.postMessage({ id, task, input } satisfies Request);
      this.#pending.set(id, { resolve: resolve as Pending["resolve"], reject, report });
    });
  }

  /** Ends the worker at once, with all that it holds. The next call starts a new one. */
  cancel(): void {
    this.#stop(new Cancelled("Cancelled"));
  }

  #start(): Worker {
    const wasm = compiledModule();
    const worker = new InlineWorker();
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => this.#receive(data));
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#stop(new Error(event.message || "The browser would not start a worker"));
    });
    worker.postMessage({ wasm } satisfies Request);
    return worker;
  }

  #receive(reply: Reply): void {
    const pending = this.#pending.get(reply.id);
    if ("progress" in reply) {
      pending?.report?.(reply.progress);
      return;
    }
    this.#pending.delete(reply.id);
    if ("error" in reply) pending?.reject(new Error(reply.error));
    else pending?.resolve(reply.result);
  }

  #stop(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#pending.values()) reject(reason);
    this.#pending.clear();
  }
}
