import { hash } from 'node:crypto';

// Made-up cases for the demo. The genes are real, and the variants in them are not.

type Row = Record<string, string | number>;

const CASES = 120;
const DAYS_FOLLOWED = 2500;
const BASES = 'ACGT';
const AMINO_ACIDS = 'ACDEFGHIKLMNPQRSTVWY';

const DISEASES = [
  { site: 'Bronchus and lung', diagnosis: 'Adenocarcinoma, NOS' },
  { site: 'Colon', diagnosis: 'Adenocarcinoma, NOS' },
  { site: 'Breast', diagnosis: 'Infiltrating duct carcinoma, NOS' },
];

/** Each with a place inside it, and the percentage of cases in which it is mutated. */
const GENES = [
  ['TP53', 'ENSG00000141510', 'chr17', 7_673_000, 45],
  ['KRAS', 'ENSG00000133703', 'chr12', 25_225_000, 30],
  ['PIK3CA', 'ENSG00000121879', 'chr3', 179_200_000, 28],
  ['APC', 'ENSG00000134982', 'chr5', 112_838_000, 25],
  ['EGFR', 'ENSG00000146648', 'chr7', 55_180_000, 18],
  ['PTEN', 'ENSG00000171862', 'chr10', 87_930_000, 15],
  ['BRAF', 'ENSG00000157764', 'chr7', 140_750_000, 12],
  ['IDH1', 'ENSG00000138413', 'chr2', 208_245_000, 8],
] as const;

/** The tables of the project with this code, by file name. They are the same every time. */
export function syntheticGenomics(code: string): Record<string, string> {
  const files: Record<string, Row[]> = {};
  for (let number = 1; number <= CASES; number++) {
    const id = `SYN-${String(number).padStart(3, '0')}`;
    const mutations = GENES.flatMap((gene) => mutationsIn(gene, id));
    // So that the survival curves have something to show.
    const isAggressive = mutations.some(({ Hugo_Symbol }) => Hugo_Symbol === 'TP53');
    const tables = { ...recordsOf(id, code, isAggressive), 'somatic.maf': mutations };
    for (const [file, rows] of Object.entries(tables)) (files[file] ??= []).push(...rows);
  }
  return Object.fromEntries(Object.entries(files).map(([file, rows]) => [file, tsv(rows)]));
}

function recordsOf(id: string, code: string, isAggressive: boolean): Record<string, Row[]> {
  const { site, diagnosis } = DISEASES[draw(`${id} disease`, DISEASES.length)]!;
  const chance = (1 + draw(`${id} death`, 1000)) / 1000;
  const death = 1 + Math.round(-Math.log(chance) * (isAggressive ? 800 : 2400));
  const lastSeen = 200 + draw(`${id} follow-up`, DAYS_FOLLOWED);
  const isDead = death <= lastSeen;
  const child = (suffix: string, more: Row): Row => ({
    submitter_id: `${id}-${suffix}`,
    'cases.submitter_id': id,
    ...more,
  });
  return {
    'case.tsv': [{ submitter_id: id, 'projects.code': code, primary_site: site }],
    'demographic.tsv': [
      child('demographic', {
        gender: site === 'Breast' || draw(`${id} gender`, 2) ? 'female' : 'male',
        vital_status: isDead ? 'Dead' : 'Alive',
        days_to_death: isDead ? death : '',
      }),
    ],
    'diagnosis.tsv': [
      child('diagnosis', {
        primary_diagnosis: diagnosis,
        age_at_diagnosis: 13_000 + draw(`${id} age`, 17_000),
        tumor_grade: `G${1 + draw(`${id} grade`, 3)}`,
        days_to_last_follow_up: Math.min(death, lastSeen),
      }),
    ],
    'sample.tsv': [
      child('T', { sample_type: 'Primary Tumor', tissue_type: 'Tumor' }),
      child('N', { sample_type: 'Blood Derived Normal', tissue_type: 'Normal' }),
    ],
    'clinical_supplement.tsv': [
      child('supplement', {
        file_name: `${id}.clinical.tsv`,
        file_size: 2000 + draw(`${id} size`, 60_000),
        md5sum: hash('sha256', id).slice(0, 32),
        data_category: 'Clinical',
        data_type: 'Clinical Supplement',
        data_format: 'TSV',
      }),
    ],
  };
}

function mutationsIn(
  [symbol, gene, chromosome, start, percent]: (typeof GENES)[number],
  id: string,
): Row[] {
  if (draw(`${id} ${symbol}`, 100) >= percent) return [];
  // A few variants of each gene recur, as hot spots do.
  const spot = draw(`${id} ${symbol} spot`, 1 + draw(`${id} ${symbol} spread`, 12));
  const codon = 10 + 13 * spot + draw(`${symbol} ${spot}`, 13);
  const isStop = spot % 4 === 3;
  const depth = 60 + draw(`${id} ${symbol} depth`, 140);
  const altered = 10 + draw(`${id} ${symbol} reads`, 40);
  const row = {
    Hugo_Symbol: symbol,
    Gene: gene,
    NCBI_Build: 'GRCh38',
    Chromosome: chromosome,
    Start_Position: start + 3 * codon,
    Reference_Allele: BASES[codon % 4]!,
    Tumor_Seq_Allele2: BASES[(codon + 1) % 4]!,
    Tumor_Sample_Barcode: `${id}-T`,
    Matched_Norm_Sample_Barcode: `${id}-N`,
    BIOTYPE: 'protein_coding',
    CANONICAL: 'YES',
    Consequence: isStop ? 'stop_gained' : 'missense_variant',
    HGVSp_Short: `p.${AMINO_ACIDS[codon % 20]}${codon}${isStop ? '*' : AMINO_ACIDS[(codon + 7) % 20]}`,
    IMPACT: isStop ? 'HIGH' : 'MODERATE',
    t_depth: depth,
    t_ref_count: depth - altered,
    t_alt_count: altered,
  };
  return [row];
}

/** A number below `range` that depends only on the label. */
function draw(label: string, range: number): number {
  return parseInt(hash('sha256', label).slice(0, 8), 16) % range;
}

function tsv(rows: Row[]): string {
  const lines = [Object.keys(rows[0]!), ...rows.map((row) => Object.values(row))];
  return lines.map((cells) => `${cells.join('\t')}\n`).join('');
}
