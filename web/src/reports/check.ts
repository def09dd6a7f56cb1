import { type Child, h } from "../core/dom";
import { fixed, signed } from "../core/format";
import { experimentLink, playLink } from "../core/links";
import type { Schemas } from "../core/types";
import { badge, card, hint } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import { duelFigures, guardRailTable } from "./duel";
import type { ReportView } from "./types";

export type CheckReport = Schemas["experiment.check"];

const firmwareName = ({ build, commit, dirty }: CheckReport["firmware"]): string =>
  commit ? `commit ${commit}${dirty ? "-dirty" : ""}` : `build ${build}`;

export function checkReport({ experiment }: ReportView<CheckReport>): Child {
  const { id, passed, status, baseline_id: baseline } = experiment;
  // One that came in a file has left its baseline behind.
  const link = (href: string, text: string) => (experiment.spec.baseline ? h("a", { href }, text) : text);
  return [
    h(
      "p",
      {},
      status === "finished" &&
        (passed === null ? badge("no verdict") : passed ? badge("passed", "good") : badge("failed", "bad")),
      ` ${firmwareName(experiment.firmware)} against ${firmwareName(experiment.baseline_firmware)} of `,
      link(experimentLink(baseline), experiment.baseline_name || `#${baseline}`),
    ),
    duelFigures(experiment, { a: "baseline", b: "this build" }),
    experiment.lost_most.length > 0 &&
      card(
        "Tracks that lost most",
        table(experiment.lost_most, [
          { title: "Track", cell: (loss) => loss.id },
          numeric("Baseline", (loss) =>
            link(playLink(baseline, loss.baseline_play, loss.baseline_device), fixed(loss.a)),
          ),
          numeric("Now", (loss) => h("a", { href: playLink(id, loss.play, loss.device) }, fixed(loss.b))),
          numeric("Gain", (loss) => signed(loss.delta)),
        ]),
        hint("A score leads to its take, which you can hear with a click on each beat."),
      ),
    card("Guard rails", guardRailTable(experiment.guard_rails)),
  ];
}
