import type { Answer, Schemas } from "../core/types";

type Status = Extract<Schemas["fleet"], { devices: { dialect: string }[] }>;
type Report = Extract<Schemas["fleet"], { ok: boolean }>;

export type Device = Answer<"listDevices">["devices"][number] & Status["devices"][number];
export type Rollout = Omit<Schemas["Rollout"], "devices"> & Report;
export type RolloutEntry = Report["devices"][number];
export type Fleet = Omit<Answer<"listDevices">, "devices" | "rollout"> & { devices: Device[]; rollout: Rollout | null };
