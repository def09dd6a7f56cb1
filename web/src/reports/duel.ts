import { gainBar, reachOf } from "../charts/intervals";
import { type Child, h } from "../core/dom";
import { fixed, objectiveName, range, signed } from "../core/format";
import { takeLink } from "../core/links";
import type { Take } from "../core/types";
import { badge, card, chips, figures } from "../widgets/parts";
import { numeric, table } from "../widgets/table";
import { lightColumns } from "./common";
import type { Duel, GuardRail, ReportView } from "./types";

type Side = "a" | "b";

export function guardRailTable(rails: GuardRail[]): HTMLElement {
  return table(rails, [
    { title: "Guard rail", cell: (rail) => rail.label },
    numeric("Before", (rail) => fixed(rail.reference, 2)),
    numeric("After", (rail) => fixed(rail.candidate, 2)),
    {
      title: "State",
      cell: (rail) =>
        rail.broken ? badge("broken", "bad") : rail.candidate === null ? badge("not measured") : badge("holds", "good"),
    },
  ]);
}

function whatRan({ settings, image, command, model }: Duel[Side]): Child {
  if (command) return h("code", {}, command);
  return [image && [h("code", {}, image), " "], chips(settings), model && [", model ", h("code", {}, model)]];
}

export function duelFigures(duel: Duel, names: Record<Side, string>): HTMLElement {
  return figures(
    [
      `${objectiveName(duel.objective)}, ${names.b} less ${names.a}`,
      signed(duel.delta),
      `95 %: ${range(duel.ci, signed)}`,
    ],
    ["Tracks won", duel.wins, `by ${names.b}`],
    ["Tracks lost", duel.losses, `${duel.ties} tied`],
    ["Chance", fixed(duel.a.chance_f1), "a deaf metronome"],
  );
}

/** Two configurations on the same tracks. `stage` picks their takes where the experiment has others too. */
export function duelReport(view: ReportView, duel: Duel, names: Record<Side, string>, stage?: string): Child {
  const { id, status } = view.experiment;
  const sides: Side[] = ["a", "b"];
  const differInModel = duel.a.model !== duel.b.model;
  const isOfSide = (take: Take, side: Side) =>
    (take.image ?? "") === (duel[side].image ?? "") &&
    (take.command ?? "") === (duel[side].command ?? "") &&
    (!differInModel || (take.model ?? "") === (duel[side].model || view.experiment.spec.model)) &&
    Object.entries(take.settings).every(([name, value]) => duel[side].settings[name] === value);
  // The defaults are a part of every configuration, so the take that shares most with a side is that side's.
  const scoreLink = (side: Side) => (track: Duel["tracks"][number]) => {
    const [take] = view.takes
      .filter(
        (each) => each.valid && each.track === track.id && each.stage === (stage ?? each.stage) && isOfSide(each, side),
      )
      .sort((one, other) => Object.keys(other.settings).length - Object.keys(one.settings).length);
    return h("a", { href: takeLink(id, take) }, fixed(track[side]));
  };
  const reach = reachOf(duel.tracks.map((track) => track.delta));
  const sideName = (side: Side) => [
    names[side],
    " ",
    status === "finished" && duel.verdict === side && badge("winner", "good"),
  ];
  return [
    duelFigures(duel, names),
    card(
      "The two sides",
      table(sides, [
        { title: "Side", cell: sideName },
        { title: "Settings", cell: (side) => whatRan(duel[side]) },
        numeric("F1", (side) => h("b", {}, fixed(duel[side].f1))),
        numeric("95 % interval", (side) => range(duel[side].ci), true),
        ...lightColumns<Side>((side) => duel[side]),
      ]),
      (view.experiment.kind === "learn" || duel.guard_rails.some((rail) => rail.broken)) &&
        guardRailTable(duel.guard_rails),
    ),
    card(
      "Track by track",
      table(
        [...duel.tracks].sort((one, other) => other.delta - one.delta),
        [
          { title: "Track", cell: (track) => track.id },
          numeric(names.a, scoreLink("a")),
          numeric(names.b, scoreLink("b")),
          numeric("Gain", (track) => signed(track.delta)),
          { title: `Against ${names.a}`, cell: (track) => gainBar(track.delta, [0, 0], reach), class: "middle wide" },
        ],
      ),
    ),
  ];
}
