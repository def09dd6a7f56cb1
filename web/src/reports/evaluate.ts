import { type Child, h } from "../core/dom";
import { clockTime, fixed, range, signed } from "../core/format";
import { playLink, takeLink } from "../core/links";
import { bar, card, figures } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import { lightColumns } from "./common";
import type { EvaluateReport, ReportView } from "./types";

export function evaluateReport({ experiment, takes }: ReportView<EvaluateReport>): Child {
  const linkOf = (track: string) =>
    takeLink(
      experiment.id,
      takes.find((take) => take.track === track && take.valid),
    );
  const moments = experiment.worst_moments ?? [];
  return [
    figures(
      ["F1", fixed(experiment.f1), `95 %: ${range(experiment.ci)}`],
      ["Chance", fixed(experiment.chance_f1), "a deaf metronome"],
      ["Time to lock", fixed(experiment.time_to_lock_s, 1), "seconds"],
      ["Tempo jitter", fixed(experiment.tempo_jitter_bpm, 2), "BPM"],
      ["Phantom beats", fixed(experiment.phantom_beats_per_min, 1), "a minute"],
    ),
    card(
      "Track by track",
      table(experiment.tracks, [
        { title: "Track", cell: ({ id }) => h("a", { href: linkOf(id) }, id) },
        numeric("F1", (track) => [typeof track.f1 === "number" && bar(track.f1), " ", h("b", {}, fixed(track.f1))]),
        numeric("Chance", (track) => fixed(track.chance_f1)),
        numeric("Precision", (track) => fixed(track.precision), true),
        numeric("Recall", (track) => fixed(track.recall), true),
        numeric("Late by (ms)", (track) => signed(track.timing_error_ms, 0), true),
        ...lightColumns<EvaluateReport["tracks"][number]>((track) => track),
      ]),
    ),
    moments.length > 0 &&
      card(
        "The worst moments",
        table(moments, [
          { title: "Track", cell: ({ track, play }) => h("a", { href: playLink(experiment.id, play) }, track) },
          numeric("At", (moment) => clockTime(moment.start_s)),
          numeric("F1", (moment) => fixed(moment.f1)),
          numeric("Missed", (moment) => fixed(moment.misses, 0)),
          numeric("False", (moment) => fixed(moment.false_beats, 0)),
        ]),
      ),
  ];
}
