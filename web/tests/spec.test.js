// An experiment is one specification, whole, wherever it goes.
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab } from "./rig.js";

/** A value that is not the default, for any field that the daemon may come to have. */
function otherValue({ key, type, default: usual }) {
  return { flag: !usual, integer: 7, number: 0.25, text: `/other/${key}`, list: [`${key}=1`, "two words=on"] }[type];
}

describe("a specification", () => {
  const daemon = new Daemon();
  const inFolder = (name) => join(daemon.folder, name);
  const TINY = ["--ports=sim:1", "--duration=7"];
  let browser, page, fields, odd;

  const open = (hash) => page.visit(daemon.url + hash);
  const form = (spec) => open(`#/new?spec=${encodeURIComponent(JSON.stringify(spec))}`);
  async function pressStart() {
    const [request] = await Promise.all([page.waitForRequest(/api\/experiments(\?|$)/), page.push("Start")]);
    return request.postDataJSON();
  }
  async function startedExperiment() {
    await page.push("Start");
    await page.see(/^finished$/);
    return daemon.read(/#\/(.*)/.exec(page.url())[1]);
  }

  before(async () => {
    daemon.harness("music", "render", "-o", "own", "--rate=16000", "--patterns=full-mix");
    daemon.harness("music", "render", "-o", "theirs", "--rate=16000", "--patterns=strong-beats,bass-line");
    await daemon.start("--music=own", "--ports=sim:2", "--room=club", "--sim-fault=1:dead-mic", "--volume=0.5");
    ({ fields } = await daemon.read("spec"));
    const conditions = [
      "--music=theirs",
      "--noise=own/full-mix.wav",
      "--gain=30",
      "--sim-fault=0:weak-mic",
      "--seed=5",
    ];
    odd = daemon.harness("evaluate", ...TINY, ...conditions, "--set=fastagc=true");
    browser = await launchBrowser();
    page = await openTab(browser);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  it("goes through the form whole, whatever its fields and its kind", async () => {
    const kinds = fields.find(({ key }) => key === "kind").kinds;
    const spec = Object.fromEntries(fields.map((field) => [field.key, otherValue(field)]));
    for (const kind of kinds) {
      const whole = { ...spec, kind, ports: ["sim:3"] };
      await form(whole);
      assert.deepEqual(await pressStart(), whole);
    }
  });

  it("shows each of its fields in the form", async () => {
    for (const field of fields.filter(({ key }) => !["kind", "ports"].includes(key))) {
      if (field.rigs === "live") continue; // this daemon has no such devices
      await form({ kind: field.kinds[0], [field.key]: otherValue(field) });
      await page.see(field.key === "params" ? "params=1" : field.label);
    }
  });

  it("runs a terminal's experiment again on its own music, room and faults, to the same score", async () => {
    await open(`#/experiments/${odd.id}`);
    await page.follow("Run again");
    await page.see(/^About /);
    await page.snap("form");
    const again = await startedExperiment();
    assert.notEqual(again.id, odd.id);
    assert.deepEqual([again.spec, again.f1], [odd.spec, odd.f1]);
    await open(`#/side-by-side?a=${odd.id}&b=${again.id}`);
    await page.see("measured in the same way");
  });

  it("says what it leaves out for another kind, and takes it back", async () => {
    await form({ kind: "multi-sweep", params: ["bayesacf"], race: true });
    await page.getByRole("radio", { name: /^Evaluate/ }).check();
    await page.see("Settings (bayesacf); Race (on)");
    await page.getByRole("radio", { name: /^Sweep/ }).check();
    assert(await page.getByLabel(/^Race/).isChecked());
    await page.getByLabel("Repeats").fill("0");
    await page.getByRole("alert").getByText("“Repeats”").waitFor();
  });

  it("is compared side by side in every field", async () => {
    const other = { ...odd.spec };
    const compared = fields.filter(({ key, is_question: asks }) => !asks && !["kind", "set"].includes(key));
    for (const field of compared) other[field.key] = otherValue({ ...field, default: odd.spec[field.key] });
    await page.route(/api\/experiments\/2$/, (route) => route.fulfill({ json: { ...odd, id: 2, spec: other } }));
    await open(`#/side-by-side?a=${odd.id}&b=2`);
    const shown = await page.locator(".card", { hasText: "What differs" }).locator("td b").allInnerTexts();
    assert.deepEqual(
      shown,
      compared.map(({ label }) => label),
    );
    await page.unrouteAll();
  });

  it("says so when its music is gone, and gives the command", async () => {
    renameSync(inFolder("theirs"), inFolder("moved"));
    await open(`#/experiments/${odd.id}`);
    await page.follow("Run again");
    await page.see("theirs is gone");
    await page.see(/^harness evaluate .*--gain 30/);
  });

  it("never turns the replay of a deleted capture into a live run", async () => {
    const capture = daemon.harness("capture", ...TINY, "--patterns=strong-beats");
    const replay = daemon.harness("evaluate", `--ports=replay:${capture.id}`);
    await open(`#/experiments/${capture.id}`);
    await page.follow("Replay it…");
    await page.getByRole("radio", { name: /^Evaluate/ }).check();
    assert.equal((await startedExperiment()).f1, replay.f1);
    await open("#/captures");
    await page.push("Delete…");
    await page.push("Delete the sound for good");
    await page.see("No captures yet");
    await open(`#/experiments/${capture.id}`);
    await page.see("Its sound has been deleted");
    assert.equal(await page.getByRole("link", { name: "Replay it…" }).count(), 0);
    await open(`#/experiments/${replay.id}`);
    await page.follow("Run again");
    await page.see(/sound of capture \d+ has been deleted/);
    assert.deepEqual((await pressStart()).ports, [`replay:${capture.id}`]);
    assert.deepEqual((await daemon.read("health")).queue, []);
  });
});
