import type { Job, Sample } from "./types";

interface Events {
  /** An experiment changed its state, or events may have been missed. */
  experiment: unknown;
  progress: Job;
  telemetry: Sample;
  /** A device has come, gone or changed, or a rollout has moved on. */
  devices: unknown;
  disconnected: null;
  /** The daemon answers again, after it did not. */
  recovered: null;
}

const RETRY_MS = 3000;
const bus = new EventTarget();
let source: EventSource | undefined;
let retryTimer = 0;
let telemetryListeners = 0;

export function emit<Name extends keyof Events>(name: Name, detail: Events[Name]): void {
  bus.dispatchEvent(new CustomEvent(name, { detail }));
}

// A browser allows six connections to a host, so a hidden tab gives its stream back.
export function connect(mayHaveMissed = true): void {
  source?.close();
  clearTimeout(retryTimer);
  if (document.hidden) return;
  source = new EventSource(`api/events${telemetryListeners > 0 ? "?telemetry=true" : ""}`);
  for (const name of ["experiment", "progress", "telemetry", "devices"] as const) {
    source.addEventListener(name, (event: MessageEvent<string>) => emit(name, JSON.parse(event.data)));
  }
  source.addEventListener("gap", () => emit("experiment", null));
  source.addEventListener("open", () => {
    if (mayHaveMissed) emit("experiment", null);
  });
  source.addEventListener("error", () => {
    emit("disconnected", null);
    source?.close();
    retryTimer = setTimeout(() => connect(), RETRY_MS);
  });
}

// It waits a moment, because a page that is built again drops its listeners and adds new ones.
function countTelemetryListeners(change: number): void {
  telemetryListeners += change;
  setTimeout(() => source?.url.includes("telemetry") !== telemetryListeners > 0 && connect(false));
}

export function on<Name extends keyof Events>(
  name: Name,
  listener: (detail: Events[Name]) => void,
  signal?: AbortSignal,
): void {
  if (signal?.aborted) return;
  bus.addEventListener(name, (event) => listener((event as CustomEvent<Events[Name]>).detail), { signal });
  if (name !== "telemetry") return;
  // The daemon holds the devices' ports only while someone listens.
  countTelemetryListeners(1);
  signal?.addEventListener("abort", () => countTelemetryListeners(-1));
}
