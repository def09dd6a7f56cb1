#!/usr/bin/env node
// A picture for the manual. Usage: screenshot.js ADDRESS FILE.png [FLAGS OF harness serve...]
// It serves the database in TACTUS_DB with the program in TACTUS_HARNESS. HEIGHT is the picture's, in pixels.
import assert from "node:assert/strict";
import { argv, env } from "node:process";
import { Daemon, launchBrowser, openTab } from "./rig.js";

// The event stream never ends, so the browser cannot say when the network is idle.
const QUIET_MS = 1500;

const [address, path, ...flags] = argv.slice(2);
const daemon = new Daemon();
const browser = await launchBrowser();
try {
  await daemon.start("--db", env.TACTUS_DB, ...flags);
  const page = await openTab(browser, { viewport: { width: 1200, height: Number(env.HEIGHT ?? 900) } });
  const pending = new Set();
  page.on("request", (request) => request.url().includes("/api/events") || pending.add(request));
  for (const end of ["requestfinished", "requestfailed"]) page.on(end, (request) => pending.delete(request));
  await page.goto(daemon.url + address);
  await page.locator("main h1").waitFor();
  do await page.waitForTimeout(QUIET_MS);
  while (pending.size > 0);
  assert.deepEqual(page.problems, []);
  await page.screenshot({ path });
} finally {
  await Promise.all([browser.close(), daemon.stop()]);
}
