import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { Daemon, launchBrowser, openTab } from "./rig.js";

describe("the Lights page", () => {
  const daemon = new Daemon();
  const music = join(daemon.folder, "music");
  let browser, page;

  const see = (text) => page.locator("main").getByText(text).first().waitFor();
  const post = (path, body) =>
    fetch(`${daemon.url}api/${path}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
  const open = (label, name, text) =>
    page
      .locator(`input[aria-label^="${label}"]`)
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  /** Waits until this channel is clearly the strongest on the stage. */
  const seeColour = (channel) =>
    page.waitForFunction(
      (wanted) => {
        const canvas = document.querySelector(".stage canvas");
        if (!canvas) return false;
        const sums = [0, 0, 0, 0];
        canvas
          .getContext("2d")
          .getImageData(0, 0, canvas.width, canvas.height)
          .data.forEach((byte, i) => (sums[i % 4] += byte));
        return [0, 1, 2].every((other) => other === wanted || sums[wanted] > 1.2 * sums[other]);
      },
      channel,
      { polling: 200 },
    );
  const seek = async (timeS) => {
    await page.waitForFunction(() => document.querySelector("audio")?.duration > 0);
    await page.evaluate((time) => (document.querySelector("audio").currentTime = time), timeS);
  };

  before(async () => {
    daemon.harness("music", "render", "-o", music, "--rate=16000", "--patterns=full-mix");
    daemon.harness("evaluate", "--music", music, "--ports", "sim:1", "--duration", "15");
    await daemon.start("--music", music, "--ports", "sim:2");
    browser = await launchBrowser();
    page = await openTab(browser, { viewport: { width: 390, height: 800 }, hasTouch: true });
  });
  afterEach(() => assert.deepEqual(page.problems, []));
  after(async () => {
    await browser?.close();
    await daemon.stop();
  });

  it("serves, stretch after stretch, the frames that render writes", async () => {
    const raw = join(daemon.folder, "frames.rgb");
    daemon.harness(
      "render",
      join(music, "full-mix.wav"),
      "-o",
      raw,
      "--device=jacket",
      "--generator=show",
      "--room=club",
    );
    const { config, map } = await (await post("lights/piece", { name: "jacket" })).json();
    const wanted = { config, map, song: "full-mix", room: "club", settings: { generator: "show" }, count: 400 };
    const stretches = [];
    for (const from of [0, 400])
      stretches.push(Buffer.from(await (await post("lights/frames", { ...wanted, from })).arrayBuffer()));
    assert(Buffer.concat(stretches).equals(readFileSync(raw).subarray(0, 800 * 180 * 3)));

    for (const [change, status] of [
      [{ count: 501 }, 400],
      [{ settings: { tracker: "bayes" } }, 400],
      [{ song: "gone" }, 404],
      [{ room: raw }, 403],
      [{ config: '{"ledMap":"map.json"}' }, 400],
    ]) {
      assert.equal((await post("lights/frames", { ...wanted, ...change })).status, status, JSON.stringify(change));
    }
  });

  it("follows the look and the palette, on a phone", async () => {
    await page.goto(`${daemon.url}#/lights?generator=fire`);
    await seek(10);
    await seeColour(0);
    await page.getByLabel("Look", { exact: true }).selectOption("tide");
    await seeColour(2);
    await open("Open a WLED palette", "greens.json", '{"palette":[0,"00ff00",255,"00a000"]}');
    await seeColour(1);
    await open("Open a config or map", "vee.xmodel", '<custommodel CustomModel="1,x"/>');
    await see("row 1, column 2");
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= document.documentElement.clientWidth));
  });

  it("sends the look to one device, and says why when it cannot", async () => {
    await page.getByLabel("Device", { exact: true }).selectOption({ index: 1 });
    await page.getByRole("button", { name: "Send and save" }).click();
    await see("the device has none");
    await page.getByRole("radio", { name: "ocean" }).check();
    await page.getByLabel("dimmer", { exact: true }).fill("0.5");
    await page.getByRole("button", { name: "Send and save" }).click();
    await see("dimmer 0.5 (was 1), generator tide (was fire), palette ocean (was auto)");
    await page.getByRole("button", { name: "Send and save" }).click();
    await see("already has these");
  });

  it("does not pass one device's other settings on to the next", async () => {
    const piece = { config: '{"ledWidth":3}', map: "", palette: "", brightness: 100, places: [[0, 0]], warnings: [] };
    const settings = { generator: "comet", dimmer: "0.25", flashlimit: "off" };
    await page.route("**/lights/piece", (route) => route.fulfill({ json: { ...piece, settings } }), { times: 1 });
    await page.getByLabel("Piece", { exact: true }).selectOption("device:sim-1");
    await page.waitForURL(/generator=comet/);
    await page.getByLabel("Device", { exact: true }).selectOption("sim-0");
    await page.getByRole("button", { name: "Send and save" }).click();
    await see("Saved on sim-0: generator comet (was fire), palette ocean (was auto).");
  });

  it("shows the lights of a play", async () => {
    await page.goto(`${daemon.url}#/experiments/1/plays/1`);
    await page.getByRole("button", { name: "Show the lights" }).click();
    await page.getByLabel("Look", { exact: true }).selectOption("fire");
    await seek(10);
    await seeColour(0);
  });
});
