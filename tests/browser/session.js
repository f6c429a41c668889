// A server and a headless Chromium, for the tests of one file.

const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { after, before } = require("node:test");
const { chromium } = require("playwright-core");

let server, browser, url;

before(async () => {
  server = spawn("mbserve", ["--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  url = String(await once(server.stdout, "data")).trim();
  browser = await chromium.launch({
    executablePath: String(execFileSync("sh", ["-c", "command -v chromium"])).trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
});

after(async () => {
  await browser?.close();
  server.kill();
});

// Waits until nothing is being drawn, and the address has caught up.
async function settle(page) {
  await page.waitForTimeout(450);
  await page.locator("#busy").waitFor({ state: "hidden" });
}

// A script error, or a request to any other server, fails the test.
async function open(test, hash = "", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1120, height: 600 }, ...options });
  const page = await context.newPage(),
    faults = [];
  page.on("pageerror", error => faults.push(error.message));
  page.on("request", request => request.url().includes(url) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    if (faults.length) throw new Error(faults.join("\n"));
  });
  await page.goto(url + hash);
  await page.locator("dd").first().waitFor({ state: "attached" });
  await settle(page);
  return page;
}

const address = page => Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));

const png = async page =>
  Buffer.from(
    (await page.locator("canvas").evaluate(canvas => canvas.toDataURL())).split(",")[1],
    "base64",
  );

const sh = (command, input) => execFileSync("sh", ["-c", command], { input, maxBuffer: 1 << 28 });

// The canvas as a PPM.
const pixels = async page => sh("pngtopam", await png(page));

module.exports = { address, open, pixels, settle, sh };
