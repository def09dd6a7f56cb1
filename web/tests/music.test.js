import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { env } from "node:process";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab } from "./rig.js";

const MARKUP = "<img src=x onerror=alert(1)> & 100% #1?";

describe("the Music and Captures pages", () => {
  const daemon = new Daemon();
  const music = join(daemon.folder, "music");
  const labelsOf = (id) => JSON.parse(readFileSync(join(music, `${id}.beats.json`), "utf8"));
  const beatsOf = (id) => labelsOf(id).hits.map(({ time }) => time);
  let browser, page, trueBeats;

  const see = (text) => page.locator("main").getByText(text).first().waitFor();
  const button = (name) => page.getByRole("button", { name, exact: true });
  const seek = (timeS) => page.evaluate((time) => (document.querySelector("audio").currentTime = time), timeS);
  const saving = (act) => Promise.all([page.waitForResponse(/api\/music\/edit/), act()]);

  before(async () => {
    daemon.harness("music", "render", "-o", music, "--rate=16000", "--patterns=strong-beats,full-mix,bass-line");
    rmSync(join(music, "full-mix.beats.json"));
    // Every other off-beat: half the tempo, in the wrong place.
    trueBeats = beatsOf("strong-beats");
    const half = (trueBeats[1] - trueBeats[0]) / 2;
    rmSync(join(music, "strong-beats.beats.json"));
    renameSync(join(music, "strong-beats.wav"), join(music, `${MARKUP}.wav`));
    const wrong = trueBeats.filter((_, i) => i % 2 === 0).map((time) => time + half);
    writeFileSync(join(music, `${MARKUP}.beats`), wrong.join("\n"));
    await daemon.start("--music", music, "--ports", "sim:2");
    browser = await launchBrowser();
    page = await openTab(browser);
  });
  afterEach(() => assert.deepEqual(page.problems.splice(0), []));
  after(() => Promise.all([browser?.close(), daemon.stop()]));

  it("lists the doubtful track first, and labels the one that has no labels", async () => {
    await page.goto(`${daemon.url}#/music`);
    await page.locator("main li").first().getByText("doubtful").waitFor();
    assert.equal(await page.locator("main li h3").first().textContent(), MARKUP);
    await button("Label 1 track").click();
    await page.locator("main li", { hasText: "full-mix" }).getByText("model-labelled").waitFor();
  });

  it("mends a track by keyboard, with keys pressed faster than they are saved", async () => {
    await page.getByRole("link", { name: MARKUP }).click();
    await page.getByRole("img", { name: /waveform/ }).waitFor();
    for (const key of ["d", "o", ".", "u"]) await page.keyboard.press(key);
    await seek(trueBeats[4]);
    await page.keyboard.press("3");
    await page.keyboard.press("a");
    await page.waitForFunction(() => !document.querySelector("h1")?.textContent.includes("onerror"));
    const { hits, origin } = labelsOf(MARKUP);
    assert.deepEqual(origin, { maker: "person", review: "accepted" });
    assert(hits.length >= trueBeats.length - 3);
    hits.forEach(({ time, isDownbeat }, i) => {
      assert(Math.abs(time - trueBeats[i + 1]) < 0.001);
      assert.equal(isDownbeat, i % 3 === 0);
    });
  });

  it("taps, marks a stretch and rejects on a phone", async () => {
    const desktop = page;
    page = await openTab(browser, { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
    await page.goto(`${daemon.url}#/music/track?id=bass-line`);
    await page.getByRole("img", { name: /waveform/ }).waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    const tapAt = async (timeS, name) => {
      await seek(timeS);
      await button(name).tap();
    };
    for (const timeS of [2.1, 2.8, 3.5, 4.2]) await tapAt(timeS, "Tap");
    await saving(() => button("Use the taps").tap());
    assert.deepEqual(
      beatsOf("bass-line").filter((time) => time > 1.8 && time < 4.5),
      [2.1, 2.8, 3.5, 4.2],
    );
    await tapAt(6, "From here");
    await tapAt(8, "To here");
    await saving(() => button("Do not score it").tap());
    assert.deepEqual(labelsOf("bass-line").unscored, [{ start: 6, end: 8 }]);
    await saving(() => button("Reject").tap());
    const { tracks } = daemon.harness("evaluate", "--ports=sim:1", "--duration=7", "--music", music);
    assert(tracks.length > 0 && tracks.every(({ id }) => id !== "bass-line"));
    assert.deepEqual(page.problems, []);
    page = desktop;
  });

  it("takes back a verdict from the page of another track, says so, and does it again", async () => {
    const stateOf = async (id) => (await daemon.read(`music/track?id=${id}`)).state;
    await page.visit(`${daemon.url}#/music/track?id=full-mix`);
    await saving(() => page.keyboard.press("."));
    const nudged = beatsOf("full-mix");
    await page.visit(`${daemon.url}#/music/track?id=bass-line`);
    await page.keyboard.press("a");
    await page.waitForFunction(() => document.querySelector("h1")?.textContent !== "bass-line");
    await page.visit(`${daemon.url}#/music/track?id=full-mix`);
    await see("Undo takes back that you accepted bass-line.");
    await page.keyboard.press("u");
    await see("Undone: you accepted bass-line.");
    assert.equal(await page.locator("h1").textContent(), "bass-line");
    assert.equal(await stateOf("bass-line"), "rejected");
    assert.deepEqual(beatsOf("full-mix"), nudged);
    await page.snap("music-undone");
    await page.keyboard.press("e");
    await see("Redone: you accepted bass-line.");
    assert.equal(await stateOf("bass-line"), "accepted");
  });

  it("scrolls from a button without an edit, drags a stretch, and keeps the waveform in sight, on a phone", async () => {
    const phone = await openTab(browser, { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
    const touch = await phone.context().newCDPSession(phone);
    const swipe = async (target, right, down) => {
      const { x, y, width, height } = await target.boundingBox();
      const at = (share) => [{ x: x + width / 3 + share * right, y: y + height / 2 + share * down }];
      await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
      for (const share of [0.25, 0.5, 0.75, 1]) {
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
      }
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    await phone.goto(`${daemon.url}#/music/track?id=full-mix`);
    const before = (await daemon.read("music/track?id=full-mix")).undo_steps;
    await swipe(phone.locator(".u-over"), 90, 0);
    await phone.see(/^stretch /);
    const bars = phone.getByRole("button", { name: "…of 3 beats" });
    await bars.scrollIntoViewIfNeeded();
    await swipe(bars, 0, -80);
    await phone.getByRole("button", { name: "Tap", exact: true }).tap();
    await phone.see("1 tap");
    assert.equal((await daemon.read("music/track?id=full-mix")).undo_steps, before);
    assert((await phone.locator(".u-over").boundingBox()).y >= 0);
    if (env.TACTUS_PICTURES) await phone.screenshot({ path: join(env.TACTUS_PICTURES, "music-phone.png") });
    assert.deepEqual(phone.problems, []);
    await phone.close();
  });

  it("finds an artist without the accents, and carries on when the daemon restarts while labelling", async () => {
    const tagged = join(music, "tagged.flac");
    const options = ["-t", "20", "-metadata", "artist=Røyksopp", "-metadata", "album=Mélodie"];
    execFileSync("ffmpeg", ["-v", "error", "-i", join(music, "full-mix.wav"), ...options, tagged]);
    await page.visit(`${daemon.url}#/music`);
    await page.getByLabel("Search").fill("melodie royksopp");
    await page.waitForFunction(() => document.querySelectorAll("main li").length === 1);
    await see("Røyksopp · Mélodie");
    await page.snap("music-list");
    await page.route(
      /api\/music\?/,
      async (route) => {
        const answer = await (await route.fetch()).json();
        await route.fulfill({ json: { ...answer, labelling: { done: 0, total: 1, track: "tagged" } } });
      },
      { times: 1 },
    );
    await page.getByLabel("Search").fill("tagged");
    await see("0 of 1 labelled");
    await daemon.served.end();
    await see(/does not answer/);
    await daemon.start("--music", music, "--ports", "sim:2");
    await button("Label 1 track").waitFor();
    rmSync(tagged);
  });

  it("captures, replays, plays what a microphone heard, and deletes the capture", async () => {
    await page.goto(`${daemon.url}#/captures`);
    await page.getByRole("link", { name: "New capture" }).click();
    await page.getByLabel("Duration (s)").fill("8");
    await see(/of disk/);
    await button("Start").click();
    await page.getByRole("link", { name: "Replay it…" }).click();
    await page.getByRole("radio", { name: /^Evaluate/ }).check();
    await button("Start").click();
    await see(/^replay of #\d+$/);
    await page.getByRole("link", { name: MARKUP }).first().click();
    const sound = page.waitForResponse(/takes\/\d+\/audio/);
    await page.getByLabel("Listen to").selectOption({ index: 1 });
    assert.equal((await sound).status(), 200);
    await page.waitForFunction(() => Math.abs(document.querySelector("audio").duration - 8) < 0.5);
    await page.getByRole("link", { name: "Captures" }).click();
    await button("Delete…").click();
    await button("Delete the sound for good").click();
    await see("No captures yet");
  });
});
