import { webkit } from 'playwright';

/** For systems without WebKitGTK, such as macOS. Tests that need a hidden page fail here. */
export async function startPlaywrightWebKit({ args }) {
  const browser = await webkit.launch({
    args,
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  const page = await (await browser.newContext()).newPage();

  return {
    navigate: (url) => page.goto(url),
    run: (expression) => page.evaluate(expression),
    hide() {
      throw new Error(
        "Playwright's WebKit cannot hide a page. This test needs WebKitGTK, on Linux; " +
          'ENGINES=chromium,firefox leaves WebKit out.',
      );
    },
    show: () => page.bringToFront(),
    clickAt: (x, y) => page.mouse.click(x, y),
    press: (keys) => page.keyboard.press(keys.join('+')),
    async openOtherTab(url) {
      const other = await page.context().newPage();
      await other.goto(url);
      return { show: () => other.bringToFront(), close: () => other.close() };
    },
    nextDialog: () => page.waitForEvent('dialog'),
    openPlaywrightPage: () => ({ page, close() {} }),
    close: () => browser.close(),
  };
}
