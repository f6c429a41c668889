// The looks, the colours and the formula.

const assert = require("node:assert/strict");
const { test } = require("node:test");
const { open, settle, sh, radio, paste } = require("./session.js");
const { address, arrives, shows } = require("./session.js");

const PLACE = "xpos=-0.16&ypos=1.035&span=0.06";
const OPTIONS = "-x -0.16 -y 1.035 -r 0.06";

test("every look has a thumbnail of the view on show, and a click makes it the look", async t => {
  const page = await open(t, `#${PLACE}&palette=Tide&density=3`);
  const thumbnailShows = (look, options) =>
    shows(page, `-w 92 -h 69 ${options}`, `.card:has([value=${look}]) canvas`);
  const looks = String(sh("mbcolor --look list")).match(/^\w+/gm);
  assert.ok(looks.length > 1);
  for (const look of looks) await thumbnailShows(look, `${OPTIONS} --look ${look}`);
  await page.keyboard.press("+");
  await thumbnailShows("none", `${OPTIONS} -r 0.03`);
  await radio(page, "neon").click();
  await shows(page, `${OPTIONS} -r 0.03 --look neon`);
});

test("the sliders adjust a look, and show where it has them", async t => {
  const page = await open(t, `#${PLACE}&look=pearl`);
  const density = /^pearl.* --density (\S+)/m.exec(String(sh("mbcolor --look list")))[1];
  assert.equal(await page.locator("#density-value").textContent(), density);
  for (const [name, value] of Object.entries({ Density: "2", Offset: "0.25", Light: "45" }))
    await page.getByRole("slider", { name }).fill(value);
  await shows(page, `${OPTIONS} --look pearl --density 4 --offset 0.25 --light 45`);

  await radio(page, "none").click();
  await page.getByRole("slider", { name: "Light" }).fill("90");
  await shows(page, `${OPTIONS} --relief 0.8 --light 90`);
  await page.getByRole("slider", { name: "Relief" }).fill("0");
  await shows(page, `${OPTIONS} --relief 0`);
});

test("palette, method and limit change the picture, and Back and Forward follow", async t => {
  const page = await open(t);
  await radio(page, "Palette").click();
  await radio(page, "Ember").click();
  await page.getByLabel("Method").selectOption("escape");
  await page.getByLabel("Reverse").check();
  await radio(page, "Place").click();
  await page.getByLabel("Iteration limit").fill("50");
  await page.keyboard.press("Enter");
  await shows(page, "-p Ember -m escape --reverse -i 50");
  for (let i = 0; i < 3; i++) await page.goBack();
  await shows(page, "-p Ember");
  assert.equal(await page.getByLabel("Method").inputValue(), "smooth");
  await page.goForward();
  await shows(page, "-p Ember -m escape");
});

test("a palette is typed or pasted as colours", async t => {
  const page = await open(t);
  await radio(page, "Palette").click();
  await page.getByLabel("Your own colours").fill("navy, #f80 white");
  await page.keyboard.press("Enter");
  await shows(page, "-p navy,ff8800,white");
  await paste(page, "#264653\r\n#e9c46a\r\n#e76f51\r\n");
  await shows(page, "-p 264653,e9c46a,e76f51");
  await paste(page, "#000 #ggg");
  await page.getByRole("alert").getByText("ggg").waitFor();
});

test("a formula and a power show their whole set, and a hybrid is listed", async t => {
  const page = await open(t, `#${PLACE}&palette=Tide&iterations=60`);
  await radio(page, "Place").click();
  await page.getByLabel("Formula").selectOption("burning-ship");
  await shows(page, "-F burning-ship -p Tide -i 60");
  await page.getByLabel("Power").selectOption("3");
  await shows(page, "-F burning-ship:3 -p Tide -i 60");

  const hybrid = await open(t, "#formula=celtic,tricorn&power=3&axis=down&iterations=60");
  await shows(hybrid, "-F celtic:3,tricorn:3 --axis down -i 60");
  assert.equal(await hybrid.getByLabel("Formula").inputValue(), "celtic:3,tricorn:3");
});

test("rotation turns the picture, and leaves a stretch where it lies on the plane", async t => {
  const page = await open(t, `#${PLACE}&stretch=2,10`);
  await radio(page, "Place").click();
  await page.getByRole("slider", { name: "Rotation" }).fill("90");
  await arrives(page, { ...address(page), rotate: "90", stretch: "2,-80" });
  await shows(page, `${OPTIONS} --rotate 90 --stretch 2,-80`);
  const square = `mbrender -w 60 -h 60 ${OPTIONS} -m mask -i 30 -o -`;
  assert.deepEqual(
    sh(`${square} --rotate 90 --stretch 2,-80 | pngtopam -alpha`),
    sh(`${square} --stretch 2,10 | pngtopam -alpha | pamflip -cw`),
  );
});

test("errors show as text, and go when they are mended", async t => {
  const page = await open(t, "#palette=<b>x</b>");
  assert.match(await page.getByRole("alert").textContent(), /no built-in palette '<b>x<\/b>'/);
  await radio(page, "Palette").click();
  await radio(page, "Dusk").click();
  await settle(page);
  assert.ok(await page.locator("#error").isHidden());
  for (const [hash, cause] of [
    ["#span=wide", /not a number/],
    ["#formula=burning-shop", /burning-ship/],
    [`#${PLACE}&stretch=0`, /stretch/],
  ])
    assert.match(await (await open(t, hash)).getByRole("alert").textContent(), cause);
});
