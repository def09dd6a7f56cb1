// Two boards on pseudo-terminals, which are unplugged by ending their process.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab, PHONE } from "./rig.js";

describe("the Fleet page", () => {
  const daemon = new Daemon();
  const [HAT, TUBE] = ["SIM1-0", "SIM2-0"];
  const portOf = (seed) => join(daemon.folder, `board${seed}`, "dev0");
  let browser, page, tube;

  const plugIn = (seed) => {
    mkdirSync(join(portOf(seed), ".."), { recursive: true });
    return daemon.launch(
      "simulate",
      "--devices=1",
      `--seed=${seed}`,
      `--link-dir=board${seed}`,
      "--listen=null",
      "--room=none",
    );
  };
  const send = (seed, line) => daemon.harness("send", `--ports=${portOf(seed)}`, line).devices[0].reply[0];
  const cardOf = (id) => page.locator(".device", { has: page.getByRole("heading", { name: id }) });
  const seeOn = (id, text) => cardOf(id).getByText(text).first().waitFor();

  before(async () => {
    daemon.copyFirmware();
    const { id } = daemon.harness(
      "compare",
      "--b=bayesacf=1",
      "--ports=sim:2",
      "--duration=7",
      "--patterns=strong-beats,full-mix",
    );
    daemon.harness("promote", String(id), "--force");
    [, tube] = await Promise.all([plugIn(1), plugIn(2)]);
    await daemon.start("--ports", `${portOf(1)},${portOf(2)}`);
    browser = await launchBrowser();
    page = await openTab(browser, PHONE);
    await page.visit(`${daemon.url}#/fleet`);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  it("lends the ports to commands, and shows what they did", async () => {
    await seeOn(HAT, " BPM");
    for (const line of ["set preamp 4", "set bpmmin 41", "save"]) send(1, line);
    await seeOn(HAT, "preamp=4");
    await seeOn(HAT, "its firmware's own");
    const status = daemon.harness("fleet", "status", `--ports=${portOf(1)},${portOf(2)}`, "--db=another.db");
    assert.deepEqual(
      status.devices.map(({ error }) => error),
      ["", ""],
    );
    await seeOn(TUBE, " BPM");
  });

  it("follows a device that is unplugged and plugged in again", async () => {
    await tube.end();
    await seeOn(TUBE, "not plugged in");
    assert.doesNotMatch(await cardOf(TUBE).innerText(), /no faults|BPM/);
    await page.reload();
    await seeOn(TUBE, "not plugged in");
    await seeOn(HAT, " BPM");
    tube = await plugIn(2);
    await seeOn(TUBE, "no faults");
    await seeOn(TUBE, " BPM");
  });

  it("applies a promotion as planned, or not at all", async () => {
    await page.follow("Promotions");
    await page.see("Promotion 1");
    await page.see(`${HAT}, ${TUBE}`);
    await page.follow("Give it to the devices…");
    await page.see("stays 4");
    await page.see(/41 → /);
    await page.getByLabel("Keep bpmmin").check();
    await page.see("stays 41");
    await page.getByLabel("Canary").selectOption(TUBE);
    await page.getByRole("row", { name: `${TUBE} canary` }).waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    await page.snap("plan");

    send(2, "set bayescomb 0.11");
    await seeOn(TUBE, "bayescomb=0.11");
    await page.push("Apply to 2 devices");
    await page.see("have changed since this plan was made");
    await page.see(/0.11 → /);
    assert.deepEqual(
      (await daemon.read("devices")).devices.map(({ promotions }) => promotions),
      [[], []],
    );

    await page.push("Apply to 2 devices");
    await page.getByRole("row", { name: `${TUBE} canary on trial` }).waitFor();
    await page.see("Promotion 1 was applied to 2 devices.");
    await page.see("It is on 2 of the 2 devices");
    assert.match(await cardOf(TUBE).innerText(), /number 1\s+latest\s+Drift\s+none/);
    await page.snap("applied");
    assert.match(send(1, "get preamp"), /= 4/);
    assert.match(send(1, "get bpmmin"), /= 41/);
  });

  it("rolls it back", async () => {
    await seeOn(HAT, "no faults");
    await page.push("Roll back promotion 1…");
    await page.push("Roll back 2 devices");
    await page.see("Promotion 1 was rolled back on 2 devices.");
    await seeOn(TUBE, "bayescomb=0.11");
    await seeOn(TUBE, "lacks number 1");
    assert.equal(await page.getByRole("button", { name: /^Roll back/ }).count(), 0);
  });

  it("says that an experiment has the devices, to the page and to a command", async () => {
    await daemon.served.end();
    await daemon.start("--ports", `${portOf(1)},${portOf(2)}`, "--audio-device=no-such-card");
    await daemon.post("experiments", { kind: "evaluate", patterns: ["strong-beats"] });
    await page.see("An experiment has the devices");
    assert.throws(() => send(1, "get preamp"), /in use by an experiment of the daemon/);
  });
});
