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

function fillKeepingFocus(element: Element, content: Child): void {
  const identity = (item: Element) => item.getAttribute("href") ?? item.getAttribute("aria-label") ?? item.textContent;
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  fill(element, content);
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
    fillKeepingFocus(element, [problem, render(data, shown.signal)]);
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
      fill(problem, errorNotice(error));
    }
  };
  const poll = async () => {
    if (signal.aborted) return;
    if (!document.hidden && mayChange(data)) await refresh();
    setTimeout(() => void poll(), POLL_MS);
  };

  show();
  on("experiment", () => void refresh(), signal);
  setTimeout(() => void poll(), POLL_MS);
  signal.addEventListener("abort", () => shown.abort());
  return { element, refresh };
}
