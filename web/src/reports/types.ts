// Names for the reports of schemas/experiment.schema.json.
import type { Experiment, Schemas, Take } from "../core/types";

export type Interval = Schemas["experiment.interval"];
export type NextStep = Schemas["experiment.nextStep"];
export type MeanScores = Schemas["experiment.meanScores"];
export type GuardRail = Schemas["experiment.gain"]["guard_rails"][number];
export type SweepResult = Schemas["experiment.sweepResult"];
export type Sweep = Schemas["experiment.sweep"];
export type SweepReport = Schemas["experiment.multiSweep"];
export type Duel = Schemas["experiment.duel"];
export type EvaluateReport = Schemas["experiment.evaluate"];
export type VariationReport = Schemas["experiment.variation"];
export type LearnReport = Schemas["experiment.learn"];
export type TuneReport = Schemas["experiment.tune"];

export interface ReportView<Report = unknown> {
  experiment: Experiment & Report;
  takes: Take[];
  signal: AbortSignal;
}
