import { fixed } from "../core/format";
import { type Column, numeric } from "../widgets/table";
import type { Score } from "../core/types";

type LightScores = Partial<Record<"time_to_lock_s" | "tempo_jitter_bpm" | "phantom_beats_per_min", Score>>;

/** What a person watching the lights would notice, which F1 does not show. */
export function lightColumns<Row>(scoresOf: (row: Row) => LightScores): Column<Row>[] {
  return [
    numeric("Lock (s)", (row) => fixed(scoresOf(row).time_to_lock_s, 1), true),
    numeric("Jitter (BPM)", (row) => fixed(scoresOf(row).tempo_jitter_bpm, 2), true),
    numeric("Phantoms/min", (row) => fixed(scoresOf(row).phantom_beats_per_min, 1), true),
  ];
}
