const VIEWS = ["decode", "simulate", "build"] as const;
export type ViewName = (typeof VIEWS)[number];

/** A view and all that it needs to come back as it was. */
export interface Shared {
  view: ViewName;
  state: object;
}

/** A link unpacks to this many bytes at most, so that a short one can't fill the memory. */
export const MAX_LINK_BYTES = 4 * 1024 * 1024;
const LIMIT_TEXT = `${MAX_LINK_BYTES / 1024 / 1024} MiB`;
const VERSION = 1;
const DAMAGED = "This link is damaged: part of it may have been cut off when it was copied.";

/** A link that can't be made or read. Its message is for the user. */
export class LinkError extends Error {}

export function isViewName(name: unknown): name is ViewName {
  return VIEWS.some((view) => view === name);
}

/** The address of the playground at `base`, with `#v1.` and then the JSON of `shared`, in zlib and base64url. */
export async function playgroundLink(base: string | URL, shared: Shared): Promise<string> {
  const json = new Blob([JSON.stringify(shared)]);
  if (json.size > MAX_LINK_BYTES)
    throw new LinkError(`This is too much for a link, which holds ${LIMIT_TEXT} at most.`);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const url = new URL(base);
  url.hash = `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  return url.href;
}

async function unpack(base64url: string): Promise<string> {
  const packed = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
    character.charCodeAt(0),
  );
  // Fed in small pieces, since the browser inflates each piece whole before the size can be checked.
  const pieces = new ReadableStream<BufferSource>({
    start(controller) {
      for (let at = 0; at < packed.length; at += 1024) controller.enqueue(packed.subarray(at, at + 1024));
      controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MAX_LINK_BYTES) {
      await reader.cancel();
      throw new LinkError(`This link unpacks to more than ${LIMIT_TEXT}, which is the most that a link may hold.`);
    }
    text += decoder.decode(piece.value, { stream: true });
  }
  return text;
}

/** What a fragment holds, or nothing if it is no share link. Throws a `LinkError` if it is one and can't be read. */
export async function readLink(fragment: string): Promise<Shared | undefined> {
  const [, version, payload = ""] = /^#v(\d+)(?:\.(.*))?$/s.exec(fragment) ?? [];
  if (version === undefined) return undefined;
  if (Number(version) !== VERSION)
    throw new LinkError(`This link has format ${version}, and this copy of Ringback reads only format ${VERSION}.`);
  try {
    const { view, state } = JSON.parse(await unpack(payload));
    if (isViewName(view) && typeof state === "object" && state !== null) return { view, state };
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}
