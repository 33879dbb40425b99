import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { findingsOf, upload } from '../support/uploads.js';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const read = (name) => readFileSync(join(root, 'gdc-search/maf', name));

test('the TCGA-LAML MAF is committed as it is, with each row under its case', async () => {
  const settings = await isolatedSettings();
  const site = await launch('embedded', settings);
  try {
    const tenant = await GdcTenant.create(await Client.signIn(site.admin));
    const names = read('tcga_laml_annot.tsv')
      .toString()
      .match(/^TCGA\S+/gm)!;
    await tenant.write(...names.map((name) => tenant.aCase(name)));
    const ended = await upload(tenant, read('tcga_laml.maf.gz'), 'name=tcga_laml.maf.gz');
    expect(await findingsOf(tenant, ended)).toEqual([]);
    await tenant.commit();

    const records = await tenant.all(`${tenant.path}/records?type=mutation&limit=1000`);
    const casesWith = (gene?) =>
      new Set(
        records
          .filter(({ properties }) => !gene || properties.symbol === gene)
          .map(({ properties }) => properties.cases[0].id),
      ).size;
    expect([records.length, casesWith()]).toEqual([2207, 193]);
    // With silent and non-coding variants, as the file has them.
    expect(['FLT3', 'DNMT3A', 'NPM1', 'IDH2'].map(casesWith)).toEqual([52, 48, 33, 20]);
  } finally {
    await site.stop();
    removeData(settings);
  }
});
