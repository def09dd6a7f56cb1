import { KINDS } from "./kinds";
import type { Kind, Score, Settings, Value } from "./types";

export const KIND_NAMES = Object.fromEntries(Object.entries(KINDS).map(([kind, { name }]) => [kind, name])) as Record<
  Kind,
  string
>;

const OBJECTIVE_NAMES: Record<string, string> = {
  onset_f1: "Onset F1",
  downbeat_f1: "Downbeat F1",
  octave_f1: "Octave F1",
};

export const objectiveName = (objective: string): string => OBJECTIVE_NAMES[objective] ?? "F1";

export function fixed(value: Score | undefined, digits = 3): string {
  if (value === null || value === undefined) return "–";
  const text = value.toFixed(digits);
  return Number(text) === 0 ? text.replace("-", "") : text.replace("-", "−");
}

export function signed(value: Score | undefined, digits = 3): string {
  const text = fixed(value, digits);
  return Number(text) > 0 ? `+${text}` : text;
}

export const range = ([low, high]: [number, number], format = fixed): string => `${format(low)} to ${format(high)}`;

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

export const valueText = (value: Value): string =>
  typeof value === "boolean" ? (value ? "on" : "off") : String(value);

export const assignments = (settings: Settings): string[] =>
  Object.entries(settings).map(([name, value]) => `${name}=${valueText(value)}`);

export const settingsText = (settings: Settings): string => assignments(settings).join(", ") || "defaults";

export const musicName = (folder: string): string => folder.split("/").filter(Boolean).at(-1) ?? "generated patterns";

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** "3:07.5" */
export function clockTime(seconds: number): string {
  const tenths = Math.round(seconds * 10);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

export function diskSize(bytes: number): string {
  return bytes < 1e9
    ? `${Math.max(0.1, bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB`
    : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function dateTime(iso: string): string {
  const date = new Date(iso);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleString(undefined, { year, month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" });
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
