import { get } from "../core/api";
import { type Child, h } from "../core/dom";
import { on } from "../core/events";
import { dateTime, valueText } from "../core/format";
import { applyLink, experimentLink } from "../core/links";
import type { Page } from "../core/page";
import type { Schemas } from "../core/types";
import type { Device, Fleet } from "../fleet/types";
import { live } from "../widgets/live";
import { badge, buttonLink, card, emptyState, facts, heading, hint, rigBadge } from "../widgets/parts";
import { numeric, table } from "../widgets/table";

export type Promotion = Schemas["promotion"];
export type Override = NonNullable<Promotion["refusals"][number]["override"]>;

export const changeTable = ({ changes }: Promotion): HTMLElement =>
  table(changes, [
    { title: "Setting", cell: (change) => h("code", {}, change.name) },
    numeric("From", (change) => valueText(change.from)),
    numeric("To", (change) => h("b", {}, valueText(change.to))),
  ]);

export const versionsText = ({ from_version: from, to_version: to }: Promotion): string =>
  to === null ? "For running devices" : `Settings v${from} → v${to}`;

export function diffView(diff: string): HTMLElement {
  const toneOf = (line: string) => (/^\+(?!\+\+ )/.test(line) ? "good" : /^-(?!-- )/.test(line) && "bad");
  return h(
    "pre",
    { class: "diff" },
    diff
      .trimEnd()
      .split("\n")
      .map((line) => h("span", { class: toneOf(line) }, line)),
  );
}

type Recorded = Promotion & { id: number; created_at: string };

/** Null while they cannot be asked. */
type Holders = Device[] | null;

function holdersOf({ id }: Recorded, devices: Holders): Child {
  if (!devices?.length) return hint("The devices cannot be asked now whether they have it.");
  const names = (has: boolean) =>
    devices.filter(({ promotions }) => promotions?.includes(id) === has).map((device) => device.id);
  const mute = devices.filter(({ promotions }) => promotions === null).map((device) => device.id || device.port);
  const rows: [string, string[]][] = [
    ["Has it", names(true)],
    ["Lacks it", names(false)],
    ["Does not answer", mute],
  ];
  return facts(
    ...rows.filter(([, ids]) => ids.length > 0).map(([label, ids]): [string, Child] => [label, ids.join(", ")]),
  );
}

function promotionCard(promotion: Recorded, devices: Holders, isLatest: boolean): Child {
  const { id, experiment, evidence, refusals, notes, diff } = promotion;
  const isLacked = devices?.some(({ promotions }) => promotions?.includes(id) === false) ?? false;
  return card(
    `Promotion ${id} · ${versionsText(promotion)}`,
    h(
      "div",
      { class: "meta" },
      rigBadge(evidence.simulated),
      refusals.map(({ reason }) => badge(`overrode: ${reason.replace("_", " ")}`, "bad")),
      h("a", { href: experimentLink(experiment) }, `experiment #${experiment}`),
      dateTime(promotion.created_at),
    ),
    h("p", {}, evidence.summary),
    notes.map((note) => hint(note)),
    changeTable(promotion),
    diff !== "" && h("details", {}, h("summary", {}, "Change to the source"), diffView(diff)),
    holdersOf(promotion, devices),
    isLacked && h("div", { class: "row" }, buttonLink(applyLink(id), "Give it to the devices…", isLatest)),
  );
}

const noPromotions = () =>
  emptyState(
    "Nothing has been promoted",
    h(
      "p",
      {},
      "When a comparison or a tuning run beats the defaults, its page offers to make the winner the new defaults.",
    ),
    buttonLink("#/?status=finished", "See finished experiments"),
  );

export const promotionsPage: Page = async ({ query, signal }) => {
  const only = Number(query.get("number"));
  const load = async () => {
    const { promotions } = await get<{ promotions: Recorded[] }>("promotions");
    const fleet = promotions.length > 0 ? await get<Fleet>("devices").catch(() => null) : null;
    return { promotions, devices: fleet && !fleet.busy ? fleet.devices : null };
  };
  const render = ({ promotions, devices }: Awaited<ReturnType<typeof load>>) => {
    if (promotions.length === 0) return noPromotions();
    const chosen = promotions.filter(({ id }) => id === only);
    const shown = chosen.length > 0 ? chosen : promotions;
    return [
      shown.map((promotion) => promotionCard(promotion, devices, promotion === promotions[0])),
      shown.length < promotions.length && h("div", { class: "row" }, buttonLink("#/promotions", "See all promotions")),
    ];
  };
  const list = await live({ signal, load, render, mayChange: () => false });
  on("devices", () => void list.refresh(), signal);
  return [
    heading("Promotions", "Every change of the defaults, with its evidence and the devices that have it."),
    list.element,
  ];
};
