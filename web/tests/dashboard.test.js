import assert from "node:assert/strict";
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab, PHONE } from "./rig.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const TRACKS = ["strong-beats", "full-mix", "bass-line", "synth-stabs", "lead-melody", "hat-rejection"];
const SHORT = ["--duration=9", "--ports=sim:2"];

describe("the dashboard", () => {
  const daemon = new Daemon();
  const runs = {};
  let browser, page;

  const see = (text) => page.see(text);
  const press = (name) => page.push(name);
  const follow = (name) => page.follow(name);
  const visit = (hash, url = daemon.url) => page.visit(url + hash);

  before(async () => {
    const music = join(daemon.folder, "music");
    daemon.harness("music", "render", "-o", music, "--rate=16000", `--patterns=${TRACKS}`);
    for (const ending of [".wav", ".beats.json"])
      renameSync(join(music, TRACKS[0] + ending), join(music, MARKUP + ending));
    daemon.copyFirmware();
    await daemon.start("--music", music, "--ports", "sim:2");
    const run = (...words) => daemon.harness(...words, ...SHORT, "--music", music);
    runs.sweep = run("multi-sweep", "--params=bayesacf", "--values=1");
    runs.compare = run("compare", "--b=bayesacf=1");
    runs.tune = run("tune", "--params=bayesacf,bayescomb", "--budget=14");
    runs.variation = run("variation", "--repeats=1", "--sim-fault=1:weak-mic");
    runs.evaluate = run("evaluate");
    browser = await launchBrowser();
    page = await openTab(browser);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  it("lists the command line's experiments, and keeps its filters in the link", async () => {
    await visit("#/");
    for (const { summary } of Object.values(runs)) await see(summary);
    await page.getByRole("img", { name: /F1 of the defaults against Settings version/ }).waitFor();
    await page.getByLabel("Kind").selectOption("compare");
    await see(/^1 experiment$/);
    await page.reload();
    await see(/^1 experiment$/);
    await page.getByLabel("Kind").selectOption("");
    await page.getByLabel("Search").fill(`sweep ${MARKUP}`);
    await see(/^1 experiment$/);
    await page.getByLabel("Search").fill("auto");
    await see("Nothing matches");
    await press("Clear the filters");
    await see("5 experiments");
  });

  it("shows a sweep's figures, and leads from each cell to the take behind it", async () => {
    const { id, sweeps, tracks, summary } = runs.sweep;
    await visit(`#/experiments/${id}`);
    await see(summary);
    const chart = await page.getByRole("img", { name: /F1 against bayesacf/ }).getAttribute("aria-label");
    const { takes } = await daemon.read(`experiments/${id}/takes`);
    for (const { value, score, by_track: scores } of sweeps[0].results) {
      assert(chart.includes(`${value}: ${score.toFixed(3)}`), chart);
      const cell = page.getByRole("link", { name: `${tracks[1].id}, ${value}: ${scores[1].toFixed(2)}` });
      const take = takes.find(
        (each) => each.track === tracks[1].id && (each.settings.bayesacf ?? sweeps[0].default) === value,
      );
      assert.equal(await cell.getAttribute("href"), `#/experiments/${id}/plays/${take.play}?device=${take.device}`);
    }
  });

  it("names the values in a play, and leads from a cell over repeats to each of its takes", async () => {
    const sweep = ["multi-sweep", "--params=beatoffset", "--values=6", "--repeats=2", "--patterns=full-mix"];
    const { id } = daemon.harness(...sweep, ...SHORT);
    await page.setViewportSize(PHONE.viewport);
    await visit(`#/experiments/${id}`);
    await follow(/^full-mix, 5:/);
    await see("beatoffset=5");
    await see("Misses");
    await page.snap("play");
    const takes = page.getByRole("row", { name: /^beatoffset=5 2 takes/ }).getByRole("link");
    assert.equal(await takes.count(), 2);
    await takes.last().click();
    await see("Play 2 of 2");
    await page.setViewportSize({ width: 1280, height: 900 });
  });

  it("shows every other kind, and two side by side", async () => {
    const sections = {
      compare: "The two sides",
      tune: "Which settings mattered",
      variation: "Where F1 varies",
      evaluate: "Phantom beats",
    };
    for (const [kind, section] of Object.entries(sections)) {
      await visit(`#/experiments/${runs[kind].id}`);
      await see(runs[kind].summary);
      await see(section);
    }
    await follow("Side by side");
    await page.getByLabel("First experiment").selectOption(String(runs.evaluate.id));
    await see(runs.evaluate.summary);
    await page.getByLabel("Second experiment").selectOption(String(runs.sweep.id));
    await see(runs.sweep.summary);
    await see(runs.evaluate.summary);
  });

  it("plays a track with a click on each detected beat, and its name stays text", async () => {
    await visit(`#/experiments/${runs.evaluate.id}`);
    await follow(MARKUP);
    await page.getByRole("heading", { name: MARKUP }).waitFor();
    assert.equal(await page.locator("main img").count(), 0);
    await page.waitForFunction(() => Math.abs(document.querySelector("audio").duration - 9) < 0.01);

    const play = await daemon.read(/#\/([^?]*)/.exec(page.url())[1]);
    await page.evaluate(() => {
      const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => create((document.heard = blob));
    });
    const hear = async (source) => {
      await page.getByLabel("Clicks on").selectOption(source);
      return page.evaluate(async () => [...new Int16Array(await document.heard.arrayBuffer(), 44)]);
    };
    const [plain, clicked] = [await hear("nothing"), await hear(play.takes[0].device)];
    const changed = clicked.flatMap((sample, i) => (Math.abs(sample - plain[i]) > 2000 ? [i / 16000] : []));
    const starts = changed.filter((time, i) => i === 0 || time - changed[i - 1] > 0.02);
    const beats = play.takes[0].events.beats_s.filter((time) => time >= 0 && time < 8.999);
    assert(beats.length > 0);
    assert.equal(starts.length, beats.length);
    starts.forEach((time, i) => assert(Math.abs(time - beats[i]) < 0.001));
  });

  it("shows each device live, and frees the rig on leaving", async () => {
    await visit("#/fleet");
    await see(runs.variation.summary);
    await page.waitForFunction(() => document.querySelectorAll(".device .tight:not(.quiet)").length === 2);
    await see(/ppm/);
    await Promise.all([page.waitForRequest(/api\/events$/), follow("History")]);
  });

  it("starts, cancels and resumes an experiment by keyboard, with an estimate first", async () => {
    await visit("#/new");
    await page.getByLabel("Find a setting").fill("bayescomb");
    await page.getByRole("checkbox", { name: /^bayescomb / }).press("Space");
    await page.getByLabel(/^Values/).fill("99");
    await page.getByRole("alert").getByText(/99/).waitFor();
    await page.getByLabel(/^Values/).fill("1");
    await page.getByLabel("Repeats").fill("500");
    await see("At most 3000 plays.");
    await see(/^About \d+ (s|min)$/);
    await page.getByLabel("Repeats").press("Enter");
    await page.getByLabel("Seed").fill("2");
    await see("At most 3000 plays.");
    assert.deepEqual((await daemon.read("health")).queue, []);
    await page.getByRole("button", { name: "Start" }).press("Enter");
    await see(/[1-9]\d* of 3000 plays/);
    await page.getByText("the defaults", { exact: true }).click();
    await page.getByRole("button", { name: /^Show all/ }).click();
    const rows = () => page.locator(".card", { hasText: "F1 of each device" }).locator("tbody tr");
    await rows()
      .nth(await rows().count())
      .waitFor();
    assert.equal(await page.locator("main details[open]").count(), 1);
    await page.getByRole("button", { name: "Cancel" }).press("Enter");
    await page.getByRole("button", { name: "Resume" }).press("Enter");
    await page.getByRole("button", { name: "Cancel" }).press("Enter");
    await see(/^cancelled$/);
  });

  it("shows a promotion's diff and objections before it acts", async () => {
    const version = () => readFileSync(join(daemon.folder, "firmware/settings/version.h"), "utf8");
    const before = version();
    await visit(`#/experiments/${runs.compare.id}/promote`);
    await see(/^\+.*"bayesacf", "1"/);
    assert(await page.getByRole("button", { name: "Promote" }).isDisabled());
    const refused = await fetch(`${daemon.url}api/experiments/${runs.compare.id}/promotion`, { method: "POST" });
    assert.equal(refused.status, 409);
    assert.equal(version(), before);
    for (const box of await page.getByRole("checkbox").all()) await box.check();
    await press("Promote");
    await follow("See all promotions");
    await see("overrode: simulated");
    assert.notEqual(version(), before);
  });

  it("fits a phone, in the dark too", async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await page.emulateMedia({ colorScheme: "dark" });
    const reports = Object.values(runs).map(({ id }) => `experiments/${id}`);
    for (const path of [
      "",
      ...reports,
      "experiments/1/plays/1",
      "side-by-side?a=1&b=2",
      "music",
      "captures",
      "fleet",
      "promotions",
      "new",
    ]) {
      await visit(`#/${path}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, path);
    }
    const scheme = () => page.evaluate(() => getComputedStyle(document.documentElement).colorScheme);
    assert.equal(await scheme(), "dark");
    await press("Switch between light and dark");
    await page.reload();
    assert.equal(await scheme(), "light");
  });
});
