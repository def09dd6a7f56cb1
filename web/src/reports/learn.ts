import { intervalChart } from "../charts/intervals";
import { type Child, h } from "../core/dom";
import { card, hint } from "../widgets/parts";
import { duelReport } from "./duel";
import type { LearnReport, ReportView } from "./types";

function curveCard({ experiment, signal }: ReportView<LearnReport>): Child {
  const { curve, steps } = experiment.training;
  if (curve.length === 0) return null;
  const chart = {
    xTitle: `Steps, of ${steps}`,
    yTitle: "Belief in the right beat",
    labels: curve.map(({ step }) => String(step)),
    series: [
      { label: "tracks learnt", points: curve.map(({ learnt }) => ({ y: learnt })) },
      { label: "tracks held back", points: curve.map(({ held_back: heldBack }) => ({ y: heldBack })) },
    ],
    joined: true,
  };
  return card(
    "Learning curve",
    intervalChart(chart, signal),
    hint("Most of the gain comes late. If only the learnt tracks improve, it is learning them by heart: add music."),
  );
}

export function learnReport(view: ReportView<LearnReport>): Child {
  const { training, validation } = view.experiment;
  return [
    curveCard(view),
    validation.tracks.length > 0 && [
      h("h2", { class: "part" }, `Validation of model ${training.model_id}, on tracks that it did not learn`),
      duelReport(view, validation, { a: "present", b: "learnt" }, "validate"),
    ],
  ];
}
