// The real daemon and a real browser, for the tests.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { env } from "node:process";
import { chromium } from "playwright-core";

const PATIENCE_MS = Number(env.TACTUS_PATIENCE_MS ?? 120_000);

export const PHONE = { viewport: { width: 360, height: 740 } };

export class Daemon {
  folder = mkdtempSync(join(tmpdir(), "tactus-"));
  env = { ...env, TACTUS_DB: join(this.folder, "results.db"), TACTUS_TOKEN: "", TACTUS_CACHE: this.folder };
  #endings = [];

  /** Runs the command line on the daemon's database. */
  harness(...words) {
    const options = { cwd: this.folder, env: this.env, stdio: "pipe" };
    return JSON.parse(execFileSync(env.TACTUS_HARNESS, [...words, "--json"], options));
  }

  /** Starts a command that runs until it is ended, and waits for its first line. */
  async launch(...words) {
    const options = { cwd: this.folder, env: this.env, stdio: ["ignore", "pipe", "inherit"] };
    const child = spawn(env.TACTUS_HARNESS, words, options);
    const exited = once(child, "exit");
    const end = () => (child.kill(), child.kill("SIGCONT"), exited);
    this.#endings.push(end);
    const [line] = await Promise.race([once(child.stdout, "data"), exited]);
    return { child, end, line: String(line) };
  }

  /** Once it has been started, it comes back at the same address. */
  async start(...flags) {
    const listen = this.url ? new URL(this.url).host : "127.0.0.1:0";
    this.served = await this.launch("serve", "--listen", listen, ...flags);
    this.url = /http\S+/.exec(this.served.line)[0];
    return this;
  }

  /** A copy of the firmware's settings, for promotions to rewrite. */
  copyFirmware() {
    cpSync("../firmware/settings", join(this.folder, "firmware/settings"), { recursive: true });
  }

  shiftLabels(folder, seconds) {
    for (const name of readdirSync(join(this.folder, folder)).filter((each) => each.endsWith(".beats.json"))) {
      const path = join(this.folder, folder, name);
      const { hits } = JSON.parse(readFileSync(path, "utf8"));
      const moved = hits.map((hit) => ({ ...hit, time: hit.time + seconds })).filter(({ time }) => time >= 0);
      writeFileSync(path, JSON.stringify({ hits: moved }));
    }
  }

  async read(path) {
    return (await fetch(`${this.url}api/${path}`)).json();
  }

  async post(path, body = {}) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    return (await fetch(`${this.url}api/${path}`, request)).json();
  }

  async stop() {
    await Promise.all(this.#endings.map((end) => end()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export function launchBrowser() {
  const candidates = env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = env.CHROMIUM ?? candidates.find(existsSync);
  assert(executablePath, "put chromium on PATH, or name the browser in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu"], timeout: PATIENCE_MS });
}

/** A tab whose `problems` gather script errors, breaches of the security policy, and requests to other hosts. */
export async function openTab(browser, device = { viewport: { width: 1280, height: 900 } }) {
  const page = await browser.newPage({ ...device, reducedMotion: "reduce" });
  page.setDefaultTimeout(PATIENCE_MS);
  page.problems = [];
  page.see = (text) => page.locator("main").getByText(text).filter({ visible: true }).first().waitFor();
  page.push = (name) => page.getByRole("button", { name, exact: true }).click();
  page.follow = (name) => page.getByRole("link", { name }).first().click();
  // For looking at: TACTUS_PICTURES names a folder.
  page.snap = async (name) =>
    env.TACTUS_PICTURES && page.screenshot({ path: join(env.TACTUS_PICTURES, `${name}.png`), fullPage: true });
  page.visit = async (url) => {
    await page.evaluate(() => document.querySelector("h1")?.remove());
    await (page.url() === url ? page.reload() : page.goto(url));
    await page.locator("h1").waitFor();
  };
  page.on("pageerror", (error) => page.problems.push(error.stack));
  page.on("dialog", (dialog) => page.problems.push(`dialog: ${dialog.message()}`));
  page.on("console", (message) => /Content.Security/i.test(message.text()) && page.problems.push(message.text()));
  page.on("request", (request) => {
    if (!/^(data:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(request.url())) page.problems.push(request.url());
  });
  return page;
}
