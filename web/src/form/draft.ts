import {
  type Draft,
  isChanged,
  isForKind,
  isForPorts,
  isSame,
  type Key,
  type SpecField,
  type SpecValue,
  valueIn,
} from "../core/spec";
import type { Kind } from "../core/types";

/**
 * The experiment in the form. It holds every key that it was opened with, and a control changes its key only when the
 * visitor uses it, so a value that no control can show is carried all the same.
 */
export class FormDraft {
  private readonly values: Draft;
  private readonly opened: { kind: Kind; ports: string[] };

  constructor(
    readonly fields: SpecField[],
    private readonly first: Draft,
    private readonly onChange: (key: Key) => void,
  ) {
    this.values = { kind: "multi-sweep", ...first };
    this.opened = { kind: this.kind, ports: this.ports };
  }

  get kind(): Kind {
    return this.values.kind!;
  }

  get ports(): string[] {
    return this.list("ports");
  }

  field(key: Key): SpecField {
    return this.fields.find((field) => field.key === key)!;
  }

  get(key: Key): SpecValue {
    return valueIn(this.values, this.field(key));
  }

  list(key: Key): string[] {
    return [this.get(key) ?? []].flat().map(String);
  }

  /** Empty when it is left to the daemon, unless the daemon has a list of its own. */
  given(key: Key): string[] {
    return this.values[key] === undefined && this.field(key).type !== "list" ? [] : this.list(key);
  }

  isChanged(field: SpecField): boolean {
    return isChanged(this.values, field);
  }

  /** Undefined leaves it to the daemon. */
  set(key: Key, value: SpecValue | undefined): void {
    Object.assign(this.values, { [key]: value });
    // Tracks and labels belong to their music, and the daemon's faults to its own devices.
    const isOwn = !this.isChanged(this.field(key));
    if (key === "music") Object.assign(this.values, { patterns: undefined, labels: isOwn ? undefined : "" });
    if (key === "ports" && !isOwn) this.values.sim_fault ??= [];
    this.onChange(key);
  }

  applies(field: SpecField): boolean {
    return isForKind(field, this.kind) && isForPorts(field, this.ports);
  }

  /** Those that the visitor's choice of another kind or other devices has made meaningless. */
  private isLeftOut(field: SpecField): boolean {
    if (this.applies(field)) return false;
    const isOtherKind = !isForKind(field, this.kind) && this.kind !== this.opened.kind;
    const isOtherRig = !isForPorts(field, this.ports) && !isSame(this.ports, this.opened.ports);
    return isOtherKind || isOtherRig || !isSame(this.values[field.key], this.first[field.key]);
  }

  leftOut(): SpecField[] {
    return this.fields.filter((field) => this.isLeftOut(field) && this.isChanged(field));
  }

  spec(): Draft {
    const leftOut = new Set<string>(this.fields.filter((field) => this.isLeftOut(field)).map(({ key }) => key));
    return Object.fromEntries(Object.entries(this.values).filter(([key]) => !leftOut.has(key)));
  }
}
