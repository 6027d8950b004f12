import { counted } from "../../message/octets.ts";

const FRAMES_NAMED = 6;
const DAY_MS = 86_400_000;
/** The last moment that has a year of four digits. */
const LAST_DATE_MS = 253_402_300_799_999;

function isoText(time: number): string | undefined {
  return time >= 0 && time <= LAST_DATE_MS ? new Date(time).toISOString() : undefined;
}

/** `10:15:42.101`: a log's own clock, or UTC in a capture. */
export function timeOfDay(time: number | undefined): string {
  return (time === undefined ? undefined : isoText(time)?.slice(11, 23)) ?? "";
}

/** The time of day, after the date if the input has one. */
export function dateAndTime(time: number): string {
  return time < 365 * DAY_MS ? timeOfDay(time) : `${isoText(time)?.slice(0, 10) ?? ""} ${timeOfDay(time)}`;
}

export function sizeText(bytes: number): string {
  if (bytes < 1024) return counted(bytes, "byte");
  return bytes < 1024 ** 2 ? `${Math.round(bytes / 1024)} KiB` : `${(bytes / 1024 ** 2).toFixed(1)} MiB`;
}

export function numberText(number: number): string {
  return number.toLocaleString("en");
}

/** `frame 4`, or `frames 1, 2, 3, 5, 8, 13 and 20 more`. */
export function frameList(frames: number[]): string {
  const rest = frames.length > FRAMES_NAMED ? ` and ${numberText(frames.length - FRAMES_NAMED)} more` : "";
  return `${frames.length === 1 ? "frame" : "frames"} ${frames.slice(0, FRAMES_NAMED).join(", ")}${rest}`;
}
