import type { tasks } from "./tasks.ts";

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export interface Progress {
  done: number;
  total: number;
  /** How many things the task has found so far. */
  found?: number;
}

export type Report = (progress: Progress) => void;

/** The page first hands over its compiled wasm, so that the worker has nothing to fetch. */
export type Request = { wasm: WebAssembly.Module } | { id: number; task: TaskName; input: unknown };

export type Reply = { id: number } & ({ progress: Progress } | { result: unknown } | { error: string });
