import { buildNamed } from '../maf/variant.js';

const CHROMOSOMES = [...Array.from({ length: 22 }, (_, index) => String(index + 1)), 'X', 'Y', 'M'];

// UCSC's hg18 and hg19 have a mitochondrion that is two bases longer than the other builds'.
// prettier-ignore
const LENGTHS = {
  hg18: [
    247249719, 242951149, 199501827, 191273063, 180857866, 170899992, 158821424, 146274826,
    140273252, 135374737, 134452384, 132349534, 114142980, 106368585, 100338915, 88827254,
    78774742, 76117153, 63811651, 62435964, 46944323, 49691432, 154913754, 57772954, 16571,
  ],
  hg19: [
    249250621, 243199373, 198022430, 191154276, 180915260, 171115067, 159138663, 146364022,
    141213431, 135534747, 135006516, 133851895, 115169878, 107349540, 102531392, 90354753,
    81195210, 78077248, 59128983, 63025520, 48129895, 51304566, 155270560, 59373566, 16571,
  ],
  GRCh38: [
    248956422, 242193529, 198295559, 190214555, 181538259, 170805979, 159345973, 145138636,
    138394717, 133797422, 135086622, 133275309, 114364328, 107043718, 101991189, 90338345,
    83257441, 80373285, 58617616, 64444167, 46709983, 50818468, 156040895, 57227415, 16569,
  ],
};

export type GenomeBuild = keyof typeof LENGTHS;
export const GENOME_BUILDS = Object.keys(LENGTHS) as GenomeBuild[];

/** Unplaced, alternative and patch sequences, as UCSC, GenBank and Ensembl name them. */
const SCAFFOLD =
  /^(chr(Un|[XYM]|[1-9]|1\d|2[0-2])_[\w.]{1,40}|(GL|KI|JH|KB|K[NQVZ]|M[LU])\d{6}\.\d|chrEBV)$/;

/** Takes any usual name, such as hg38 or GRCh37. */
export function genomeBuildNamed(name: string): GenomeBuild | undefined {
  return GENOME_BUILDS.find((build) => buildNamed(build) === buildNamed(name));
}

/** With or without `chr`. Undefined for an unknown name, and Infinity for a scaffold. */
export function chromosomeLength(build: GenomeBuild, name: string): number | undefined {
  const plain = name.replace(/^chr/, '');
  const length = LENGTHS[build][CHROMOSOMES.indexOf(plain === 'MT' ? 'M' : plain)];
  return length ?? (SCAFFOLD.test(name) ? Infinity : undefined);
}
