// Getting about, with a mouse, a trackpad, keys and fingers.

const assert = require("node:assert/strict");
const { test } = require("node:test");
const { open, settle, eventually, sh, radio, button } = require("./session.js");
const { address, arrives, near, pixels, shows, showsItsAddress } = require("./session.js");

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

test("it opens on the whole set, and refines it at the density of the screen", async t => {
  await shows(await open(t), "");
  await shows(await open(t, "", { deviceScaleFactor: 3 }), "-w 1200 -h 900 -s 2");
});

test("the addresses of 1.0.0 work, and only what is drawn is taken from one", async t => {
  const page = await open(t, "?julia=-0.8,0.15&iterations=90&palette=tide&light=135&save=1&utm=a");
  await shows(page, "-J -0.8,0.15 -i 90 -p Tide --light 135");
});

for (const [name, more] of [
  ["a plain view", ""],
  ["a turned, stretched and mirrored one", "&formula=burning-ship&rotate=30&stretch=2,20"],
])
  test(`a drag moves the old picture at once, to where the new one lies: ${name}`, async t => {
    const page = await open(t, `#xpos=-0.75&ypos=0&span=3.5&method=mask${more}`),
      before = await pixels(page);
    await page.route("**/mandelbrot?*", () => {});
    await page.mouse.move(150, 150);
    await page.mouse.down();
    await page.mouse.move(250, 100, { steps: 8 });
    await page.mouse.up();
    await page.locator("#busy").waitFor();
    const kept = sh("pamcut 0 50 300 250", before);
    const differing = async () => {
      const now = sh("pamcut 100 0 300 250", await pixels(page));
      return now.filter((level, i) => Math.abs(level - kept[i]) > 128).length;
    };
    assert.equal(await differing(), 0);

    await page.unrouteAll();
    await page.keyboard.press("+");
    await page.keyboard.press("-");
    await showsItsAddress(page);
    assert.ok((await differing()) < 30);
  });

test("Back undoes a whole drag", async t => {
  const page = await open(t);
  // Time stands still, so that however slow the machine is, the drag has no pause in it.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 3600000);
  await page.mouse.move(150, 150);
  await page.mouse.down();
  await page.mouse.move(250, 100, { steps: 8 });
  await page.mouse.up();
  await page.clock.resume();
  await settle(page);
  near(address(page).xpos, -0.75 - 3.5 / 4);
  near(address(page).ypos, -3.5 / 8);
  await page.goBack();
  await shows(page, "");
});

test("the wheel and a double click zoom about the pointer, also in a turned view", async t => {
  const page = await open(t, "#xpos=0&ypos=0&span=4&rotate=90");
  await page.mouse.move(300, 150);
  await page.mouse.wheel(0, -200);
  await arrives(page, { xpos: "0", ypos: "0.5", span: "2", rotate: "90" });
  // The clicks say when they were made, so they are a double one however late they come.
  const mouse = await page.context().newCDPSession(page);
  const click = { x: 200, y: 50, button: "left", timestamp: Date.now() / 1000 };
  for (const type of ["mousePressed", "mouseReleased", "mousePressed", "mouseReleased"])
    await mouse.send("Input.dispatchMouseEvent", { type, ...click });
  await eventually(() => near(address(page).span, 2 / 3));
  near(address(page).xpos, -1 / 3);
});

test("new pictures keep coming while a trackpad scrolls on", async t => {
  const page = await open(t, "#xpos=-0.75&ypos=0.1&span=1");
  let finished = 0;
  page.on("requestfinished", request => (finished += request.url().includes("mandelbrot?")));
  // Each preview is held up for longer than the scrolling ever pauses.
  await page.route("**/mandelbrot?*", route => setTimeout(() => route.continue(), 100));
  await page.evaluate(`{
    let step = 0;
    const screen = document.getElementById("screen");
    setInterval(() => screen.dispatchEvent(new WheelEvent("wheel", { deltaY: -1 / ++step })), 40);
  }`);
  await eventually(() => assert.ok(finished >= 3));
  await page.unrouteAll({ behavior: "wait" });
});

test("keys alone zoom past 1e-20 and move there", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=1");
  for (let i = 0; i < 80; i++) await page.keyboard.press("+");
  await page.keyboard.press("ArrowUp");
  await settle(page);
  near(address(page).span * 2 ** 80, 1);
  assert.match(address(page).ypos, /^1\.0{24}1033/);
  await showsItsAddress(page);
});

test("a stale request is dropped", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=1");
  await page.route("**/mandelbrot?*", () => {});
  const asked = page.waitForRequest("**/mandelbrot?*");
  await page.keyboard.press("+");
  const stale = await asked,
    dropped = page.waitForEvent("requestfailed", request => request === stale);
  await page.keyboard.press("+");
  assert.match((await dropped).failure().errorText, /ABORTED/);
});

