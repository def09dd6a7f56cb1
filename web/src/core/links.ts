import { queryOf } from "./api";
import type { Spec, Take } from "./types";

export const experimentLink = (id: number): string => `#/experiments/${id}`;

export const playLink = (id: number, play: number, device?: string): string =>
  `${experimentLink(id)}/plays/${play}${queryOf({ device })}`;

export const takeLink = (id: number, take: Take | undefined): string | undefined =>
  take && playLink(id, take.play, take.device);

export const trackLink = (id: string, part?: number): string => `#/music/track${queryOf({ id, part })}`;

/** The form, filled in. It may use the music, room and noise of the experiment `from` which the spec derives. */
export const formLink = (spec: Partial<Spec>, from?: number): string =>
  `#/new${queryOf({ from, spec: JSON.stringify(spec) })}`;

export const applyLink = (promotion: number): string => `#/fleet?apply=${promotion}`;

export const replayLink = (capture: number): string => formLink({ ports: [`replay:${capture}`] });

/** Keeps the address in step with the page, so that it can be shared, without loading the page again. */
export function rememberQuery(values: Parameters<typeof queryOf>[0]): void {
  history.replaceState(null, "", `${location.hash.split("?")[0] || "#/"}${queryOf(values)}`);
}
