// The explorer, used as a person would. The canvas is 800 x 600 unless a test says otherwise.

const assert = require("node:assert/strict");
const { test } = require("node:test");
const { address, open, pixels, settle, sh } = require("./session.js");

const near = (text, wanted) => assert.ok(Math.abs(text - wanted) < 1e-5, `${text}, not ${wanted}`);

async function shows(page, options) {
  const wanted = sh(`mbrender -w 800 -h 600 ${options} -f ppm -o -`);
  assert.ok((await pixels(page)).equals(wanted), `the canvas is not ${options}`);
}

async function showsItsAddress(page) {
  await shows(
    page,
    Object.entries(address(page))
      .map(pair => `--${pair.join("=")}`)
      .join(" "),
  );
}

test("it opens on the whole set, with the pixels of the command line", async t => {
  await shows(await open(t), "");
});

test("dragging moves the old picture at once, and Back undoes it in one step", async t => {
  const page = await open(t),
    before = await pixels(page);
  await page.route("**/mandelbrot?*", () => {});
  await page.mouse.move(300, 300);
  await page.mouse.down();
  await page.mouse.move(500, 200, { steps: 8 });
  await page.mouse.up();
  assert.ok(
    sh("pamcut 200 0 600 500", await pixels(page)).equals(sh("pamcut 0 100 600 500", before)),
  );
  assert.ok(await page.locator("#busy").isVisible());

  await page.waitForTimeout(450);
  near(address(page).xpos, -0.75 - 3.5 / 4);
  near(address(page).ypos, -3.5 / 8);
  await page.unroute("**/mandelbrot?*");
  await page.goBack();
  await settle(page);
  await shows(page, "");
});

test("the wheel and a double click zoom about the pointer, also in a turned view", async t => {
  const page = await open(t, "#xpos=0&ypos=0&span=4&rotate=90");
  await page.mouse.move(600, 300);
  await page.mouse.wheel(0, -200);
  await settle(page);
  assert.deepEqual(address(page), { xpos: "0", ypos: "0.5", span: "2", rotate: "90" });
  await page.mouse.dblclick(400, 0.5);
  await settle(page);
  near(address(page).span, 2 / 3);
  assert.ok(Math.abs(Number(address(page).xpos) + 0.5) < 0.01);
});

test("keys alone zoom past 1e-20 and move there; stale requests are dropped", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=1");
  let finished = 0;
  page.on("requestfinished", () => finished++);
  for (let i = 0; i < 80; i++) await page.keyboard.press("+");
  await page.keyboard.press("ArrowUp");
  await settle(page);
  near(address(page).span * 2 ** 80, 1);
  assert.match(address(page).ypos, /^1\.0{24}1033/);
  assert.ok(finished < 60);
  await showsItsAddress(page);
});

test("it works at 1e-100", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=1e-100");
  await page.mouse.move(600, 200);
  await page.mouse.wheel(0, -200);
  await settle(page);
  assert.deepEqual(address(page), {
    xpos: "1.25e-101",
    ypos: `1.${"0".repeat(101)}625`,
    span: "5e-101",
  });
  await showsItsAddress(page);
});

test("palette, method and limit change the picture, and Back and Forward follow", async t => {
  const page = await open(t);
  await page.getByText("Ember").click();
  await page.getByLabel("Method").selectOption("escape");
  await page.getByLabel("Limit").fill("50");
  await page.keyboard.press("Enter");
  await settle(page);
  await shows(page, "-p Ember -m escape -i 50");
  await page.goBack();
  await page.goBack();
  await settle(page);
  await shows(page, "-p Ember");
  assert.equal(await page.getByLabel("Method").inputValue(), "smooth");
  await page.goForward();
  assert.equal(await page.getByLabel("Method").inputValue(), "escape");
});

test("the Julia set of a clicked point, and back", async t => {
  const page = await open(t, "#xpos=-1&ypos=0&span=2");
  await page.getByRole("button", { name: "Julia set of a point" }).click();
  await page.mouse.click(480, 240);
  await settle(page);
  await shows(page, "-J -0.8,0.15 -r 3.5");
  await page.keyboard.press("j");
  assert.deepEqual(address(page), { xpos: "-1", ypos: "0", span: "2" });
});

test("finding a copy, and finding none", async t => {
  const page = await open(t);
  await page.getByRole("button", { name: "Find a small copy" }).click();
  await page.getByText("period 3").waitFor();
  near(address(page).xpos, -1.754877666);
  const inside = await open(t, "#xpos=-0.2&span=0.1");
  await inside.keyboard.press("f");
  await inside.getByRole("alert").getByText("no small copy").waitFor();
});

test("the download and the pipeline make this picture", async t => {
  const page = await open(t, "#span=1&palette=Tide", {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.getByLabel("Width").fill("300");
  await page.getByLabel("Height").fill("100");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download" }).click(),
  ]);
  assert.ok(
    sh(`cat ${await download.path()}`).equals(sh("mbrender -w 300 -h 100 -r 1 -p Tide -s 2 -o -")),
  );

  await page.getByRole("button", { name: "Copy the shell" }).click();
  await page.getByText("is copied").waitFor();
  const pipeline = await page.evaluate("navigator.clipboard.readText()");
  assert.ok(sh(pipeline.replace("> mandelbrot.png", "| pngtopam")).equals(await pixels(page)));
});

test("errors show as text, and go when they are mended", async t => {
  const page = await open(t, "#palette=<b>x</b>");
  assert.match(await page.getByRole("alert").textContent(), /no built-in palette '<b>x<\/b>'/);
  await page.getByText("Dusk").click();
  await settle(page);
  assert.ok(await page.locator("#error").isHidden());
  assert.match(
    await (await open(t, "#span=wide")).getByRole("alert").textContent(),
    /not a number/,
  );
});

test("on a phone all fits, and a pinch zooms", async t => {
  const page = await open(t, "#span=4", {
    viewport: { width: 360, height: 640 },
    hasTouch: true,
    isMobile: true,
  });
  const touch = await page.context().newCDPSession(page);
  const fingers = (type, ...xs) =>
    touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: xs.map((x, id) => ({ x, y: 320, id })),
    });
  await fingers("touchStart", 140, 220);
  await fingers("touchMove", 100, 260);
  await fingers("touchEnd");
  await settle(page);
  near(address(page).span, 2);
  near(address(page).xpos, -0.75);

  await page.getByRole("button", { name: "Controls" }).tap();
  await page.getByText("Tide").tap();
  assert.equal(address(page).palette, "Tide");
  assert.equal(await page.locator("#panel").evaluate(panel => panel.scrollWidth), 360);
});
