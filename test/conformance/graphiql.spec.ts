import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import type { Browser } from 'playwright-core';
import { Client } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));
if (!executablePath) throw new Error('Put chromium on the PATH.');

let settings, site, browser: Browser, lab: GdcTenant;

beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  lab = await GdcTenant.create(await Client.signIn(site.admin));
  await lab.write(lab.aCase('SYNTHETIC-0001'));
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
});

afterAll(async () => {
  await browser?.close();
  await site.stop();
  removeData(settings);
});

test.each(['/v0/submission', '/submission', '/api/v0/submission'])(
  '%s/graphiql needs no token, and may load nothing from elsewhere',
  async (prefix) => {
    const { status, headers, body } = await lab.anonymous.get(`${prefix}/graphiql`);
    expect([status, body]).toEqual([200, expect.stringContaining('<title>Accession GraphiQL')]);
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';/,
    );
    expect(headers.get('content-security-policy')).not.toMatch(/unsafe|http|\*/);
  },
);

test('a submitter enters a token, runs a query and reads the docs, all from one origin', async () => {
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  const requested: string[] = [];
  const faults: string[] = [];
  page.on('request', (request) => requested.push(request.url()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  const run = () => page.locator('.graphiql-execute-button').click();
  const result = page.locator('.result-window');

  await page.goto(`${lab.url}/submission/graphiql`);
  await run();
  await result.getByText('Send a token').waitFor();

  const token = lab.authorization!.split(' ')[1]!;
  await page.getByLabel('Token', { exact: true }).fill(token);
  await page.getByRole('button', { name: 'Use token' }).click();
  await page.getByText('Signed in.').waitFor();
  await page.locator('.graphiql-query-editor .CodeMirror').click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText('{ case { submitter_id } }');
  await run();
  await result.getByText('SYNTHETIC-0001').waitFor();

  await page.getByLabel('Show Documentation Explorer').click();
  const docs = page.locator('.graphiql-doc-explorer');
  await docs.getByRole('link', { name: 'aliquot', exact: true }).first().click();
  await docs.getByRole('link', { name: 'aliquot_quantity', exact: true }).first().waitFor();

  const origins = requested
    .filter((url) => !url.startsWith('data:'))
    .map((url) => new URL(url).origin);
  expect([...new Set(origins)]).toEqual([lab.url]);
  expect(faults).toEqual([]);
  expect(
    await page.evaluate('JSON.stringify([localStorage, sessionStorage, location.href])'),
  ).not.toContain(token);
});
