// Takes docs/page.png from the built page, with its example open. Run it after a build: npm run picture
import { launch, PAGE_URL } from '../test/support/page.js';

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1040, height: 790 } });
await page.goto(PAGE_URL);
await page.getByRole('button', { name: 'Try the example' }).click();
await page.getByRole('button', { name: 'Save the repaired copy' }).waitFor();
await page.mouse.move(0, 0);
await page.screenshot({ path: 'docs/page.png' });
await browser.close();
