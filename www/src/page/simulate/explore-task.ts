import { type ExploreOptions, type ExploreResult, explore } from "../../api/index.ts";
import type { Report } from "../worker/protocol.ts";

export function exploreScenario({ text, ...bounds }: { text: string } & ExploreOptions, report: Report): ExploreResult {
  return explore(text, { ...bounds, onProgress: (done, total) => report({ done, total }) });
}
