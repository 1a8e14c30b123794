// Does a chapter in Firefox, and prints what the page says. Puppeteer needs no separate driver.
const { readFileSync, writeFileSync } = require("node:fs");
const puppeteer = require("puppeteer-core");

async function main({ executablePath, address, proxy, answers, notebook, patience }) {
  // Firefox's own background requests go to a proxy that refuses them.
  const extraPrefsFirefox = { "network.proxy.type": 1 };
  extraPrefsFirefox["javascript.options.wasm_optimizingjit"] = false; // the test ends before that can pay
  for (const kind of ["http", "ssl"]) {
    Object.assign(extraPrefsFirefox, { [`network.proxy.${kind}`]: "127.0.0.1", [`network.proxy.${kind}_port`]: proxy });
  }
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox, timeout: patience });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(patience);
    await page.goto(address);
    const press = (label, within = "") => page.$eval(`${within} ::-p-text(${label})`, (button) => button.click());
    const text = async (selector) => (await page.waitForSelector(selector)).evaluate((found) => found.innerText);
    const verdicts = [];
    for (const [id, code] of Object.entries(answers)) {
      const box = `[data-exercise="${id}"]`;
      await page.$eval(`${box} textarea`, (input, code) => {
        input.focus();
        input.select();
        document.execCommand("insertText", false, code);
      }, code);
      await press("Check", `${box} .hazen-bar`);
      verdicts.push(await text(`${box} .hazen-result .hazen-check`));
    }
    await press("Put it together", ".hazen-bar");
    verdicts.push(await text(".hazen-exercise:not([data-exercise]) .hazen-result .hazen-check"));

    const saved = await page.$eval(".btn-download-source-button", async (link) => {
      link.dispatchEvent(new Event("contextmenu"));
      return (await fetch(link.href)).text();
    });
    writeFileSync(notebook, saved);
    await press("Clear this computer", ".hazen-summary");
    await press("Delete my answers", ".hazen-dialog");
    await page.waitForSelector("::-p-text(No answer of yours)");
    const cleared = await text(".hazen-summary strong");
    await (await page.$(".hazen-summary input")).uploadFile(notebook);
    await page.waitForSelector(".hazen-summary ::-p-text(Loaded)");
    console.log(JSON.stringify({ verdicts, cleared, loaded: await text(".hazen-summary strong") }));
  } finally {
    await browser.close();
  }
}

main(JSON.parse(readFileSync(0, "utf-8")));
