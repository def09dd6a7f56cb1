import { type Child, h } from "../core/dom";
import { capitalized, valueText } from "../core/format";
import { badge, type Tone } from "../widgets/parts";
import { table } from "../widgets/table";
import type { Rollout, RolloutEntry } from "./types";

const OUTCOMES: Record<RolloutEntry["outcome"], [string, Tone]> = {
  planned: ["will change", "plain"],
  waiting: ["waiting", "plain"],
  setting: ["setting", "busy"],
  on_trial: ["on trial", "busy"],
  saving: ["saving", "busy"],
  applied: ["saved", "good"],
  unchanged: ["has it already", "good"],
  restored: ["restored", "good"],
  skipped: ["left alone", "warn"],
  absent: ["left out", "warn"],
  failed: ["failed", "bad"],
};

function changesOf({ changes, kept, detail }: RolloutEntry): Child {
  const line = (name: string, text: string) => h("div", {}, h("code", {}, name), " ", text);
  return [
    changes?.map((change) => line(change.name, `${valueText(change.value)} → ${valueText(change.new)}`)),
    kept.map(({ name, value }) => line(name, `stays ${valueText(value)}`)),
    detail && h("small", {}, capitalized(detail)),
  ];
}

/** The first device that is changed. */
export const canaryOf = ({ action, devices }: Rollout): RolloutEntry | undefined =>
  action === "apply" ? devices.find(({ outcome }) => outcome !== "unchanged" && outcome !== "absent") : undefined;

/** What happens, or has happened, to each device. */
export function rolloutTable(rollout: Rollout): HTMLElement {
  const canary = canaryOf(rollout);
  const device = (entry: RolloutEntry) =>
    h(
      "span",
      { class: "chips" },
      entry.id || entry.port,
      entry === canary && badge("canary"),
      badge(...OUTCOMES[entry.outcome]),
    );
  return table(rollout.devices, [
    { title: "Device", cell: device },
    { title: "Settings", cell: changesOf },
  ]);
}
