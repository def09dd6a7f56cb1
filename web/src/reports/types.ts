// The reports of schemas/experiment.schema.json.
import type { Experiment, Score, Settings, Take, Value } from "../core/types";

export type Interval = [number, number];

export interface MeanScores {
  f1: Score;
  ci: Interval;
  precision: Score;
  recall: Score;
  chance_f1: Score;
  phantom_beats_per_min: Score;
  tempo_jitter_bpm: Score;
  time_to_lock_s: Score;
}

export interface GuardRail {
  label: string;
  reference: Score;
  candidate: Score;
  broken: boolean;
}

interface Gain {
  delta: Score;
  wins: number;
  losses: number;
  ties: number;
  guard_rails: GuardRail[];
}

export interface SweepResult extends MeanScores, Gain {
  value: Value;
  settings: Settings;
  is_default: boolean;
  dropped: boolean;
  score: Score;
  score_ci: Interval;
  delta_ci: Interval;
  by_track: Score[];
}

export interface Sweep {
  param: string;
  params: string[];
  objective: string;
  winner: Value | null;
  outcome: "winner" | "default" | "unclear" | "no_effect";
  verdict: string;
  results: SweepResult[];
  interaction: { summary: string } | null;
}

export interface SweepReport {
  tracks: { id: string }[];
  sweeps: Sweep[];
}

export interface Duel extends Gain {
  ci: Interval;
  verdict: "a" | "b" | "none";
  objective: string;
  a: MeanScores & { settings: Settings };
  b: MeanScores & { settings: Settings };
  tracks: { id: string; a: number; b: number; delta: number }[];
}

export interface EvaluateReport extends MeanScores {
  tracks: (Omit<MeanScores, "ci"> & { id: string; timing_error_ms: Score })[];
}

export interface VariationReport {
  spread: Score;
  tracks: { id: string }[];
  devices: {
    id: string;
    f1: Score;
    ci: Interval;
    outlier: boolean;
    detail: string;
    level_db: Score;
    timing_ms: Score;
    clock_drift_ppm: Score;
    invalid_takes: number;
    by_track: Score[];
  }[];
  variance: Record<"device" | "track" | "device_by_track" | "repeat" | "unexplained", Score>;
  plays_needed: { difference: number; plays: number }[];
}

export interface TuneReport {
  objective: string;
  validated: boolean;
  validation: Duel;
  importance: { param: string; start: Value; best: Value; share: number; mattered: boolean }[];
  progress: { play: number; gain: number; standard_error: number }[];
  screening: { summary: string; finalists: { settings: Settings; predicted: number; measured: number }[] } | null;
}

export interface ReportView<Report = unknown> {
  experiment: Experiment & Report;
  takes: Take[];
  signal: AbortSignal;
}
