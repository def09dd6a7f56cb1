import { type Child, h, styled } from "../core/dom";
import { count, fixed, signed } from "../core/format";
import { playLink } from "../core/links";
import type { Play, PlayTake } from "../core/types";
import { lightColumns } from "../reports/common";
import { badge, card, hint } from "../widgets/parts";
import { numeric, table } from "../widgets/table";

/** What it was testing, and where. */
export const takeName = ({ under_test: values, device }: PlayTake): string => `${values} on ${device}`;

export function takeTable(takes: PlayTake[], chosen: string | null): Child {
  const tally = (title: string, key: string) => numeric<PlayTake>(title, (take) => fixed(take.scores[key], 0));
  const who = ({ under_test: values, device, valid }: PlayTake) => [
    h(
      "span",
      { class: "chips" },
      values.split(",").map((part) => h("code", {}, part)),
    ),
    h("div", {}, h(device === chosen ? "mark" : "small", {}, device)),
    !valid && h("div", {}, badge("invalid", "bad")),
  ];
  const scores = table(takes, [
    { title: "Take", cell: who, class: "nowrap" },
    numeric("F1", (take) => h("b", {}, fixed(take.scores.f1))),
    numeric("Chance", (take) => fixed(take.scores.chance_f1), true),
    tally("Hits", "true_positives"),
    tally("Misses", "false_negatives"),
    tally("False", "false_positives"),
    numeric("Late by (ms)", (take) => signed(take.scores.timing_error_ms, 0), true),
    ...lightColumns<PlayTake>((take) => take.scores),
  ]);
  const faults = takes.filter(({ valid }) => !valid).map(({ device, fault }) => hint(`${device}: ${fault}`));
  return [scores, faults];
}

/** A cell of a heat map may stand for many takes, and leads to the first. This leads on to the others. */
export function alikeCard(id: number, { play: number, takes }: Play, chosen: string | null): Child {
  const elsewhere = takes.filter(({ alike }) => alike.some(({ play }) => play !== number));
  const rows = [...new Map(elsewhere.map((take) => [take.under_test, take])).values()];
  const link = ({ play, device, valid, f1 }: PlayTake["alike"][number]) => {
    const text = valid ? fixed(f1, 2) : "invalid";
    const where = `Play ${play} on ${device}`;
    const attributes = {
      class: valid ? "score" : "score invalid",
      href: playLink(id, play, device),
      title: where,
      "aria-label": `${where}: ${text}`,
      "aria-current": play === number && (chosen ?? device) === device && "true",
    };
    return styled(h("a", attributes, text), { heat: f1 ?? 0 });
  };
  return (
    rows.length > 0 &&
    card(
      "The same on this track",
      table(rows, [
        {
          title: "Under test",
          cell: (take) => [h("code", {}, take.under_test), " ", h("small", {}, count(take.alike.length, "take"))],
        },
        { title: "F1 of each take", cell: (take) => h("span", { class: "chips" }, take.alike.map(link)) },
      ]),
      hint("Choose a score to see and hear that take."),
    )
  );
}
