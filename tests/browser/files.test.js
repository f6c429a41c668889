// Bringing views in, and taking them away.

const assert = require("node:assert/strict");
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { after, test } = require("node:test");
const { open, eventually, sh, radio, button, paste } = require("./session.js");
const { address, arrives, near, shows } = require("./session.js");

const folder = mkdtempSync(`${tmpdir()}/explorer-`);
after(() => rmSync(folder, { recursive: true }));

const PAR = `Valley { type=mandel corners=-0.8/-0.7/0.05/0.125 maxiter=200 }
Other { type=lambda corners=0/1/0/1 }
Tip { type=mandel corners=-2/-1.6/-0.15/0.15 maxiter=100 }
`;

// As from a file manager.
async function drop(page, name, contents) {
  writeFileSync(`${folder}/${name}`, contents);
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [`${folder}/${name}`], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await browser.send("Input.dispatchDragEvent", { type, x: 200, y: 100, data });
}

async function download(page) {
  const arrival = page.waitForEvent("download");
  await button(page, "Download").click();
  return readFileSync(await (await arrival).path());
}

async function copied(page, name) {
  await button(page, name).click();
  await page.getByText("is copied").waitFor();
  return page.evaluate("navigator.clipboard.readText()");
}

test("a view line, a command or an address is pasted anywhere, or typed", async t => {
  const page = await open(t, "#palette=Tide");
  await paste(page, "--center -1.762-0.028i -z 30 -F burning-ship -i 99  # a ship\n");
  await shows(page, "-x -1.762 -y -0.028 -z 30 -F burning-ship -i 99 -p Tide");
  await paste(page, "$ mbcompute -x -1 -r 1 |\n  mbcolor -p Ember \\\n --reverse | mbencode >a");
  await shows(page, "-x -1 -r 1 -p Ember --reverse");
  await paste(page, `${page.url().split("#")[0]}#xpos=0&ypos=1&span=2`);
  await shows(page, "-x 0 -y 1 -r 2");

  await radio(page, "Place").click();
  await page.getByLabel("A view line").fill("-w 100 -h 150 -x 0 -y 0 -r 1");
  await page.keyboard.press("Enter");
  await arrives(page, { xpos: "0", ypos: "0", span: "2" });
  await page.getByLabel("A view line").fill("--spam 1");
  await page.keyboard.press("Enter");
  await page.getByRole("alert").getByText("--span").waitFor();
});

test("a dropped picture comes back with its colours, or without if they were a file", async t => {
  const page = await open(t);
  const options = "-x -0.16 -y 1.035 -r 0.06 --rotate 20 -i 300";
  await drop(page, "saved.png", sh(`mbrender -w 40 ${options} --look ink --density 2 -o -`));
  await shows(page, `${options} --look ink --density 2`);
  assert.ok(await page.locator("#drop").isHidden());

  // Release 1.1.0 stored only the name of a palette file.
  const named = "mbcolor -p Tide | sed '/^#/s,Tide,./own.map,' | mbencode";
  await drop(page, "own.png", sh(`mbcompute -w 40 -x 0 -y 1 -r 2 -i 9 | ${named}`));
  await page.getByText("Its colours were left out").waitFor();
  const colors = { look: "ink", density: "2" };
  await arrives(page, { xpos: "0", ypos: "1", span: "2", iterations: "9", ...colors });
});

test("a location file is dropped, chosen or pasted, and its other views are listed", async t => {
  const page = await open(t);
  await drop(page, "places.par", PAR);
  await page.getByText(/2 views.* Left out: .*lambda/).waitFor();
  await shows(page, "-x -0.75 -y 0.0875 -r 0.1 -i 200");
  await radio(page, "Place").click();
  await page.getByLabel("Views in the file").selectOption({ label: "2. Tip" });
  await arrives(page, { xpos: "-1.8", ypos: "0", span: "0.4", iterations: "100" });

  writeFileSync(`${folder}/views`, "# mine\n-x 0 -y 1 -r 2\n");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Open a location").click(),
  ]);
  await chooser.setFiles(`${folder}/views`);
  await arrives(page, { xpos: "0", ypos: "1", span: "2" });

  await paste(page, "Re: -1.25\r\nIm: 0.125\r\nZoom: 3\r\nIterations: 900000000\r\n");
  await page.getByText("so the limit is automatic").waitFor();
  await eventually(() => assert.equal(address(page).xpos, "-1.25"));
  assert.ok((address(page).span * 300) / 400 > 4 / 3 - 1e-5, "its height is 4 / Zoom");
  assert.equal(address(page).iterations, undefined);
});

test("a file that is no location, or is too large, is named and changes nothing", async t => {
  const page = await open(t, "#xpos=0&ypos=1&span=2");
  await drop(page, "notes.txt", "Nothing here.\n");
  await page.getByRole("alert").getByText("notes.txt: no location in it").waitFor();
  await drop(page, "large.png", Buffer.alloc(2 ** 20 + 1));
  await page.getByRole("alert").getByText(/large.png: .* limit of 1 MiB/).waitFor();
  assert.deepEqual(address(page), { xpos: "0", ypos: "1", span: "2" });
});

test("a download has the window's shape, or shows more; the pipeline makes the same", async t => {
  const page = await open(t, "#span=1&palette=Tide", { viewport: { width: 720, height: 400 } });
  await radio(page, "Save").click();
  assert.match(await copied(page, "Copy the shell"), / -w 1920 -h 1920 /);
  for (const [width, height, options] of [
    ["120", "", "-w 120 -h 120 -r 1"],
    ["", "90", "-w 90 -h 90 -r 1"],
    ["300", "100", "-w 300 -h 100 -r 3"],
    ["100", "300", "-w 100 -h 300 -r 1"],
  ]) {
    await page.getByLabel("Width").fill(width);
    await page.getByLabel("Height").fill(height);
    const wanted = sh(`mbrender ${options} -p Tide -s 2 -o -`);
    assert.ok((await download(page)).equals(wanted), options);
    const pipeline = await copied(page, "Copy the shell");
    assert.ok(sh(pipeline.replace("> mandelbrot.png", "")).equals(wanted), pipeline);
  }
});

test("the film's command ends on the view on show", async t => {
  const page = await open(t);
  await radio(page, "Save").click();
  await button(page, "Film this zoom").click();
  await page.getByRole("alert").getByText("zoom in first").waitFor();

  await paste(page, "-x -0.16 -y 1.035 -r 0.06 --look neon");
  await eventually(() => near(address(page).span, 0.06));
  const command = await copied(page, "Film this zoom");
  assert.match(command, /^mbrender -w 1920 -h 1080 .*--to '-x -0.16 -y 1.035 -r 0.08' --look neon/);
  assert.match(String(sh(`${command} -n`)), /^mbseq .*mbzoom.* -o zoom.mp4$/m);
});
