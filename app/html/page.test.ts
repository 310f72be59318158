// The pages in a real browser. It is found on the PATH, and without one these tests are skipped.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BIN, nullcone, scratch } from '../testing/cli.js';

const file = scratch();
const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
const HOSTILE = '<script>document.title="run"</script><img src=x onerror="document.title=1">';

describe.skipIf(!executablePath)('in Chromium', { tags: 'slow' }, () => {
  let browser;

  beforeAll(async () => {
    const claims = [
      { id: HOSTILE, equation: 'diff(x^5,x) = 5*x^3', note: HOSTILE },
      { id: 'long', equation: `${'x^2/2 + '.repeat(60)}0 = 30*x^2` },
    ];
    await nullcone([
      'check',
      file('claims.json', { title: HOSTILE, coordinates: ['x'], metric: 'dx^2', claims }),
      '--html',
      file('check.html'),
    ]);
    const declining = `process.stdin.on('data', (line) => console.log(JSON.stringify({ id: JSON.parse(line).id, error: ${JSON.stringify(HOSTILE)} })))`;
    await nullcone([
      'gate',
      '--task',
      'forward',
      '--runs',
      '1',
      '--save',
      file('case.json'),
      '--html',
      file('declined.html'),
      '--',
      process.execPath,
      '-e',
      declining,
    ]);
    await nullcone([
      'gate',
      '--task',
      'evolve',
      '--runs',
      '4',
      '--html',
      file('gate.html'),
      '--',
      process.execPath,
      BIN,
      'serve',
    ]);
    browser = await chromium.launch({
      executablePath,
      args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
    });
  }, 120_000);
  afterAll(() => browser?.close());

  describe.each([360, 1280])('at a width of %i', (width) => {
    it.each(['check', 'declined', 'gate'])(
      'the %s page stands alone, fits, and keeps text as text',
      async (name) => {
        const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
        const requests = [];
        page.on('request', (request) => requests.push(request.url()));
        await page.goto(pathToFileURL(file(`${name}.html`)).href);
        expect(requests.filter((url) => !url.startsWith('data:'))).toHaveLength(1);
        expect(await page.title()).toMatch(/^nullcone /);
        expect(await page.locator('script, img').count()).toBe(0);
        expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
        if (name === 'gate') expect(await page.locator('svg circle').count()).toBeGreaterThan(10);
        else expect(await page.innerText('body')).toContain('<script>document.title=');
        if (name !== 'check') return;
        // The metric, the two claims and one correction.
        expect(await page.locator('.katex').count()).toBe(4);
        expect(
          await page.evaluate(
            `document.fonts.ready.then((fonts) => [...fonts].some((font) => font.status === 'loaded'))`,
          ),
        ).toBe(true);
      },
    );
  });
});
