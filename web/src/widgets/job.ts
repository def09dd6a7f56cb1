import { fill, h } from "../core/dom";
import { on } from "../core/events";
import { capitalized, count, duration } from "../core/format";
import type { Job } from "../core/types";

function jobText(job: Job): string {
  if (job.waiting_for) return `Waiting for ${job.waiting_for}`;
  if (job.status === "queued") return job.ahead ? `Waiting for ${count(job.ahead, "experiment")}` : "About to start";
  if (job.plays_planned === 0) return "Reading the music and opening the rig";
  const left = job.seconds_left > 0 ? `, about ${duration(job.seconds_left)} left` : "";
  if (job.doing) return `${capitalized(job.doing)}, ${Math.round(100 * (job.share_done ?? 0))} % done${left}`;
  return `${job.plays_done} of ${job.plays_planned} plays${left}`;
}

/** A progress bar that follows the job's events. */
export function jobProgress(job: Job, signal: AbortSignal): HTMLElement {
  const meter = h("progress", { "aria-label": `Progress of experiment ${job.id}` });
  const text = h("span");
  const show = (now: Job) => {
    meter.max = Math.max(1, now.plays_planned);
    meter.value = now.doing ? meter.max * (now.share_done ?? 0) : now.plays_done;
    fill(text, jobText(now));
  };
  show(job);
  on("progress", (now) => now.id === job.id && show(now), signal);
  return h("span", { class: "job" }, meter, text);
}
