import { ApiError } from "./core/api";
import { type Child, fill, h } from "./core/dom";
import { connect, on } from "./core/events";
import type { Page } from "./core/page";
import { startTheme } from "./core/theme";
import { capturesPage } from "./pages/captures";
import { experimentPage } from "./pages/experiment";
import { fleetPage } from "./pages/fleet";
import { historyPage } from "./pages/history";
import { lightsPage } from "./pages/lights";
import { musicPage } from "./pages/music";
import { musicTrackPage } from "./pages/music_track";
import { playPage } from "./pages/play";
import { promotePage } from "./pages/promote";
import { promotionsPage } from "./pages/promotions";
import { sideBySidePage } from "./pages/side_by_side";
import { startPage } from "./pages/start";
import { buildShell } from "./shell";
import { buttonLink, errorNotice, heading } from "./widgets/parts";

const PAGES: [RegExp, Page][] = [
  [/^#\/$/, historyPage],
  [/^#\/experiments\/(\d+)$/, experimentPage],
  [/^#\/experiments\/(\d+)\/plays\/(\d+)$/, playPage],
  [/^#\/experiments\/(\d+)\/promote$/, promotePage],
  [/^#\/side-by-side$/, sideBySidePage],
  [/^#\/music$/, musicPage],
  [/^#\/music\/track$/, musicTrackPage],
  [/^#\/lights$/, lightsPage],
  [/^#\/captures$/, capturesPage],
  [/^#\/fleet$/, fleetPage],
  [/^#\/promotions$/, promotionsPage],
  [/^#\/new$/, startPage],
];

async function contentOf(path: string, query: URLSearchParams, signal: AbortSignal): Promise<Child> {
  try {
    for (const [pattern, page] of PAGES) {
      const match = pattern.exec(path);
      if (match) return await page({ ids: match.slice(1).map(Number), query, signal });
    }
    throw new ApiError("There is no such page.", 404);
  } catch (error) {
    const isMissing = error instanceof ApiError && error.status === 404;
    const reopen = () => dispatchEvent(new Event("hashchange"));
    const retry = h("button", { type: "button", click: reopen }, "Try again");
    if (error instanceof ApiError && (error.status === 0 || error.status >= 500)) {
      on("recovered", reopen, signal);
      on("experiment", reopen, signal);
    }
    return [
      heading(isMissing ? "Not found" : "This page could not be loaded"),
      errorNotice(error),
      h("div", { class: "row" }, !isMissing && retry, buttonLink("#/", "Go to the history")),
    ];
  }
}

function start(): void {
  const { main, nav } = buildShell();
  let visit: AbortController | undefined;
  const navigate = async () => {
    const isFirst = visit === undefined;
    visit?.abort();
    const { signal } = (visit = new AbortController());
    const [path = "", ...query] = (location.hash.length > 1 ? location.hash : "#/").split("?");
    for (const link of nav.querySelectorAll("a")) link.ariaCurrent = link.hash === path ? "page" : null;
    fill(main, h("p", { class: "loading" }, "Loading…"));
    const content = await contentOf(path, new URLSearchParams(query.join("?")), signal);
    if (signal.aborted) return;
    fill(main, content);
    const title = main.querySelector("h1");
    document.title = `${title?.textContent ?? ""} · Tactus`;
    // Screen readers announce the new page, and Tab goes on from its top.
    if (!isFirst) title?.focus({ preventScroll: true });
  };
  addEventListener("hashchange", () => void navigate());
  document.addEventListener("visibilitychange", () => connect());
  connect();
  void navigate();
}

startTheme();
addEventListener("DOMContentLoaded", start);
