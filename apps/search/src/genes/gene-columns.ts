/** A cell that cannot be what its column holds. `problem` follows its text in a sentence. */
export class BadCell {
  constructor(readonly problem: string) {}
}

export interface GeneColumn {
  name: string;
  sqlType: string;
  read: (text: string) => unknown;
  /** What Ensembl's BioMart, GENCODE and the HGNC call it. */
  aliases: string[];
  required?: true;
}

type Kind = Pick<GeneColumn, 'sqlType' | 'read'>;

const TEXT: Kind = { sqlType: 'VARCHAR', read: (text) => text };

/** An Ensembl id loses its version, as it does in a MAF. */
const ID: Kind = { ...TEXT, read: (text) => text.replace(/^(ENS[A-Z]+\d+)\.\d+/, '$1') };

const CHROMOSOME: Kind = { ...TEXT, read: (text) => text.replace(/^chr(?=.)/i, '') };

const LIST: Kind = {
  sqlType: 'VARCHAR[]',
  read: (text) => text.split(/[|,;]/).flatMap((item) => item.trim() || []),
};

const POSITION: Kind = {
  sqlType: 'BIGINT',
  read: (text) =>
    /^[1-9]\d{0,14}$/.test(text) ? Number(text) : new BadCell('is not a whole number above 0.'),
};

const STRAND: Kind = {
  sqlType: 'BIGINT',
  read: (text) =>
    /^([+-]1?|1)$/.test(text) ? (text[0] === '-' ? -1 : 1) : new BadCell('is not +, -, 1 or -1.'),
};

const FLAG: Kind = {
  sqlType: 'BOOLEAN',
  read: (text) =>
    /^(true|yes|1)$/i.test(text) ||
    (/^(false|no|0)$/i.test(text) ? false : new BadCell('is neither true nor false.')),
};

function column(name: string, kind: Kind, ...aliases: string[]): GeneColumn {
  return { name, ...kind, aliases };
}

/** Stored rows have their cells in this order, so a new column goes last. */
export const GENE_COLUMNS: GeneColumn[] = [
  { ...column('gene_id', ID, 'Gene stable ID', 'ensembl_gene_id'), required: true },
  { ...column('symbol', TEXT, 'Hugo_Symbol', 'HGNC symbol', 'gene_name'), required: true },
  column('name', TEXT, 'Approved name'),
  column('biotype', TEXT, 'gene_type', 'gene_biotype'),
  column('gene_chromosome', CHROMOSOME, 'chromosome', 'Chromosome/scaffold name', 'seqname'),
  column('gene_start', POSITION, 'start', 'Gene start (bp)'),
  column('gene_end', POSITION, 'end', 'Gene end (bp)'),
  column('gene_strand', STRAND, 'strand'),
  column('cytoband', LIST, 'Karyotype band', 'location'),
  column('synonyms', LIST, 'alias_symbol'),
  column('is_cancer_gene_census', FLAG),
  column('canonical_transcript_id', ID),
  column('description', TEXT, 'Gene description'),
];
