import { heatMap } from "../charts/heatmap";
import { intervalChart } from "../charts/intervals";
import type { Child } from "../core/dom";
import { fixed, signed } from "../core/format";
import { takeLink } from "../core/links";
import type { Score } from "../core/types";
import { badge, bar, card, columns, hint } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import type { ReportView, VariationReport } from "./types";

export function deviceChart({ experiment, signal }: ReportView<VariationReport>): Child {
  const points = experiment.devices.map(({ f1, ci, outlier }) => ({
    y: f1,
    ci,
    highlight: outlier ? "bad" : undefined,
  }));
  const chart = {
    xTitle: "Device",
    yTitle: "F1",
    labels: experiment.devices.map(({ id }) => id),
    series: [{ label: "", points }],
    joined: false,
    level: { y: experiment.chance_f1, label: "chance" },
  };
  return intervalChart(chart, signal);
}

function varianceTable({ variance }: VariationReport): HTMLElement {
  const parts: [string, Score][] = [
    ["Tracks", variance.track],
    ["Devices", variance.device],
  ];
  if (variance.repeat === null) parts.push(["Everything else", variance.unexplained]);
  else parts.push(["Device and track together", variance.device_by_track], ["Repeats", variance.repeat]);
  const total = parts.reduce((sum, [, part]) => sum + (part ?? 0), 0) || 1;
  return table(parts, [
    { title: "Source", cell: ([name]) => name },
    numeric("Deviation", ([, part]) => fixed(part === null ? null : Math.sqrt(part))),
    { title: "Share", cell: ([, part]) => bar((part ?? 0) / total) },
  ]);
}

function agreementCard({ agreement, agreement_by_track: tracks = [] }: VariationReport): Child {
  if (!agreement || tracks.length === 0) return null;
  return card(
    "Whether the devices agree",
    table(
      [{ id: "All tracks", ...agreement }, ...tracks],
      [
        { title: "Track", cell: (row) => row.id },
        numeric("Flash together", (row) => fixed(row.flash_together, 2)),
        numeric("Share the bar", (row) => fixed(row.share_the_bar, 2)),
      ],
    ),
    hint(
      "The share of beats that two devices show within 70 ms, and of those, the share at the same place in the bar.",
    ),
  );
}

function findingOf({ outlier, detail, delta, level_db: level }: VariationReport["devices"][number]): Child {
  if (outlier) return [badge("outlier", "bad"), " ", detail];
  return delta === null && level === null ? "not compared" : "like the others";
}

export function variationReport(view: ReportView<VariationReport>): Child {
  const { experiment, takes } = view;
  const heatColumns = experiment.devices.map(({ id, by_track, outlier }) => ({
    label: id,
    remark: outlier ? "outlier" : undefined,
    scores: by_track,
    link: (track: string) =>
      takeLink(
        experiment.id,
        takes.find((take) => take.device === id && take.track === track),
      ),
  }));
  return [
    columns(
      card("F1 by device", deviceChart(view)),
      card(
        "F1 by track",
        heatMap(
          experiment.tracks.map(({ id }) => id),
          heatColumns,
        ),
      ),
    ),
    card(
      "Devices",
      table(experiment.devices, [
        { title: "Device", cell: (device) => device.id, class: "nowrap" },
        numeric("F1", (device) => fixed(device.f1)),
        numeric("Level (dB)", (device) => signed(device.level_db, 1), true),
        numeric("Timing (ms)", (device) => signed(device.timing_ms, 1), true),
        numeric("Clock (ppm)", (device) => signed(device.clock_drift_ppm, 0), true),
        numeric("Invalid", (device) => device.invalid_takes, true),
        {
          title: "Finding",
          cell: findingOf,
        },
      ]),
      hint("Level and timing are against the median of the other devices."),
    ),
    agreementCard(experiment),
    columns(
      card("Where F1 varies", varianceTable(experiment)),
      card(
        "Plays that a comparison needs",
        table(experiment.plays_needed, [
          { title: "To show an F1 difference of", cell: (row) => row.difference },
          numeric("Plays", (row) => row.plays),
        ]),
        hint(
          "These must be of different tracks, not repeats. They are for a change that suits some real songs far more " +
            "than others; a gentle one needs fewer.",
        ),
      ),
    ),
  ];
}
