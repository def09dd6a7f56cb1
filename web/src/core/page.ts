import type { Child } from "./dom";

export interface PageContext {
  /** The numbers in the address, in order. */
  ids: number[];
  query: URLSearchParams;
  /** Aborted when the visitor leaves the page. */
  signal: AbortSignal;
}

export type Page = (context: PageContext) => Promise<Child>;