test("it works at 1e-100", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=1e-100");
  await page.mouse.move(300, 100);
  await page.mouse.wheel(0, -200);
  await arrives(page, { xpos: "1.25e-101", ypos: `1.${"0".repeat(101)}625`, span: "5e-101" });
  await showsItsAddress(page);
});

test("the keys still move the picture after a click on a palette or a slider", async t => {
  const page = await open(t, "#xpos=0&ypos=0&span=4");
  await page.getByLabel("Offset").click();
  await page.keyboard.press("ArrowUp");
  await radio(page, "Palette").click();
  await radio(page, "Tide").click();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("+");
  await arrives(page, { xpos: "0.5", ypos: "0.5", span: "2", palette: "Tide", offset: "0.5" });
});

test("with no mouse, Tab reaches the controls, and Escape the picture", async t => {
  const page = await open(t, "#xpos=0&ypos=0&span=4");
  const tabTo = async selector => {
    for (let i = 0; !(await page.locator(`${selector}:focus`).count()); i++) {
      assert.ok(i < 30, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#looks input");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("l");
  await tabTo("#tabs input");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await tabTo("#limit");
  await page.keyboard.type("100\n");
  for (const key of ["Escape", "ArrowLeft", "]", "c"]) await page.keyboard.press(key);
  const look = String(sh("mbcolor --look list | awk 'NR == 2 { printf $1 }'"));
  const options = { iterations: "100", look };
  await arrives(page, { xpos: "-0.5", ypos: "0", span: "4", rotate: "15", ...options });
  assert.ok(await page.locator("#panel").isHidden());
  await page.keyboard.press("c");
  await page.keyboard.press("0");
  await arrives(page, { xpos: "-0.75", ypos: "0", span: "3.5", ...options });
});

test("finding a copy, a ship with its stretch, and none", async t => {
  const page = await open(t);
  await button(page, "Find").click();
  await page.getByText("period 3").waitFor();
  near(address(page).xpos, -1.754877666);

  const ships = await open(t, "#formula=burning-ship&xpos=0.5&ypos=-1.1&span=0.3&iterations=50");
  await ships.keyboard.press("f");
  await ships.getByText("A copy of period").waitFor();
  const line = String(sh("mbfind -w 400 -h 300 -F burning-ship -x 0.5 -y -1.1 -r 0.3 -n 1"));
  const { xpos, span, stretch } = address(ships);
  assert.match(line, new RegExp(`-x ${xpos} .* -r ${span} .* --stretch ${stretch} `));

  const inside = await open(t, "#xpos=-0.2&span=0.1");
  await inside.keyboard.press("f");
  await inside.getByRole("alert").getByText("no small copy").waitFor();
});

test("a preview follows the pointer; a click opens that Julia set, and J goes back", async t => {
  const page = await open(t, "#xpos=-1&ypos=0&span=2&palette=Tide");
  await button(page, "Julia").click();
  for (const [x, y, constant] of [
    [300, 200, "-0.5,-0.25"],
    [240, 120, "-0.8,0.15"],
  ]) {
    await page.mouse.move(x, y);
    await shows(page, `-w 176 -h 132 -s 2 -i 1000 -J ${constant} -p Tide`, "#preview");
  }
  await page.mouse.click(240, 120);
  await shows(page, "-J -0.8,0.15 -p Tide");
  assert.ok(await page.locator("#inset").isHidden());
  await page.keyboard.press("j");
  await arrives(page, { xpos: "-1", ypos: "0", span: "2", palette: "Tide" });
});

test("on a phone all fits, a pinch zooms, and the Julia preview is of the middle", async t => {
  const page = await open(t, "#xpos=-0.75&ypos=0&span=4", PHONE);
  const touch = await page.context().newCDPSession(page);
  const fingers = (type, ...xs) =>
    touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: xs.map((x, id) => ({ x, y: 320, id })),
    });
  await fingers("touchStart", 140, 220);
  await fingers("touchMove", 100, 260);
  await fingers("touchEnd");
  await eventually(() => near(address(page).span, 2));
  const { xpos } = address(page);
  near(xpos, -0.75);

  await page.locator("#julia").tap();
  await button(page, "Open this Julia set").tap();
  await eventually(() => assert.equal(address(page).julia, `${xpos},0`));

  await button(page, "Controls").tap();
  for (const tab of ["Save", "Place", "Look", "Palette"]) {
    await radio(page, tab).tap();
    const controls = await page.locator(":is(button, input, select):visible").all();
    assert.ok(controls.length > 0, `${tab} shows no control`);
    for (const control of controls) {
      const { x, width } = await control.boundingBox();
      assert.ok(x >= 0 && x + width <= 360, `something sticks out of ${tab}`);
    }
  }
  await radio(page, "Tide").tap();
  await eventually(() => assert.equal(address(page).palette, "Tide"));

  await page.setViewportSize({ width: 640, height: 360 });
  await shows(page, `-w 320 -h 360 -r ${address(page).span} -J ${xpos},0 -p Tide`);
});
