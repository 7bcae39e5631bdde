// The picture of scopes in each theme.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, rho, withPage } from "./support.ts";

after(closeBrowser);

const program = "let a = 1 in proc (b) -(a, b)";

for (const colorScheme of ["light", "dark"] as const) {
  test(`in the ${colorScheme} theme the picture has the ground of its panel, and the file is the terminal's`, () =>
    withPage({ colorScheme, hash: link({ program, view: "scopes" }) }, async (user) => {
      const picture = user.find(".panel-body img");
      await picture.evaluate((image: HTMLImageElement) => image.decode());
      const { x, y } = (await picture.boundingBox()) ?? assert.fail("it is not shown");
      const pixelAt = (left: number) => user.page.screenshot({ clip: { x: left, y: y + 8, width: 1, height: 1 } });
      assert.deepEqual(await pixelAt(x + 3), await pixelAt(x - 3));
      const { text } = await user.downloaded(() => user.click("Download as svg"));
      assert.equal(text, rho(["scopes", "--format", "svg", "-e", program]).out);
    }));
}
