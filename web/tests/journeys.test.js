// A maker who presses the main button of each page until there is none, from every kind of verdict.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab, PHONE } from "./rig.js";

const TO_THE_DEVICES = ["Promote", "Give it to the devices…", "Apply to 2 devices"];
const VALIDATED = ["Promote…", "Validate it first", "Start", "Promote…", ...TO_THE_DEVICES];

describe("following the buttons", () => {
  // It has no firmware source, so that one promotion does not make the next one stale.
  const daemon = new Daemon();
  let browser, page;
  let batches = 0;

  // The labels are early, so beatoffset=11 truly wins.
  function addSongs(count) {
    const folder = `early/${++batches}`;
    daemon.harness("music", "generate", "-o", folder, `--count=${count}`, "--duration=10", `--seed=${batches}`);
    daemon.shiftLabels(folder, -0.096);
  }
  const ask = (question) => daemon.harness(...question.split(" "), "--music=early", "--ports=sim:2", "--room=studio");
  const shown = () => daemon.read(/#\/(experiments\/\d+)/.exec(page.url())[1]);

  async function settle() {
    await page.locator("main h1").waitFor();
    await page.waitForFunction(
      () => !document.querySelector("main progress, main [aria-busy=true], main [role=status] .notice.busy"),
    );
    assert.deepEqual(await page.locator("main [role=alert]").allInnerTexts(), []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width, page.url());
  }

  /** The buttons that were pressed, from this experiment's page to the end. */
  async function journeyFrom({ id }) {
    const pressed = [];
    await page.visit(`${daemon.url}#/experiments/${id}`);
    for (await settle(); pressed.length < 12; await settle()) {
      const button = page.locator("main .primary").filter({ visible: true }).first();
      if ((await button.count()) === 0) break;
      const name = (await button.innerText()).replace(/\d+ tracks/, "N tracks");
      pressed.push(name);
      if (name === "Add music") {
        addSongs((await shown()).next_steps[0].songs_to_add);
        await page.follow("Once they are added…");
        await page.see("Filled in from");
        continue;
      }
      if (name === "Promote") await page.getByLabel(/^Accept evidence from simulated/).check();
      const pressedButton = await button.elementHandle();
      await pressedButton.click();
      await pressedButton.waitForElementState("hidden");
      if (name === "Replay it…") await page.getByRole("radio", { name: /^Evaluate/ }).check();
      if (name === "Apply to 2 devices") {
        await page.see("It is on 2 of the 2 devices");
        await page.getByRole("button", { name: /^Roll back promotion/ }).click();
        await page.push("Roll back 2 devices");
        await page.see("It is on 0 of the 2 devices");
        break;
      }
    }
    return pressed;
  }

  before(async () => {
    addSongs(8);
    await daemon.start("--ports=sim:2", "--room=club");
    browser = await launchBrowser();
    page = await openTab(browser, PHONE);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  const journeys = [
    ["a comparison that B won", "compare --b=beatoffset=12", ["Promote…", ...TO_THE_DEVICES]],
    ["a sweep's winner", "multi-sweep --params=beatoffset --values=11", VALIDATED],
    ["a tuning's winner", "tune --params=beatoffset --budget=24", ["Promote…", ...TO_THE_DEVICES]],
    ["a comparison that A won", "compare --a=beatoffset=11", []],
    ["a sweep that keeps the default", "multi-sweep --params=bayesacf --values=0 --sample=2", []],
    ["an evaluation", "evaluate --sample=2", []],
    ["a variation", "variation --sample=2 --repeats=1", []],
    ["a capture", "capture --sample=2", ["Replay it…", "Start"]],
    ["too few songs", "compare --b=beatoffset=10 --sample=1", ["Add music", "Start", "Promote…", ...TO_THE_DEVICES]],
    [
      "too few of the songs",
      "compare --b=beatoffset=11 --sample=1",
      ["Decide it on N tracks…", "Start", "Promote…", ...TO_THE_DEVICES],
    ],
  ];
  for (const [verdict, question, buttons] of journeys) {
    it(`comes to an end from ${verdict}`, async () => assert.deepEqual(await journeyFrom(ask(question)), buttons));
  }

  it("resumes what was cancelled, and comes to an end from there", async () => {
    const { id } = await daemon.post("experiments", {
      kind: "evaluate",
      duration: 7,
      patterns: ["strong-beats"],
      repeats: 60,
    });
    await daemon.post(`experiments/${id}/cancel`);
    assert.deepEqual(await journeyFrom({ id }), ["Resume"]);
    assert.equal((await shown()).plays > 0, true);
  });

  it("has other buttons that work on every kind", async () => {
    const { experiments } = await daemon.read("experiments");
    for (const { id } of new Map(experiments.map((experiment) => [experiment.kind, experiment])).values()) {
      await page.visit(`${daemon.url}#/experiments/${id}`);
      for (const name of ["CSV", "JSON"]) {
        const address = await page.getByRole("link", { name }).getAttribute("href");
        assert.equal((await fetch(daemon.url + address)).status, 200);
      }
      await page.follow("Run again");
      await page.see(/^About /);
      await settle();
      await page.goBack();
      await page.locator("main").getByRole("link", { name: "Side by side" }).click();
      await page.getByLabel("Second experiment").selectOption(id === 1 ? "2" : "1");
      await page.see("What differs");
      await settle();
    }
    await page.snap("side-by-side");
  });
});
