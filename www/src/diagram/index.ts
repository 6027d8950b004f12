export type { Flow, FlowActor, FlowEvent, FlowMessage, FlowOptions, Part } from "./flow.ts";
export { type LadderOptions, toLadder } from "./ladder.ts";
export { toMermaid, toPlantUml } from "./markup.ts";
export { type SvgOptions, toSvg } from "./svg.ts";
export { clockText, durationText, toProse } from "./words.ts";
