import { type FlowActor, type FlowTimer, type Shown, timerKey } from "./flow.ts";
import { type Block, FONTS, longestWord, textWidth, wrap } from "./measure.ts";
import { detailText, durationText } from "./words.ts";

export interface Lane {
  actor: FlowActor;
  index: number;
  x: number;
  name: Block;
  /** The side on which its timers run: -1 is left. */
  side: -1 | 1;
  /** How many timers run at once, at most. */
  tracks: number;
}

export const TRACK_WIDTH = 7;
/** Between a label and a lane: room for an arrowhead, and for a late message to run down. */
export const LABEL_MARGIN = 11;
export const NOTE_PADDING = 7;
const NARROWEST_GAP = 56;
const USUAL_GAP = 120;
const WIDEST_STRETCH = 110;
/** Longer words are broken, and longer labels wrapped, rather than push the lanes further apart. */
const WIDEST_LABEL = 170;
const WIDEST_LANE_NAME = 130;
const EDGE = 8;

/** How far a lane's timer bars reach out on one side. */
export function barsWidth(lane: Lane | undefined, side: number): number {
  return lane?.side === side ? lane.tracks * TRACK_WIDTH : 0;
}

/** The words beside a timer's bar. A stop has only its mark. */
export function timerLabel({ name, action, duration }: FlowTimer): string {
  if (action === "stop") return "";
  if (action === "expire") return `${name} expires`;
  return duration === undefined ? name : `${name} · ${durationText(duration)}`;
}

/** The track of each timer event, by its index in the flow. Widens the lanes to hold them. */
export function assignTracks(shown: readonly Shown[], lanes: Map<string, Lane>): Map<number, number> {
  const tracks = new Map<number, number>();
  const running = new Map<string, (string | undefined)[]>();
  const timers = shown.flatMap(({ event, index }) => (event.kind === "timer" ? [{ timer: event, index }] : []));
  const take = (timer: FlowTimer): number => {
    const keys = running.get(timer.at) ?? [];
    running.set(timer.at, keys);
    const held = keys.indexOf(timerKey(timer));
    const free = keys.indexOf(undefined);
    const track = held >= 0 ? held : free >= 0 ? free : keys.length;
    keys[track] = timerKey(timer);
    const lane = lanes.get(timer.at);
    if (lane) lane.tracks = keys.length;
    return track;
  };
  // Timers that started before the range hold their tracks from the top.
  const seen = new Set<string>();
  for (const { timer } of timers) {
    if (timer.action !== "start" && !seen.has(timerKey(timer))) take(timer);
    seen.add(timerKey(timer));
  }
  for (const { timer, index } of timers) {
    const track = take(timer);
    tracks.set(index, track);
    if (timer.action !== "start") running.get(timer.at)?.splice(track, 1, undefined);
  }
  return tracks;
}

export function makeLanes(actors: readonly FlowActor[]): Lane[] {
  return actors.map((actor, index) => ({
    actor,
    index,
    x: 0,
    name: wrap(actor.id, FONTS.lane, WIDEST_LANE_NAME),
    // Timers face the nearer edge, away from the traffic between exchanges.
    side: index > 0 && index < (actors.length - 1) / 2 ? -1 : 1,
    tracks: 0,
  }));
}

export function headWidth(lane: Lane | undefined): number {
  return lane ? Math.max(44, lane.name.width + 20) : 0;
}

/** The gaps that the labels need. Gap i is left of lane i, and the last is the right margin. */
function gapsFor(shown: readonly Shown[], lanes: Lane[], measure: typeof textWidth, least: number): number[] {
  const byId = new Map(lanes.map((lane) => [lane.actor.id, lane]));
  const gaps = [...lanes, undefined].map((lane, index) => {
    const heads = (headWidth(lanes[index - 1]) + headWidth(lane)) / 2 + EDGE;
    const bars = barsWidth(lanes[index - 1], 1) + barsWidth(lane, -1);
    return Math.max(heads, bars + (lane && index > 0 ? least : EDGE));
  });
  const needs = new Map<string, [first: number, last: number, width: number]>();
  const need = (first: number, last: number, label: number): void => {
    const bars = barsWidth(lanes[first - 1], 1) + barsWidth(lanes[last], -1);
    const width = Math.min(label, WIDEST_LABEL) + bars + 2 * LABEL_MARGIN;
    const key = `${first} ${last}`;
    if (width > (needs.get(key)?.[2] ?? 0)) needs.set(key, [first, last, width]);
  };
  for (const { event } of shown) {
    if (event.kind === "message") {
      const [from, to] = [byId.get(event.from)?.index ?? 0, byId.get(event.to)?.index ?? 0];
      const label = Math.max(measure(event.name, FONTS.name), measure(detailText(event), FONTS.small));
      need(Math.min(from, to) + 1, from === to ? to + 1 : Math.max(from, to), label);
    } else if (event.kind === "timer") {
      const lane = byId.get(event.at);
      const gap = (lane?.index ?? 0) + (lane?.side === 1 ? 1 : 0);
      need(gap, gap, measure(timerLabel(event), FONTS.small));
    } else if (lanes.length === 1) {
      need(1, 1, measure(event.text, FONTS.step));
    }
  }
  // Short spans first, so that a long one adds only what they haven't given it.
  for (const [first, last, width] of [...needs.values()].sort((a, b) => a[1] - a[0] - (b[1] - b[0]))) {
    const share = Math.max(0, width - sum(gaps.slice(first, last + 1))) / (last - first + 1);
    for (let gap = first; gap <= last; gap++) gaps[gap] = (gaps[gap] ?? 0) + share;
  }
  return gaps;
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Sets each lane's x, as near to the wanted width as the labels allow, and returns the width taken. */
export function spaceLanes(shown: readonly Shown[], lanes: Lane[], left: number, wanted?: number): number {
  const tight = gapsFor(shown, lanes, longestWord, NARROWEST_GAP);
  const easy = gapsFor(shown, lanes, textWidth, USUAL_GAP).map((gap, index) =>
    Math.max(gap, tight[index] ?? 0, index === 0 || index === lanes.length ? 52 : 0),
  );
  const room = wanted === undefined ? sum(easy) : wanted - left;
  const ease = Math.max(0, Math.min(1, (room - sum(tight)) / (sum(easy) - sum(tight) || 1)));
  const spare = Math.max(0, room - sum(easy));
  const stretch = Math.min(WIDEST_STRETCH, spare / Math.max(1, lanes.length));
  const margin = (spare - stretch * Math.max(0, lanes.length - 1)) / 2;
  let x = left;
  tight.forEach((gap, index) => {
    const lane = lanes[index];
    x += gap + ((easy[index] ?? gap) - gap) * ease + (lane && index > 0 ? stretch : margin);
    if (lane) lane.x = Math.round(x);
  });
  return Math.round(x);
}
