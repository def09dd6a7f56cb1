import { get } from "../core/api";
import { type Child, h } from "../core/dom";
import { dateTime } from "../core/format";
import { experimentLink, formLink } from "../core/links";
import type { Page } from "../core/page";
import type { Experiment, History } from "../core/types";
import { type Device, deviceCard } from "../fleet/device_card";
import type { VariationReport } from "../reports/types";
import { deviceChart } from "../reports/variation";
import { live } from "../widgets/live";
import {
  actionButton,
  buttonLink,
  card,
  emptyState,
  errorNotice,
  heading,
  hint,
  notice,
  rigBadge,
} from "../widgets/parts";

interface Fleet {
  busy: boolean;
  devices: Device[];
}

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
  const measure = buttonLink(formLink({ kind: "variation" }), experiment ? "Measure again" : "Measure it");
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

export const fleetPage: Page = async ({ signal }) => {
  const load = async () => {
    try {
      const fleet = await get<Fleet>("devices");
      return { fleet, variation: await latestVariation(fleet) };
    } catch (error) {
      return { error: (error as Error).message };
    }
  };
  const render = (data: Awaited<ReturnType<typeof load>>, shown: AbortSignal): Child => {
    if (!data.fleet) {
      const advice = h(
        "p",
        {},
        "Check the cables, then refresh. On the rig, ",
        h("code", {}, "harness doctor"),
        " looks further.",
      );
      return emptyState("The devices cannot be reached", errorNotice(data.error), advice);
    }
    return [
      data.fleet.busy &&
        notice("busy", "An experiment has the devices. Their telemetry is live; the rest is from its start."),
      h(
        "div",
        { class: "devices" },
        data.fleet.devices.map((device) => deviceCard(device, shown)),
      ),
      variationCard(data.variation, shown),
    ];
  };
  const fleet = await live({ signal, load, render, mayChange: () => false });
  const about = "Live from the daemon's rig, whose ports it holds while this page is in view.";
  return [heading("Fleet", about, actionButton("Refresh", h("div"), fleet.refresh)), fleet.element];
};
