// Names for the API's documents. `npm run types` generates them from schemas/.
import type { components, operations } from "../generated/schemas";

export type Schemas = components["schemas"];
/** What an operation of schemas/openapi.json answers. */
export type Answer<Name extends keyof operations> = operations[Name]["responses"] extends {
  200: { content: { "application/json": infer Body } };
}
  ? Body
  : never;

export type Settings = Schemas["Settings"];
export type Value = Settings[string];
export type Summary = Schemas["Summary"];
export type Kind = Summary["kind"];
export type Status = Summary["status"];
export type Take = Schemas["Take"];
export type Score = Take["scores"][string];
export type Job = Schemas["Job"];
export type Plan = Schemas["Plan"];
export type Sample = Schemas["Telemetry"];
export type MusicEntry = Schemas["MusicEntry"];
export type MusicTrack = Schemas["MusicTrack"];
export type MusicEdit = Schemas["MusicEdit"];

/** As the daemon gives it back: with every key, and its lists as text. */
export type Spec = {
  [Key in keyof Schemas["Spec"]]-?: NonNullable<Schemas["Spec"][Key]> extends unknown[]
    ? string[]
    : Schemas["Spec"][Key];
};

export type Health = Answer<"getHealth">;
export type History = Answer<"listExperiments">;
export type Music = Answer<"listMusic">;
export type Capture = Answer<"listCaptures">["captures"][number];
export type Setting = Answer<"listSettings">["settings"][number];
export type Play = Answer<"getPlay">;
export type PlayTake = Play["takes"][number];

/** Once it has plays, the keys of its kind's report are there too. */
export type Experiment = Omit<Answer<"getExperiment">, "spec"> & { spec: Spec } & Partial<
    Pick<Schemas["experiment"], "notes" | "next_steps" | "left_out" | "worst_moments">
  >;
