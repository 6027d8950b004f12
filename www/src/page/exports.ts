import { type Flow, type FlowOptions, toMermaid, toPlantUml, toSvg } from "../diagram/index.ts";
import type { Scheme } from "../theme/palette.ts";

/** What a view has to export at present. */
export interface Exportable {
  trace?: Flow;
  options?: FlowOptions;
  /** A picture of its own, in place of the trace's. */
  svg?: (scheme: Scheme) => string;
  pcap?: () => Uint8Array | Promise<Uint8Array>;
  scenario?: string;
}

export interface Format {
  label: string;
  extension: string;
  /** Absent when the view has nothing to give in this format. */
  make: (() => Blob | Promise<Blob>) | undefined;
}

/** The longest side that every browser's canvas allows, in pixels. */
const MAX_PNG_SIDE = 16_384;
const PNG_SCALE = 2;
const URL_LIFE_MS = 60_000;

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(image.width, image.height));
  if (scale < 1)
    throw new Error(`a PNG is at most ${MAX_PNG_SIDE} pixels long, and this picture is longer. SVG has no such limit.`);
  const canvas = new OffscreenCanvas(image.width * scale, image.height * scale);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function formatsOf({ trace, options, svg, pcap, scenario }: Exportable, scheme: Scheme): Format[] {
  const draw = svg ?? (trace && (() => toSvg(trace, { ...options, theme: scheme })));
  const picture = draw && (() => new Blob([draw(scheme)], { type: "image/svg+xml" }));
  const formats: Format[] = [
    { label: "SVG picture", extension: "svg", make: picture },
    { label: "PNG picture", extension: "png", make: picture && (() => toPng(picture())) },
    {
      label: "Capture for Wireshark",
      extension: "pcapng",
      make: pcap && (async () => new Blob([(await pcap()).slice()])),
    },
    { label: "Mermaid", extension: "mmd", make: trace && (() => new Blob([toMermaid(trace, options)])) },
    { label: "PlantUML", extension: "puml", make: trace && (() => new Blob([toPlantUml(trace, options)])) },
  ];
  if (scenario !== undefined) formats.push({ label: "Scenario", extension: "flow", make: () => new Blob([scenario]) });
  return formats;
}

export function download(blob: Blob, title: string | undefined, extension: string): void {
  const words = title?.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["ringback"];
  const anchor = document.createElement("a");
  anchor.download = `${words.join("-").slice(0, 60)}.${extension}`;
  anchor.href = URL.createObjectURL(blob);
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), URL_LIFE_MS);
}
