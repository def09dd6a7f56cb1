import { ApiError, get } from "../core/api";
import { type Child, debounced, h } from "../core/dom";
import { on } from "../core/events";
import { dateTime } from "../core/format";
import { experimentLink, formLink } from "../core/links";
import type { Page } from "../core/page";
import type { Experiment, History } from "../core/types";
import { deviceCard, liveView } from "../fleet/device_card";
import { rolloutCard } from "../fleet/rollout_card";
import type { Fleet } from "../fleet/types";
import type { VariationReport } from "../reports/types";
import { deviceChart } from "../reports/variation";
import { live } from "../widgets/live";
import { buttonLink, card, emptyState, errorNotice, heading, hint, notice, rigBadge } from "../widgets/parts";

type Variation = Experiment & VariationReport;

/** The latest variation run of this kind of rig. */
async function latestVariation({ devices }: Fleet): Promise<Variation | null> {
  const simulated = devices.some((device) => device.simulated);
  const { experiments } = await get<History>(
    `experiments?kind=variation&status=finished&limit=1&simulated=${simulated}`,
  );
  return experiments[0] ? get<Variation>(`experiments/${experiments[0].id}`) : null;
}

function variationCard(experiment: Variation | null, signal: AbortSignal): HTMLElement {
  const measure = buttonLink(
    formLink(experiment?.spec ?? { kind: "variation" }, experiment?.id),
    experiment ? "Measure again" : "Measure it",
  );
  if (!experiment) {
    return card(
      "Variation",
      hint("The same settings on every device show whether one of them hears badly."),
      h("div", {}, measure),
    );
  }
  const source = h("a", { href: experimentLink(experiment.id) }, `experiment #${experiment.id}`);
  return card(
    "Variation",
    h("p", {}, experiment.summary),
    deviceChart({ experiment, takes: [], signal }),
    h(
      "div",
      { class: "row spread" },
      h("div", { class: "meta" }, rigBadge(experiment.simulated), source, dateTime(experiment.created_at)),
      measure,
    ),
  );
}

function holderNotice({ holder, borrower, devices }: Fleet): Child {
  if (holder === "command") return notice("busy", `The devices are lent to ${borrower}, until it ends.`);
  if (holder !== "experiment") return null;
  const shown =
    devices.length > 0
      ? "Their tempo and level are live; the rest cannot be asked now."
      : "They appear here once it has opened them.";
  return notice("busy", `An experiment has the devices. ${shown}`);
}

function noDevices(reason: string): HTMLElement {
  const advice = [
    "They appear here as soon as they are plugged in. On the rig, ",
    h("code", {}, "harness doctor"),
    " looks further.",
  ];
  return emptyState("No device was found", errorNotice(reason), h("p", {}, advice));
}

export const fleetPage: Page = async ({ query, signal }) => {
  const pulses = new Map<string, HTMLElement>();
  const pulseOf = (id: string) => pulses.get(id) ?? pulses.set(id, liveView(id, signal)).get(id)!;
  const refresh = debounced(() => void content.refresh(), 50, signal);
  const wanted = Number(query.get("apply"));
  const promotionCard = rolloutCard(wanted > 0 ? { action: "apply", promotion: wanted } : null, refresh);

  const load = async () => {
    try {
      const fleet = await get<Fleet>("devices");
      return { fleet, variation: await latestVariation(fleet) };
    } catch (error) {
      if (error instanceof ApiError && error.status === 400) return { missing: error.message };
      throw error;
    }
  };
  const render = ({ fleet, variation, missing }: Awaited<ReturnType<typeof load>>, shown: AbortSignal): Child => {
    if (!fleet) return noDevices(missing);
    const cards = fleet.devices.map((device) => deviceCard(device, fleet.promotion, pulseOf(device.id)));
    return [
      holderNotice(fleet),
      promotionCard(fleet),
      h("div", { class: "devices" }, cards),
      variationCard(variation, shown),
    ];
  };
  const content = await live({ signal, load, render, mayChange: () => true });
  on("devices", refresh, signal);
  // Even with no card to show it on: the daemon looks for devices only while someone listens.
  on("telemetry", () => {}, signal);
  return [heading("Fleet", "Live from the daemon's rig."), content.element];
};
