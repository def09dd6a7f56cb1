// An experiment's specification, as the daemon's table of its fields describes it. Nothing here names a field.
import { get } from "./api";
import { valueText } from "./format";
import type { Answer, Kind, Spec } from "./types";

export type Draft = Partial<Spec>;
export type Key = keyof Spec;
export type SpecValue = string | number | boolean | null | string[];
export type SpecField = Omit<Answer<"listSpecFields">["fields"][number], "key" | "default"> & {
  key: Key;
  default: SpecValue;
};

export const loadFields = async (): Promise<SpecField[]> => (await get<{ fields: SpecField[] }>("spec")).fields;

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** What the daemon would use. */
export function valueIn(draft: Draft, field: SpecField): SpecValue {
  const value = draft[field.key];
  return value === undefined ? field.default : value;
}

export const isChanged = (draft: Draft, field: SpecField): boolean => !isSame(valueIn(draft, field), field.default);

export const isForKind = (field: SpecField, kind: Kind): boolean => field.kinds.includes(kind);

export function isForPorts({ rigs }: SpecField, ports: string[]): boolean {
  const [first = ""] = ports;
  if (first.startsWith("replay:")) return rigs === "any";
  return rigs !== (/^(sim|emu):/.test(first) ? "live" : "virtual");
}

export function specValueText(field: SpecField, value: SpecValue): string {
  if (Array.isArray(value)) return value.join(", ") || field.unset;
  return value === null || value === "" ? field.unset : valueText(value);
}

/** The daemon's messages name flags, as a terminal needs. A page names its fields. */
export function withLabels(message: string, fields: SpecField[]): string {
  const label = (flag: string) => {
    const field = fields.find(({ key }) => `--${key.replaceAll("_", "-")}` === flag);
    return field ? `“${field.label}”` : flag;
  };
  // A command is quoted, or runs to the end of its line, and is left as it must be typed.
  return message.replace(/'harness [^']*'|\bharness [a-z].*|--[a-z][a-z-]*/g, label);
}
