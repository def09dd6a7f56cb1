import type { Answer } from "../core/types";

export type LightsMenu = Answer<"getLights">;
export type LightSetting = LightsMenu["settings"][number];
export type Piece = Answer<"readPiece">;

/** The firmware hears and draws in frames of this length. */
export const FRAME_S = 0.016;
