import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab } from "./rig.js";

describe("reaching the daemon", () => {
  const [rig, other] = [new Daemon(), new Daemon()];
  rig.env.TACTUS_TOKEN = "a+token/with=signs.in.it";
  other.env.TACTUS_TOKEN = "the-token-of-another-rig";
  let browser, page;

  const warning = () => page.locator(".strip").getByText("The daemon does not answer");
  async function signIn(token) {
    await page.getByLabel("Token").fill(token);
    await page.push("Sign in");
  }

  before(async () => {
    await Promise.all([rig.start("--ports", "absent-port"), other.start("--ports", "sim:1")]);
    browser = await launchBrowser();
    page = await openTab(browser);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), rig.stop(), other.stop()]));

  it("asks for the token, keeps the link, and says when there is nothing", async () => {
    await page.visit(`${rig.url}#/experiments/7`);
    await signIn("wrong");
    await page.getByText("not this rig's token").waitFor();
    await signIn(rig.env.TACTUS_TOKEN);
    await page.see("There is no experiment 7");
    await page.follow("Go to the history");
    await page.see("No experiments yet");
    await page.follow("Fleet");
    await page.see("absent-port");
  });

  it("stays signed in to two rigs on one host, and signs out of one", async () => {
    await page.visit(other.url);
    await signIn(other.env.TACTUS_TOKEN);
    await page.see("No experiments yet");
    await page.visit(rig.url);
    await page.see("No experiments yet");
    await page.visit(other.url);
    await page.push("Sign out");
    await page.getByLabel("Token").waitFor();
    assert.equal((await page.goto(`${other.url}api/health`)).status(), 401);
    await page.visit(rig.url);
    await page.see("No experiments yet");
  });

  it("says when the daemon hangs, until it goes on", async () => {
    rig.served.child.kill("SIGSTOP");
    await warning().waitFor();
    rig.served.child.kill("SIGCONT");
    await warning().waitFor({ state: "detached" });
  });

  it("finishes opening a page that was asked for during an outage", async () => {
    await rig.served.end();
    await warning().waitFor();
    await page.follow("Captures");
    await page.see("This page could not be loaded");
    await rig.start("--ports", "absent-port");
    await page.see("No captures yet");
    await warning().waitFor({ state: "detached" });
  });
});
