import { v5 } from 'uuid';

// Synthetic BCR XML, with each element on a line of its own.

export const idOf = (barcode: string) => v5(barcode, v5.URL);

const BASE = 'http://tcga.nci/bcr/xml';

function elements(prefix: string, values: Record<string, string | undefined>) {
  return Object.entries(values)
    .filter(([, text]) => text !== undefined)
    .map(([name, text]) => `<${prefix}:${name}>${text}</${prefix}:${name}>`);
}

function file(prefix: string, namespace: string, barcode: string, inside: string[]) {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<${prefix}:tcga_bcr xmlns:${prefix}="${BASE}/${namespace}/2.7" xmlns:shared="${BASE}/shared/2.7" xmlns:clin_shared="${BASE}/clinical/shared/2.7">`,
    `<${prefix}:patient>`,
    ...elements('shared', {
      bcr_patient_barcode: barcode,
      bcr_patient_uuid: idOf(barcode).toUpperCase(),
      tissue_source_site: 'ZZ',
    }),
    ...inside,
    `</${prefix}:patient>`,
    `</${prefix}:tcga_bcr>`,
  ].join('\n');
}

/** Each sample has one portion, one analyte and one aliquot. */
export function biospecimenXml(barcode: string, samples: Record<string, any>[] = [{}]) {
  const part = (type: string, name: string, values, inside: string[] = []) => [
    `<bio:${type}>`,
    ...elements('bio', {
      [`bcr_${type}_barcode`]: name,
      [`bcr_${type}_uuid`]: idOf(name),
      ...values,
    }),
    ...inside,
    `</bio:${type}>`,
  ];
  const parts = samples.flatMap((values, index) => {
    const name = `${barcode}-${index}`;
    const aliquot = part('aliquot', `${name}-11D-A`, { center_id: '07' });
    const analyte = part('analyte', `${name}-11D`, { analyte_type: 'DNA' }, aliquot);
    const created = { day_of_creation: '29', month_of_creation: '02', year_of_creation: '2012' };
    const portion = part('portion', `${name}-11`, created, analyte);
    return part('sample', name, { sample_type: 'Primary Tumor', ...values }, portion);
  });
  return file('bio', 'biospecimen', barcode, parts);
}

export function clinicalXml(barcode: string, values = {}, followUps: Record<string, any>[] = []) {
  return file('luad', 'clinical/luad', barcode, [
    ...elements('shared', { gender: 'FEMALE', histological_type: 'Lung Adenocarcinoma' }),
    ...elements('clin_shared', { days_to_birth: '-20000', vital_status: 'Alive', ...values }),
    ...followUps.flatMap((each) => [
      '<luad:follow_up>',
      ...elements('clin_shared', each),
      '</luad:follow_up>',
    ]),
  ]);
}

export function lineOf(xml: string, text: string) {
  return xml.slice(0, xml.indexOf(text)).split('\n').length;
}

export function putXml(tenant, kind: string, xml: string | Buffer, more = '', headers = {}) {
  return tenant.send('PUT', `${tenant.gdc}/xml/${kind}/bcr${more}`, xml, {
    'content-type': 'application/xml',
    ...headers,
  });
}
