import { type Child, fill, h, styled } from "../core/dom";
import { on } from "../core/events";
import { capitalized, count, duration, fixed, signed, valueText } from "../core/format";
import { playLink } from "../core/links";
import type { Sample, Value } from "../core/types";
import { badge, bar, facts, hint, notice, rigBadge } from "../widgets/parts";
import type { Device } from "./types";

const QUIET_AFTER_MS = 3000;

/** Level, tempo and phase. Samples come four times a second, and the phase runs on between them. */
export function liveView(id: string, signal: AbortSignal): HTMLElement {
  const dial = h("span", { class: "dial", role: "img", "aria-label": "Phase of the beat" });
  const [tempo, level, confidence] = [h("b", {}, "–"), bar(0), bar(0)];
  const unit = h("small", {}, " no signal");
  const pulse = h("div", { class: "pulse" }, dial, h("div", {}, tempo, unit));
  const element = h("div", { class: "stack tight quiet" }, pulse, facts(["Level", level], ["Confidence", confidence]));
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let latest: (Sample & { atMs: number }) | null = null;

  const fallQuiet = () => {
    latest = null;
    fill(tempo, "–");
    fill(unit, " no signal");
    styled(dial, { phase: 0, glow: 0 });
    for (const meter of [level, confidence]) styled(meter, { share: 0 });
  };
  const animate = () => {
    if (!latest || signal.aborted) return;
    const ageMs = performance.now() - latest.atMs;
    const phase = (latest.phase + (isCalm ? 0 : (ageMs * latest.bpm) / 60000)) % 1;
    styled(dial, { phase, glow: isCalm ? 0 : latest.confidence * (1 - phase) ** 3 });
    if (element.classList.toggle("quiet", ageMs > QUIET_AFTER_MS)) fallQuiet();
    else requestAnimationFrame(animate);
  };
  const show = (sample: Sample) => {
    if (sample.device !== id) return;
    if (!latest) requestAnimationFrame(animate);
    latest = { ...sample, atMs: performance.now() };
    fill(tempo, sample.bpm > 0 ? fixed(sample.bpm, 1) : "–");
    fill(unit, " BPM");
    styled(level, { share: sample.level });
    styled(confidence, { share: sample.confidence });
  };
  on("telemetry", show, signal);
  return element;
}

function healthOf({ overruns, configured, simulated, latest_take: take, id }: Device): Child {
  const faults = [
    configured === false && !simulated && badge("no LED config", "warn"),
    overruns !== null && overruns > 0 && badge(count(overruns, "overrun"), "warn"),
    take !== null &&
      take.fault !== "" &&
      h("a", { href: playLink(take.experiment, take.play, id) }, `last play: ${take.fault}`),
  ].filter(Boolean);
  return faults.length ? h("span", { class: "chips" }, faults) : overruns === null ? "–" : badge("no faults", "good");
}

function clockOf({ latest_take: take }: Device): string {
  const { clock_drift_ppm: drift, clock_uncertainty_ms: uncertainty } = take?.conditions ?? {};
  if (drift === undefined) return "measured at its first play";
  return `${signed(drift, 0)} ppm${uncertainty === undefined ? "" : `, ±${fixed(uncertainty, 1)} ms`}`;
}

type Differences<Key extends string> = ({ name: string; value: Value } & Record<Key, Value>)[] | null;

function differencesOf<Key extends string>(differences: Differences<Key>, key: Key): Child {
  if (!differences?.length) return differences ? "none" : "–";
  return differences.map((each) =>
    h(
      "div",
      {},
      h("code", {}, `${each.name}=${valueText(each.value)}`),
      " ",
      h("small", {}, `${key} ${valueText(each[key])}`),
    ),
  );
}

function modelOf({ model }: Device): Child {
  return model && [h("code", {}, model.id), " ", h("small", {}, model.is_default ? "its firmware's own" : model.note)];
}

function promotionOf({ promotions, unpromoted }: Device, latest: number | null): Child {
  if (latest === null || promotions === null) return null;
  const [newest] = promotions;
  const link = (id: number) => h("a", { href: `#/promotions?number=${id}` }, `number ${id}`);
  if (newest === latest) return h("span", { class: "chips" }, link(latest), badge("latest", "good"));
  const lack = badge(`${unpromoted === null ? "cannot take" : "lacks"} number ${latest}`, "warn");
  return h("span", { class: "chips" }, newest === undefined ? "none" : link(newest), lack);
}

/** `pulse` is its live view, which outlasts the card. */
export function deviceCard(device: Device, latestPromotion: number | null, pulse: HTMLElement): HTMLElement {
  const { id, name, port, settings_version: version, uptime_ms: uptime } = device;
  const title = h("div", { class: "row spread" }, h("h2", {}, id || port), id !== "" && rigBadge(device.simulated));
  if (device.error) {
    const advice = hint("This card follows it as soon as it answers again.");
    return h(
      "section",
      { class: "card device" },
      title,
      name && h("p", {}, name),
      notice("bad", capitalized(device.error)),
      advice,
    );
  }
  const isBehind = device.promotions?.[0] !== latestPromotion && !!device.unpromoted?.length;
  const rows: [string, Child][] = [
    ["Name", name],
    ["Port", port],
    ["Health", healthOf(device)],
    ["Uptime", !device.simulated && uptime !== null && duration(uptime / 1000)],
    ["Clock", clockOf(device)],
    ["Firmware", `${device.dialect} ${device.build}`],
    ["Settings", version === null ? "–" : `v${version}`],
    ["Model", modelOf(device)],
    ["Promotion", promotionOf(device, latestPromotion)],
    ["Behind", isBehind && differencesOf(device.unpromoted, "promoted")],
    ["Its own", !!device.own?.length && differencesOf(device.own, "default")],
    ["Drift", differencesOf(device.drift, "default")],
    ["Unsaved", !!device.unsaved?.length && differencesOf(device.unsaved, "saved")],
  ];
  return h(
    "section",
    { class: "card device" },
    title,
    pulse,
    facts(...rows.filter(([, value]) => value)),
    device.notes?.map((note) => hint(note)),
  );
}
