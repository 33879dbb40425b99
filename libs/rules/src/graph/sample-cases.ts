import type { RecordReference } from '#contracts';
import { CASE_TYPE } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '../quote.js';
import type { SampleMarks } from './draft.js';
import type { Entry, Setting } from './entry.js';
import type { Named } from './identify.js';
import type { RecordIndex } from './record-index.js';
import { readAncestors, relatedCases } from './related-cases.js';
import { keyText } from './unique-keys.js';

const BARCODED_TYPES = [CASE_TYPE, 'sample', 'aliquot'];
const TCGA_CASE = /^TCGA-\w{2}-\w{4}(?=-)/;

/** The case that a sample is from, or why there is none. */
export type CaseFinder = (sample: SampleMarks) => RecordReference | string;

/** The key texts of the records that a barcode may name. The last is used only if no other is. */
export function barcodeKeys(barcode: string, dictionary: Dictionary): string[] {
  const names = BARCODED_TYPES.map((type) => [type, barcode] as const);
  return [...names, [CASE_TYPE, TCGA_CASE.exec(barcode)?.[0] ?? barcode] as const].map(
    ([type, submitter_id]) => keyText(dictionary, type, { submitter_id }),
  );
}

/** Call once the transaction's own samples and aliquots are linked. */
export async function caseFinder(
  entries: Entry[],
  stored: RecordIndex,
  named: Named,
  setting: Setting,
): Promise<CaseFinder> {
  const { dictionary } = setting;
  const ancestors = await readAncestors(stored, setting);
  const ids = [...stored.byId.keys(), ...named.byId.keys()];
  const { cases, ofEntries } = relatedCases(entries, stored, ancestors, dictionary, ids);
  const above = new Map(ids.map((id, index) => [id, ofEntries[index]!]));

  const casesOf = (id: string | undefined): string[] => {
    if (!id) return [];
    const type = stored.byId.get(id)?.type ?? named.byId.get(id)?.draft.type;
    return type === CASE_TYPE ? [id] : (above.get(id) ?? []).map((index) => cases[index]!.id);
  };
  return ({ barcode, ids: given }) => {
    const holders = barcodeKeys(barcode, dictionary).map(
      (key) => (stored.byKey.get(key) ?? named.byKey.get(key))?.id,
    );
    const byPrefix = holders.pop();
    const found = new Set([...given, ...holders].flatMap(casesOf));
    const [id, other] = found.size > 0 ? found : casesOf(byPrefix);
    if (other)
      return `The sample ${quote(barcode)} and the ids in its row lead to more than one case, such as ${id} and ${other}.`;
    return id ? { id, type: CASE_TYPE } : noCase(barcode);
  };
}

function noCase(barcode: string): string {
  const prefix = TCGA_CASE.exec(barcode)?.[0];
  const nor = prefix ? `, and no case has ${quote(prefix)}` : '';
  return `No case, sample or aliquot in this project has the submitter_id ${quote(barcode)}${nor}. Submit the cases before their mutations, or with them.`;
}
