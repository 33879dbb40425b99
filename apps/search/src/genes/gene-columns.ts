import { NO_CHROMOSOME, bareChromosome, isDatedSymbol, wholeNumberIn } from '#gdc';
import { plainBoolean } from '#tables';

/** A cell that cannot be what its column holds. `problem` follows its text in a sentence. */
export class BadCell {
  constructor(readonly problem: string) {}
}

// As becomes of MARCH1 and SEPT2.
export const A_DATE = new BadCell('is a date. Format the column as text, and enter it again.');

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

const SYMBOL: Kind = { ...TEXT, read: (text) => (isDatedSymbol(text) ? A_DATE : text) };

const CHROMOSOME: Kind = {
  ...TEXT,
  read: (text) => bareChromosome(text) ?? new BadCell(NO_CHROMOSOME),
};

const LIST: Kind = {
  sqlType: 'VARCHAR[]',
  read: (text) => text.split(/[|,;]/).flatMap((item) => item.trim() || []),
};

const POSITION: Kind = {
  sqlType: 'BIGINT',
  read: (text) => wholeNumberIn(text) || new BadCell('is not a whole number above 0.'),
};

const STRAND: Kind = {
  sqlType: 'BIGINT',
  read: (text) => {
    const size = text.replace(/^[+\u2212-]/, '');
    if (size && wholeNumberIn(size) !== 1) return new BadCell('is not +, -, 1 or -1.');
    return /^[\u2212-]/.test(text) ? -1 : 1;
  },
};

const FLAG: Kind = {
  sqlType: 'BOOLEAN',
  read: (text) => plainBoolean(text) ?? new BadCell('is neither true nor false.'),
};

function column(name: string, kind: Kind, ...aliases: string[]): GeneColumn {
  return { name, ...kind, aliases };
}

/** Stored rows have their cells in this order, so a new column goes last. */
export const GENE_COLUMNS: GeneColumn[] = [
  { ...column('gene_id', ID, 'Gene stable ID', 'ensembl_gene_id'), required: true },
  { ...column('symbol', SYMBOL, 'Hugo_Symbol', 'HGNC symbol', 'gene_name'), required: true },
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
  column('canonical_transcript_length', POSITION),
  column('canonical_transcript_length_cds', POSITION),
  column('canonical_transcript_length_genomic', POSITION),
];
