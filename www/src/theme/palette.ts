/** Every colour, as [light, dark]. A host page overrides one by setting `--ringback-<name>`. */
export const PALETTE = {
  background: ["#ffffff", "#15171c"],
  surface: ["#f7f8fa", "#1b1e24"],
  hover: ["#eef0f4", "#262a32"],
  border: ["#e2e5ea", "#2c313a"],
  line: ["#c3c8d1", "#474e5b"],
  text: ["#1a1d23", "#e6e8ec"],
  muted: ["#5c6472", "#9ca4b2"],
  accent: ["#2554d7", "#8badff"],
  "on-accent": ["#ffffff", "#10131a"],
  selection: ["#e8eefe", "#212d49"],
  error: ["#bd2530", "#ff8f92"],
  "error-surface": ["#fdeeee", "#371e22"],
  warning: ["#8f5400", "#e9b662"],
  "warning-surface": ["#fdf4e1", "#322817"],
  success: ["#14713f", "#69cf96"],
  "success-surface": ["#e6f5ec", "#172d22"],
  isup: ["#1a1d23", "#e6e8ec"],
  tcap: ["#7136c9", "#c4a5ff"],
  access: ["#0b6b78", "#62c9d6"],
  timer: ["#8f5400", "#e9b662"],
} as const;

export type ColorName = keyof typeof PALETTE;
export type Scheme = "light" | "dark";

export const SANS = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';
export const MONO = 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** A CSS colour: a literal in a given scheme, or else one that follows `color-scheme` and the host's overrides. */
export function color(name: ColorName, scheme?: Scheme): string {
  const [light, dark] = PALETTE[name];
  if (scheme) return scheme === "dark" ? dark : light;
  return `var(--ringback-${name},light-dark(${light},${dark}))`;
}
