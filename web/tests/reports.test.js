import assert from "node:assert/strict";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab } from "./rig.js";

describe("a report's next steps", () => {
  const daemon = new Daemon();
  const music = join(daemon.folder, "music");
  let browser, page;

  const show = async (...words) => {
    const report = daemon.harness(...words, "--music", music, "--ports=sim:2");
    await page.visit(`${daemon.url}#/experiments/${report.id}`);
    await page.see(report.summary);
    return report;
  };
  const links = (name) => page.getByRole("link", { name }).count();

  before(async () => {
    daemon.harness("music", "generate", "-o", music, "--count=20", "--duration=10");
    await daemon.start("--ports", "sim:3");
    browser = await launchBrowser();
    page = await openTab(browser);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  it("run from a button, on the music and the room of the terminal's experiment", async () => {
    const sweep = ["multi-sweep", "--params=beatoffset", "--set=beatoffset=15", "--values=0:15:1"];
    const { id, next_steps: steps } = await show(...sweep, "--sample=2", "--room=studio");
    await page.snap("next-step");
    await page.follow(/^Decide it on \d+ tracks/);
    await page.getByRole("button", { name: /^Start/ }).click();
    await page.see(/^Change beatoffset from 15/);
    assert.deepEqual((await daemon.read(`experiments/${id + 1}`)).spec, steps[0].spec);
  });

  it("say how many songs to add, and lead to the music", async () => {
    const { next_steps: steps } = await show("compare", "--b=beatoffset=6", "--sample=1");
    await page.see(`add ${steps[0].songs_to_add} labelled songs`);
    await page.snap("add-music");
    assert.equal(await links(/^Decide it/), 0);
    await page.follow("Add music");
    await page.waitForURL(/#\/music/);
  });

  it("offer no promotion of the defaults, or of what is to be kept", async () => {
    await show("compare", "--a=beatoffset=14");
    await page.see("nothing to promote");
    assert.equal(await links("Promote…"), 0);
    assert.equal((await show("compare", "--a=beatoffset=4", "--b=beatoffset=14")).verdict, "a");
    assert.equal(await links("Promote…"), 0);
    await show("compare", "--a=beatoffset=14", "--b=beatoffset=4");
    assert.equal(await links("Promote…"), 1);
  });

  it("come with what was left out", async () => {
    await show("variation", "--repeats=1", "--sample=4", "--sim-fault=1:unplug");
    await page.see(/^sim-1 gave no valid take/);
    await page.snap("left-out");
    assert.match(
      await page
        .getByRole("row", { name: /^sim-1/ })
        .first()
        .innerText(),
      /outlier.*dropped out/s,
    );
  });
});
