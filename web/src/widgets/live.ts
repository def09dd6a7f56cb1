import { type Child, fill, h } from "../core/dom";
import { on } from "../core/events";
import { errorNotice } from "./parts";

const POLL_MS = 4000;

export interface Live {
  element: HTMLElement;
  refresh: () => Promise<void>;
}

interface LiveOptions<Data> {
  signal: AbortSignal;
  load: () => Promise<Data>;
  /** Its signal is aborted when this content is replaced. */
  render: (data: Data, signal: AbortSignal) => Child;
  /** Work outside the daemon sends no events, so it is polled for while this holds. */
  mayChange: (data: Data) => boolean;
}

/** The parts that a visitor can open or scroll, by names that outlast a rebuilding. */
function movableParts(element: Element): Map<string, HTMLElement> {
  const parts = new Map<string, HTMLElement>();
  for (const part of element.querySelectorAll<HTMLElement>("details, .scroll")) {
    const title =
      part
        .closest(".card")
        ?.querySelector("h2")
        ?.textContent.replace(/^\d+|s$/g, "") ?? "";
    let name = `${part.tagName} in ${title}`;
    while (parts.has(name)) name += "'";
    parts.set(name, part);
  }
  return parts;
}

/** Leaves open what was open, and the focus and the scrolling where they were. */
function refill(element: Element, content: Child): void {
  const identity = (item: Element) => item.getAttribute("href") ?? item.getAttribute("aria-label") ?? item.textContent;
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const before = new Map([...movableParts(element)].map(([name, part]) => [name, { part, left: part.scrollLeft }]));
  fill(element, content);
  for (const [name, part] of movableParts(element)) {
    const old = before.get(name);
    if (!old) continue;
    part.toggleAttribute("open", old.part.hasAttribute("open"));
    if (old.part.classList.contains("whole")) part.dispatchEvent(new Event("showall"));
    part.scrollLeft = old.left;
  }
  if (!focused) return;
  const candidates = [...element.querySelectorAll<HTMLElement>(focused.tagName)];
  candidates.find((item) => identity(item) === identity(focused))?.focus({ preventScroll: true });
}

/** Content that follows the daemon. It is built again only when its data has changed. */
export async function live<Data>({ signal, load, render, mayChange }: LiveOptions<Data>): Promise<Live> {
  const element = h("div", { class: "stack" });
  const problem = h("div");
  let shown = new AbortController();
  let shownText = "";
  let latestRequest = 0;
  let data = await load();

  const show = () => {
    const text = JSON.stringify(data);
    if (text === shownText || signal.aborted) return;
    shownText = text;
    shown.abort();
    shown = new AbortController();
    refill(element, [problem, render(data, shown.signal)]);
  };
  const refresh = async () => {
    const request = ++latestRequest;
    try {
      const loaded = await load();
      if (request !== latestRequest) return;
      data = loaded;
      fill(problem);
      show();
    } catch (error) {
      if (request === latestRequest) fill(problem, errorNotice(error));
    }
  };
  const poll = async () => {
    if (signal.aborted) return;
    if (!document.hidden && mayChange(data)) await refresh();
    setTimeout(() => void poll(), POLL_MS);
  };

  show();
  for (const event of ["experiment", "recovered"] as const) on(event, () => void refresh(), signal);
  setTimeout(() => void poll(), POLL_MS);
  signal.addEventListener("abort", () => shown.abort());
  return { element, refresh };
}
