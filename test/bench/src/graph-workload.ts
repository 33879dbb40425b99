export type Entity = Record<string, unknown> & { type: string; submitter_id: string };

export const ENTITIES_PER_TRANSACTION = 10_000;

function child(type: string, link: string, parent: Entity, properties: object): Entity {
  const { submitter_id: name } = parent;
  return {
    type,
    submitter_id: `${name}-${type.slice(0, 2)}`,
    [link]: { submitter_id: name },
    ...properties,
  };
}

function caseAndSample(code: string, index: number): [Entity, Entity] {
  const subject = { type: 'case', submitter_id: caseName(index), projects: { code }, ...CASE };
  return [
    subject,
    child('sample', 'cases', subject, { ...SAMPLE, days_to_collection: index % 900 }),
  ];
}

export function caseName(index: number): string {
  return `SYN-${String(index).padStart(7, '0')}`;
}

export const CASE = {
  disease_type: 'Adenomas and Adenocarcinomas',
  primary_site: 'Bronchus and lung',
};
const SAMPLE = {
  preservation_method: 'Frozen',
  specimen_type: 'Solid Tissue',
  tissue_type: 'Tumor',
  tumor_descriptor: 'Primary',
};

/** A synthetic case, sample, aliquot and read group, valid under GDC 3.0.3. */
export function sequencedCase(code: string, index: number): Entity[] {
  const [subject, sample] = caseAndSample(code, index);
  const aliquot = child('aliquot', 'samples', sample, {
    concentration: (index % 100) / 100,
    amount: 10,
  });
  const readGroup = child('read_group', 'aliquots', aliquot, {
    experiment_name: 'Resequencing',
    sequencing_center: 'SYN',
    platform: 'Illumina',
    library_selection: 'Hybrid Selection',
    library_strategy: 'WXS',
    library_name: `library-${index}`,
    is_paired_end: true,
    read_length: 150,
    read_group_name: `lane-${index}`,
    target_capture_kit: 'Unknown',
  });
  return [subject, sample, aliquot, readGroup];
}

/** A synthetic case with one of each level that the biospecimen-tree query reads. */
export function biospecimenTree(code: string, index: number): Entity[] {
  const [subject, sample] = caseAndSample(code, index);
  const portion = child('portion', 'samples', sample, { weight: index % 50 });
  const analyte = child('analyte', 'portions', portion, { analyte_type: 'DNA' });
  return [subject, sample, portion, analyte, child('aliquot', 'analytes', analyte, { amount: 10 })];
}

export function* transactions(
  total: number,
  code: string,
  tree: (code: string, index: number) => Entity[],
): Generator<Entity[]> {
  const trees = ENTITIES_PER_TRANSACTION / tree(code, 0).length;
  for (let number = 0; number < Math.ceil(total / ENTITIES_PER_TRANSACTION); number++)
    yield Array.from({ length: trees }, (_, offset) => tree(code, number * trees + offset)).flat();
}

/** As COPY text of `(project, key, jsonb)`, in key order. */
export function entityFloorRows(entities: Entity[]): Buffer {
  return Buffer.from(
    entities.map((each) => `1\t${each.submitter_id}\t${JSON.stringify(each)}\n`).join(''),
  );
}
