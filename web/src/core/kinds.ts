import type { Kind } from "./types";

interface KindRow {
  name: string;
  /** What it answers. A kind without one is started in a terminal, and the form offers it only to run one again. */
  question?: string;
  /** Over the fields that only some kinds have, and a remark on them. */
  fields?: [string, string?];
}

/** In the order of the form. */
export const KINDS: Record<Kind, KindRow> = {
  "multi-sweep": { name: "Sweep", question: "Which value of a setting is best?", fields: ["Settings to sweep"] },
  compare: {
    name: "Compare",
    question: "Is B better than A?",
    fields: ["The two configurations", "A side with no changes is the baseline."],
  },
  tune: {
    name: "Tune",
    question: "Which values are best together?",
    fields: ["Settings to tune together", "With none ticked, it first finds those that matter."],
  },
  check: { name: "Check", fields: ["What to hold it against"] },
  learn: {
    name: "Learn",
    question: "Can the network learn my music and room?",
    fields: ["Learning", "Choose simulated devices or a capture. A fifth of the tracks are held back for the verdict."],
  },
  evaluate: { name: "Evaluate", question: "How good is one configuration?" },
  variation: { name: "Variation", question: "Do my devices agree?" },
  capture: { name: "Capture", question: "Keep what the microphones hear, to replay it." },
};
