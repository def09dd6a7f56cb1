import { get, post } from "./core/api";
import { type Child, fill, h } from "./core/dom";
import { emit, on } from "./core/events";
import { capitalized } from "./core/format";
import { experimentLink } from "./core/links";
import { toggleTheme } from "./core/theme";
import type { Health, Job } from "./core/types";
import { jobProgress } from "./widgets/job";

const SECTIONS = {
  "#/": "History",
  "#/music": "Music",
  "#/lights": "Lights",
  "#/captures": "Captures",
  "#/fleet": "Fleet",
  "#/side-by-side": "Side by side",
  "#/promotions": "Promotions",
};

const HEALTH_PERIOD_MS = 5000;
const HEALTH_PATIENCE_MS = 10_000;

/** What the daemon is doing, or what is wrong with it, under the header of every page. */
function statusStrip(onHealth: (health: Health) => void): HTMLElement {
  const strip = h("div", { class: "strip" });
  let shown = new AbortController();
  let shownText = "";
  let isDown = false;
  let asking = 0;
  const problem = (text: string) => h("p", { class: "problem", role: "alert" }, text);
  const replace = (identity: unknown, build: () => Child) => {
    if (JSON.stringify(identity) === shownText) return;
    shownText = JSON.stringify(identity);
    shown.abort();
    shown = new AbortController();
    fill(strip, build());
  };
  const running = ([job, ...waiting]: Job[]) =>
    job &&
    h(
      "p",
      {},
      h("a", { href: experimentLink(job.id) }, `Experiment #${job.id}`),
      jobProgress(job, shown.signal),
      waiting.length > 0 && h("a", { href: "#/?status=queued" }, `${waiting.length} more waiting`),
    );
  const refresh = async () => {
    const wasDown = isDown;
    ++asking;
    try {
      const health = await get<Health>("health", AbortSignal.timeout(HEALTH_PATIENCE_MS));
      const { queue, problems } = health;
      replace([queue, problems], () => [problems.map(problem), running(queue)]);
      onHealth(health);
      isDown = false;
    } catch (error) {
      const text = `${capitalized((error as Error).message)} What this page shows may be out of date.`;
      replace(text, () => problem(text));
      isDown = true;
    }
    --asking;
    if (wasDown && !isDown) emit("recovered", null);
  };
  on("experiment", () => void refresh());
  on("disconnected", () => void refresh());
  // A daemon that hangs keeps its connections open, so only a question shows it.
  setInterval(() => !document.hidden && asking === 0 && void refresh(), HEALTH_PERIOD_MS);
  void refresh();
  return strip;
}

/** Puts the frame of every page into the document. */
export function buildShell(): { main: HTMLElement; nav: HTMLElement } {
  const main = h("main", { class: "stack", tabindex: -1 });
  const nav = h(
    "nav",
    { "aria-label": "Pages" },
    Object.entries(SECTIONS).map(([href, text]) => h("a", { href }, text)),
  );
  const leave = () => void post("sign-out").then(() => location.reload());
  const signOut = h("button", { type: "button", hidden: true, click: leave }, "Sign out");
  const header = h(
    "header",
    {},
    h("a", { class: "brand", href: "#/" }, h("img", { src: "icon.svg", alt: "", width: 26, height: 26 }), "Tactus"),
    nav,
    h("a", { class: "button primary", href: "#/new" }, "New experiment"),
    h("button", { type: "button", class: "theme", "aria-label": "Switch between light and dark", click: toggleTheme }),
    signOut,
  );
  const skip = h("button", { type: "button", class: "skip", click: () => main.focus() }, "Skip to the page");
  const strip = statusStrip((health) => (signOut.hidden = !health.needs_token));
  fill(document.body, skip, h("div", { class: "top" }, header), strip, main);
  return { main, nav };
}
