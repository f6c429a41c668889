// A server and a headless Chromium, for the tests of one file. Unless a test says otherwise, the
// canvas is 400 x 300. Nothing here waits for a time, only for what is to happen.

const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const { after, before } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { chromium } = require("playwright-core");

const PATIENCE_MILLISECONDS = 120000;

let server, browser, url;

before(async () => {
  server = spawn("mbserve", ["--port", "0", "--max-seconds", "600", "--max-upload", "1"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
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

// Tries until the check no longer throws.
async function eventually(check) {
  for (const start = Date.now(); ; await sleep(50))
    try {
      return await check();
    } catch (error) {
      if (Date.now() - start > PATIENCE_MILLISECONDS) throw error;
    }
}

// Waits until nothing is being drawn. By then the address has caught up.
const settle = page => page.locator("#busy").waitFor({ state: "hidden" });

// A script error, or a request to any other server, fails the test.
async function open(test, hash = "", options = {}) {
  const context = await browser.newContext({
    viewport: { width: 720, height: 300 },
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MILLISECONDS);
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
const arrives = (page, wanted) => eventually(() => assert.deepEqual(address(page), wanted));
const near = (text, wanted) => assert.ok(Math.abs(text - wanted) < 1e-5, `${text}, not ${wanted}`);

const sh = (command, input) => execFileSync("sh", ["-c", command], { input, maxBuffer: 1 << 28 });

// A canvas as a PPM.
async function pixels(page, selector = "#screen") {
  const data = await page.locator(selector).evaluate(canvas => canvas.toDataURL());
  return sh("pngtopam", Buffer.from(data.split(",")[1], "base64"));
}

// The canvas comes to have just the pixels of mbrender.
async function shows(page, options, selector = "#screen") {
  const wanted = sh(`mbrender -w 400 -h 300 -s 3 ${options} -f ppm -o -`);
  await eventually(async () => {
    await settle(page);
    assert.ok((await pixels(page, selector)).equals(wanted), `${selector} is not ${options}`);
  });
}

async function showsItsAddress(page) {
  await settle(page);
  const options = Object.entries(address(page)).map(pair => `--${pair.join("=")}`);
  await shows(page, options.join(" "));
}

const radio = (page, name) => page.getByRole("radio", { name, exact: true });
const button = (page, name) => page.getByRole("button", { name });

// Through the clipboard, to whatever has the focus.
async function paste(page, text) {
  await page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(text)})`);
  await page.keyboard.press("Control+v");
}

module.exports = {
  ...{ open, settle, eventually, sh, radio, button, paste },
  ...{ address, arrives, near, pixels, shows, showsItsAddress },
};
