// From a verdict to the devices, by the buttons alone.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab, PHONE } from "./rig.js";

const TRACKS = "strong-beats,full-mix,bass-line,synth-stabs,lead-melody,hat-rejection,steady-tempo-long,half-time";

describe("promoting", () => {
  const daemon = new Daemon();
  const ELSEWHERE = ["--ports=sim:2", "--music=theirs", "--room=studio", "--duration=9"];
  let browser, page;

  const open = (hash) => page.visit(daemon.url + hash);
  const shownId = () => Number(/experiments\/(\d+)/.exec(page.url())[1]);
  const offers = async (name) =>
    (await page.getByRole("link", { name }).or(page.getByRole("button", { name })).count()) > 0;
  const promotions = async () => (await daemon.read("promotions")).promotions;
  const table = () => readFileSync(join(daemon.folder, "firmware/settings/table/rhythm.h"), "utf8");
  async function tickAndPromote() {
    await page.see("Decision");
    for (const box of await page.getByRole("checkbox").all()) await box.check();
    await page.push("Promote");
  }

  before(async () => {
    daemon.copyFirmware();
    // Labels that are 96 ms early, so that beatoffset=11 truly wins on this music, and truly loses on the daemon's.
    daemon.harness("music", "render", "-o", "theirs", "--rate=16000", `--patterns=${TRACKS}`);
    daemon.shiftLabels("theirs", -0.096);
    await daemon.start("--ports=sim:2", "--room=club");
    browser = await launchBrowser();
    page = await openTab(browser, PHONE);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  let sweep, validation;
  it("validates a terminal's sweep on its own music and room, once", async () => {
    sweep = daemon.harness("multi-sweep", ...ELSEWHERE, "--params=beatoffset", "--values=11");
    await open(`#/experiments/${sweep.id}/promote`);
    await page.see("not enough by itself");
    await page.snap("promote");
    await page.follow("Validate it first");
    await page.push("Start");
    await page.see(/^finished$/);
    validation = await daemon.read(`experiments/${shownId()}`);
    assert.deepEqual([validation.spec.music, validation.spec.room], [sweep.spec.music, "studio"]);
    assert.equal(validation.verdict, "b");
    await open(`#/experiments/${sweep.id}/promote`);
    await page.see("It won its validation");
    assert(!(await offers("Validate it first")));
  });

  it("does not call a loser the winner", async () => {
    const { id } = daemon.harness("compare", ...ELSEWHERE, "--b=beatoffset=4");
    await open(`#/experiments/${id}/promote`);
    await page.see("These values did not win");
    assert.doesNotMatch(await page.locator(".heading").innerText(), /winner/);
    assert.equal(await page.locator("main .primary").count(), 0);
  });

  it("writes nothing when another promotion has come between", async () => {
    await page.see(/^\+.*"beatoffset", "4"/);
    daemon.harness("promote", String(validation.id), "--allow-simulated");
    const written = table();
    await tickAndPromote();
    await page.see("Nothing was written");
    await page.see("The defaults have changed since the experiment");
    assert.equal(table(), written);
    assert.equal((await promotions()).length, 1);
    assert(await page.getByRole("button", { name: "Promote" }).isDisabled());
  });

  it("knows that the sweep was promoted, and leads on to the devices", async () => {
    await open(`#/experiments/${sweep.id}/promote`);
    await page.see("Promoted, as promotion 1.");
    assert(!(await offers(/^(Validate|Promote)/)));
    await open(`#/experiments/${validation.id}/promote`);
    await page.see("the correction for having been picked");
    await page.follow("Give it to the devices…");
    await page.push("Apply to 2 devices");
    await page.see("It is on 2 of the 2 devices");
  });

  it("offers no second validation after one that failed", async () => {
    await daemon.served.end();
    rmSync(join(daemon.folder, "firmware"), { recursive: true });
    await daemon.start("--ports=sim:2", "--db=second.db");
    const { id } = daemon.harness("multi-sweep", ...ELSEWHERE, "--params=beatoffset", "--values=10", "--db=second.db");
    daemon.harness(
      "compare",
      "--ports=sim:2",
      "--duration=9",
      `--patterns=${TRACKS}`,
      "--b=beatoffset=10",
      "--db=second.db",
    );
    await open(`#/experiments/${id}/promote`);
    await page.see("It did not win its validation");
    assert(!(await offers("Validate it first")));
  });

  it("records a promotion on a daemon that has no firmware source", async () => {
    await page.see("This daemon has no firmware source");
    await tickAndPromote();
    await page.follow("Give it to the devices…");
    await page.push("Apply to 2 devices");
    await page.see("It is on 2 of the 2 devices");
  });
});
